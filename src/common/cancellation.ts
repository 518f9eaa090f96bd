import { setMaxListeners } from 'node:events'

/** Aborts on Ctrl-C or a runner's cancellation, leaving the process alive to end its children and report. */
export function cancellationSignal(): AbortSignal {
  const controller = new AbortController()
  setMaxListeners(0, controller.signal)
  // On Windows, the runner's second signal is Ctrl-Break.
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK']) process.on(name, () => controller.abort())
  return controller.signal
}

/** The reason of an abort that the settings asked for, which is no cancellation. */
export class RequestedStop extends Error {}

/** Aborts when any of these does. Every running child listens to it. */
export function anySignal(...signals: AbortSignal[]): AbortSignal {
  const joined = AbortSignal.any(signals)
  setMaxListeners(0, joined)
  return joined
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
