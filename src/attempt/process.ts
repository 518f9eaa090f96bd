import type { Environment } from '../common/environment.js'
import { describeTermination, type ProcessOptions, type ProcessResult, runProcess } from '../common/process.js'
import type { Failure, Step } from '../model/failure.js'
import { excerpt } from '../snapshot/excerpt.js'
import type { Case } from '../suite/case.js'
import { has } from '../suite/folder.js'
import { type Attempt, type AttemptContext, excerptOf, fail } from './attempt.js'

/** Runs a command with the case's folder, environment and timeout. */
export async function runFor(
  { test, tools, timeoutSeconds, signal, redactor }: AttemptContext,
  command: string[],
  { cwd = test.workFolder, env, input }: Partial<Pick<ProcessOptions, 'cwd' | 'env' | 'input'>> = {}
): Promise<ProcessResult> {
  const result = await runProcess(command, {
    cwd,
    env: { ...tools.env, ...cultureOf(test), ...env },
    input,
    timeoutSeconds,
    signal
  })
  if (result.termination.how === 'exited') return result
  return { ...result, stdout: redactor.hideTruncated(result.stdout), stderr: redactor.hideTruncated(result.stderr) }
}

export function cultureOf(test: Case): Environment {
  return test.rules.invariantCulture && !has(test, 'cultures') ? { DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: '1' } : {}
}

export function failWithCrash(attempt: Attempt, step: Step, cause: string, { stdout, stderr }: ProcessResult): void {
  const output = excerptOf(attempt, stdout, stderr)
  fail(attempt, { kind: 'crash', location: attempt.locate.top, step, cause, output }, step)
}

/**
 * The status of a process that exited normally. For any other, records the failure and returns undefined.
 * `crash` is the cause of a crash that the caller found in the output.
 */
export function exitStatusOf(attempt: Attempt, step: Step, result: ProcessResult, crash?: string): number | undefined {
  const { termination } = result
  if (termination.how === 'exited') {
    if (crash === undefined) return termination.status
    failWithCrash(attempt, step, crash, result)
  } else if (termination.how === 'not-started') {
    failWithCrash(attempt, step, describeTermination(termination), result)
  } else {
    const shared = { location: attempt.locate.top, step, output: excerpt(result.stdout, result.stderr) }
    const failure: Failure =
      termination.how === 'timed-out'
        ? { kind: 'timeout', ...shared, seconds: attempt.timeoutSeconds }
        : { kind: 'output-limit', ...shared, stream: termination.stream }
    fail(attempt, failure, step)
  }
  return undefined
}
