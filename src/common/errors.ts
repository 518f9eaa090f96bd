import { hide } from './secrets.js'

/** A fault in the user's settings or machine. Its message names the cause and the remedy. */
export class SetupError extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** What to show for an error that ends the run: a stack only when the fault is ours. */
export function describeFatal(error: unknown): string {
  const isOurs = error instanceof Error && !(error instanceof SetupError)
  return hide(isOurs ? (error.stack ?? error.message) : messageOf(error))
}
