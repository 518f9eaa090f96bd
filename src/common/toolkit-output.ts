// The @actions libraries print workflow commands straight to stdout, retry slowly, and cannot be aborted.
// None of that can be turned off, so this is the one place that works around it.
import { AsyncLocalStorage } from 'node:async_hooks'

/** A runner kills a cancelled step after 7.5 s, and the summary must be written by then. */
const MS_AFTER_CANCELLING = 3000

/** Until the returned function is called, each string that is written to stdout passes through `rewrite`. */
export function rewriteStdout(rewrite: (text: string) => string): () => void {
  const write = process.stdout.write.bind(process.stdout) as (...args: unknown[]) => boolean
  process.stdout.write = (chunk: unknown, ...rest: unknown[]): boolean =>
    write(typeof chunk === 'string' ? rewrite(chunk) : chunk, ...rest)
  return () => {
    process.stdout.write = write
  }
}

export interface ToolkitLimits {
  seconds?: number
  signal?: AbortSignal
  /** Whether to wait for the library's retries, the first of which comes after several seconds. */
  retries: boolean
  /** For a library that prints a warning where it should throw. */
  failsOnWarning?: boolean
}

/** Holds the filter of the call that is printing, even after that call has timed out. */
let filters: AsyncLocalStorage<(text: string) => string> | undefined

/** Calls a library with a deadline, and keeps what it prints out of the log and the annotations. */
export function callToolkit<T>(
  { seconds, signal, retries, failsOnWarning }: ToolkitLimits,
  call: () => Promise<T>
): Promise<T> {
  if (!filters) rewriteStdout((text) => filters?.getStore()?.(text) ?? text)
  const storage = (filters ??= new AsyncLocalStorage())
  const timers: NodeJS.Timeout[] = []
  return new Promise<T>((resolve, reject) => {
    let lastError: string | undefined
    const rejectAfter = (milliseconds: number, reason: string): void =>
      void timers.push(setTimeout(() => reject(new Error(lastError ?? reason)), milliseconds))
    const onCancel = (): void => rejectAfter(MS_AFTER_CANCELLING, 'the run was cancelled')
    if (seconds !== undefined) rejectAfter(seconds * 1000, `the service did not finish within ${seconds} s`)
    if (signal?.aborted) onCancel()
    else signal?.addEventListener('abort', onCancel)

    const filter = (text: string): string => {
      const retried = /Attempt \d+ of \d+ failed with error: (.*?)(?:\. Retrying.*)?\s*$/s.exec(text)?.[1]
      const warning = /^::(?:error|warning)::(.*)/.exec(text)?.[1]
      lastError = retried ?? lastError
      if (warning !== undefined && failsOnWarning) reject(new Error(warning))
      if (retried !== undefined && !retries) {
        reject(new Error(retried))
        // The library prints this just before it sleeps, so throwing here stops its loop.
        throw new Error(retried)
      }
      return /^::(add-mask|debug)::/.test(text) ? text : ''
    }
    storage.run(filter, call).then(resolve, reject)
  }).finally(() => timers.forEach(clearTimeout))
}
