/** Where progress goes. Implementations treat every message as untrusted text. */
export interface Log {
  info(message: string): void
  warn(message: string): void
  group<T>(title: string, work: () => Promise<T>): Promise<T>
}
