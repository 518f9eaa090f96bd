/** Where progress goes. Implementations treat every message as untrusted text. */
export interface Log {
  info(message: string): void
  /** `file` is the one that the warning is about, from the repository root. A suite may cause many such warnings. */
  warn(message: string, file?: string): void
  group<T>(title: string, work: () => Promise<T>): Promise<T>
}

export interface FileWarning {
  message: string
  /** From the repository root. */
  file: string
}
