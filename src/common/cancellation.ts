import { setMaxListeners } from 'node:events'

/** Aborts on Ctrl-C or a runner's cancellation, leaving the process alive to end its children and report. */
export function cancellationSignal(): AbortSignal {
  const controller = new AbortController()
  setMaxListeners(0, controller.signal)
  // On Windows, the runner's second signal is Ctrl-Break.
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK']) process.on(name, () => controller.abort())
  return controller.signal
}

/** Stops waiting for work that cannot itself be cancelled, such as a download. */
export async function unlessCancelled<T>(work: Promise<T>, signal: AbortSignal): Promise<T | undefined> {
  const givenUp = new Promise<undefined>((resolve) => {
    if (signal.aborted) resolve(undefined)
    // The delay lets the children that the same signal is ending go first.
    signal.addEventListener('abort', () => setTimeout(resolve, 1000, undefined))
  })
  try {
    return await Promise.race([work, givenUp])
  } catch (error) {
    if (signal.aborted) return undefined
    throw error
  }
}
