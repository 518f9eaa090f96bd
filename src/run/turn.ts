import { RequestedStop } from '../common/cancellation.js'
import { withFolderLocked } from '../common/lock.js'
import type { Log } from '../common/log.js'
import { formatDuration } from '../common/text.js'
import { type Case, nameOfCase } from '../suite/case.js'

/** A step that is killed outright writes no summary, so by then the log must have named the test that hangs. */
const SLOW_MS = 60_000

/** Does a case's work with its folder kept from other runs, and names the case if the run is cancelled meanwhile. */
export async function inItsTurn<T>(
  test: Case,
  signal: AbortSignal,
  log: Pick<Log, 'info' | 'warn'>,
  work: () => Promise<T>
): Promise<T> {
  const name = nameOfCase(test)
  const started = performance.now()
  const elapsed = (): string => formatDuration(performance.now() - started)
  const onWait = (): void => log.info(`Waiting for another run to finish with ${test.path}`)
  const onCancel = (): void => {
    if (signal.reason instanceof RequestedStop) return
    log.warn(`${name} was in progress when the run was cancelled, and had taken ${elapsed()}.`)
  }
  const reminder = setInterval(() => log.info(`${name} is still in progress after ${elapsed()}`), SLOW_MS)
  signal.addEventListener('abort', onCancel)
  try {
    return await withFolderLocked(test.folder, { signal, onWait }, work)
  } finally {
    clearInterval(reminder)
    signal.removeEventListener('abort', onCancel)
  }
}
