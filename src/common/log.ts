/** Where progress goes. Implementations treat every message as untrusted text. */
export interface Log {
  info(message: string): void
  /** With a file, from the repository root, it is advice about that file. A suite may draw much of that. */
  warn(message: string, advisedFile?: string): void
  group<T>(title: string, work: () => Promise<T>): Promise<T>
}

export interface FileWarning {
  message: string
  /** From the repository root. */
  file: string
}
