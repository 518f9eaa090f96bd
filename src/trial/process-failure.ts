import { describeEnding, type ProcessResult } from '../common/process.js'
import type { Failure, Step } from '../model/failure.js'
import { excerpt } from '../snapshot/excerpt.js'
import { failed, type Outcome, type Progress, reached, stopped } from './outcome.js'
import { excerptOf, type Trial } from './trial.js'

export function crashed(trial: Trial, step: Step, cause: string, { stdout, stderr }: ProcessResult): Outcome {
  return failed(
    { kind: 'crash', location: trial.locate.top, step, cause, output: excerptOf(trial, stdout, stderr) },
    step
  )
}

/** The status of a process that came to its own end. `crash` says how its output shows a crash, if it does. */
export function statusOf(trial: Trial, step: Step, result: ProcessResult, crash?: string): Progress<number> {
  const { ending } = result
  if (ending.how === 'not-started') return stopped(crashed(trial, step, describeEnding(ending), result))
  if (ending.how === 'exited')
    return crash === undefined ? reached(ending.status) : stopped(crashed(trial, step, crash, result))
  const shared = { location: trial.locate.top, step, output: excerpt(result.stdout, result.stderr) }
  const failure: Failure =
    ending.how === 'timed-out'
      ? { kind: 'timeout', ...shared, seconds: trial.timeoutSeconds }
      : { kind: 'output-limit', ...shared, stream: ending.stream }
  return stopped(failed(failure, step))
}
