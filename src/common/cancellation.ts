import { setMaxListeners } from 'node:events'

/** Aborts on Ctrl-C or a runner's cancellation, leaving the process alive to end its children and report. */
export function cancellationSignal(): AbortSignal {
  const controller = new AbortController()
  setMaxListeners(0, controller.signal)
  // On Windows, the runner's second signal is Ctrl-Break.
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK']) process.on(name, () => controller.abort())
  return controller.signal
}

/** The reason of an abort that is not a cancellation, such as reaching max-failures or pressing a key in watch mode. */
export class RequestedStop extends Error {}

/** Aborts when any of these does. Every running child listens to it. */
export function anySignal(...signals: AbortSignal[]): AbortSignal {
  const joined = AbortSignal.any(signals)
  setMaxListeners(0, joined)
  return joined
}

/** Stops waiting for work that cannot itself be cancelled, such as a download. */
export async function unlessCancelled<T>(work: Promise<T>, signal: AbortSignal): Promise<T | undefined> {
  const cancelled = new Promise<undefined>((resolve) => {
    if (signal.aborted) resolve(undefined)
    // The same signal kills the child processes, and the delay gives them time to exit.
    signal.addEventListener('abort', () => setTimeout(resolve, 1000, undefined))
  })
  try {
    return await Promise.race([work, cancelled])
  } catch (error) {
    if (signal.aborted) return undefined
    throw error
  }
}
