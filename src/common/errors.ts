/** An error in the user's settings or machine. Its message names the cause and the remedy. */
export class SetupError extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

export function isOutOfSpace(error: unknown): boolean {
  return error instanceof Error && 'code' in error && ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(String(error.code))
}

/** What to show for an error that ends the run: with a stack only when it is a bug of ours. */
export function describeFatalError(error: unknown): string {
  if (isOutOfSpace(error)) return `The disk is full (${messageOf(error)}). Free some space, and run again.`
  const isOurs = error instanceof Error && !(error instanceof SetupError)
  return isOurs ? (error.stack ?? error.message) : messageOf(error)
}
