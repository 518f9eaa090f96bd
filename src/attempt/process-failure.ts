import { describeTermination, type ProcessResult } from '../common/process.js'
import type { Failure, Step } from '../model/failure.js'
import { excerpt } from '../snapshot/excerpt.js'
import { type AttemptContext, excerptOf } from './context.js'
import { failed, type Outcome, type Progress, reached, stopped } from './outcome.js'

export function crashed(
  context: AttemptContext,
  step: Step,
  cause: string,
  { stdout, stderr }: ProcessResult
): Outcome {
  return failed(
    { kind: 'crash', location: context.locate.top, step, cause, output: excerptOf(context, stdout, stderr) },
    step
  )
}

/** The status of a process that came to its own end. `crash` says how its output shows a crash, if it does. */
export function statusOf(context: AttemptContext, step: Step, result: ProcessResult, crash?: string): Progress<number> {
  const { termination } = result
  if (termination.how === 'not-started')
    return stopped(crashed(context, step, describeTermination(termination), result))
  if (termination.how === 'exited')
    return crash === undefined ? reached(termination.status) : stopped(crashed(context, step, crash, result))
  const shared = { location: context.locate.top, step, output: excerpt(result.stdout, result.stderr) }
  const failure: Failure =
    termination.how === 'timed-out'
      ? { kind: 'timeout', ...shared, seconds: context.timeoutSeconds }
      : { kind: 'output-limit', ...shared, stream: termination.stream }
  return stopped(failed(failure, step))
}
