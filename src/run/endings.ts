import { describeEnding, type ProcessResult } from '../common/process.js'
import type { Step } from '../model/failure.js'
import { excerpt } from '../snapshot/excerpt.js'
import { normalisePaths } from '../snapshot/normalise.js'
import type { Attempt } from './attempt.js'

export function outputOf({ test }: Attempt, ...streams: Buffer[]): string {
  return excerpt(...streams.map((stream) => normalisePaths(stream, test.folder)))
}

export function recordCrash(attempt: Attempt, step: Step, cause: string, { stdout, stderr }: ProcessResult): void {
  attempt.fail(
    { kind: 'crash', location: attempt.locate.top, step, cause, output: outputOf(attempt, stdout, stderr) },
    step
  )
}

/** The status of a process that came to its own end. Any other ending is recorded as a failure. */
export function statusOf(attempt: Attempt, step: Step, result: ProcessResult): number | undefined {
  const { ending } = result
  if (ending.how === 'exited') return ending.status
  if (ending.how === 'not-started') {
    recordCrash(attempt, step, describeEnding(ending), result)
    return undefined
  }
  const shared = { location: attempt.locate.top, step, output: excerpt(result.stdout, result.stderr) }
  attempt.fail(
    ending.how === 'timed-out'
      ? { kind: 'timeout', ...shared, seconds: attempt.context.settings.timeoutSeconds }
      : { kind: 'output-limit', ...shared, stream: ending.stream },
    step
  )
  return undefined
}

/** As `statusOf`, for a tool whose output can show that it crashed: `crash` says how, if it did. */
export function soundStatusOf(
  attempt: Attempt,
  step: Step,
  result: ProcessResult,
  crash: string | undefined
): number | undefined {
  const status = statusOf(attempt, step, result)
  if (status === undefined || crash === undefined) return status
  recordCrash(attempt, step, crash, result)
  return undefined
}
