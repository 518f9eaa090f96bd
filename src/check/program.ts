import { type Attempt, excerptOf, fail } from '../attempt/attempt.js'
import { programCrash } from '../attempt/crash.js'
import { exitStatusOf, failWithCrash, runFor } from '../attempt/process.js'
import type { Build } from '../build/builders.js'
import { describeTermination } from '../common/process.js'
import { toUtf8 } from '../common/read-file.js'
import { truncate } from '../common/text.js'
import { launch, type ProgramRun } from '../launch/launch.js'
import type { Location } from '../model/failure.js'
import { expectationFor } from '../snapshot/compare.js'
import { EXIT_STATUS, SNAPSHOTS } from '../snapshot/kinds.js'
import { writeArtifacts } from '../suite/artifacts.js'
import { expects, hasNoExpectations, savedExpectation, workFile } from '../suite/case.js'
import { has } from '../suite/folder.js'
import { checkSnapshot, updateIfDifferent } from './snapshot.js'

/** Runs the program and checks its exit status. Undefined if it crashed, since its output is then not compared. */
export async function runProgram(attempt: Attempt, binary: string): Promise<ProgramRun | undefined> {
  const saved = savedExpectation(attempt.test, EXIT_STATUS)
  const text = saved ? toUtf8(saved).toString().trim() : '0'
  const location = (): Location => attempt.locate.inExpectation(EXIT_STATUS)
  if (!/^[+-]?\d{1,10}$/.test(text)) {
    const reason = `${EXIT_STATUS} holds '${truncate(attempt.redactor.hide(text), 40)}', which is not an exit status. Write one whole number in it.`
    fail(attempt, { kind: 'invalid', location: location(), reason, output: '' })
    return undefined
  }
  const program = await launch(attempt, binary, 'run')
  if (!program) return undefined

  const [expected, actual] = [Number(text), program.status]
  // Windows has 32-bit statuses, which .NET writes signed and Node unsigned.
  if ((actual | 0) === (expected | 0)) return program
  const crash = programCrash(program.termination, program.stderr)
  if (crash !== undefined) {
    failWithCrash(attempt, 'program', crash, program)
    return undefined
  }
  const content = actual === 0 ? null : expectationFor(Buffer.from(`${actual}\n`), saved, 'exact')
  attempt.updates.push({ expectation: EXIT_STATUS, content, emptyContent: '0\n' })
  const output = excerptOf(attempt, program.stderr)
  fail(attempt, { kind: 'exit-status', location: location(), expected, actual, output }, String(actual))
  return program
}

export async function checkStdout(attempt: Attempt, _build: Build, program?: ProgramRun): Promise<void> {
  if (!program) return
  if (has(attempt.test, 'run.check')) await askRunCheck(attempt, SNAPSHOTS.stdout.actual)
  else checkSnapshot(attempt, SNAPSHOTS.stdout, program.stdout)
}

/** stderr is compared only if it has an expectation. A test with no expectations at all gets an update for it. */
export function checkStderr(attempt: Attempt, _build: Build, program?: ProgramRun): void {
  if (!program) return
  if (expects(attempt.test, SNAPSHOTS.stderr.expected)) checkSnapshot(attempt, SNAPSHOTS.stderr, program.stderr)
  if (hasNoExpectations(attempt.test)) updateIfDifferent(attempt, SNAPSHOTS.stderr, program.stderr)
}

/** Writes the attempt's files, and runs the test's run.check on one of them. */
export async function askRunCheck(attempt: Attempt, outputFile: string): Promise<void> {
  writeArtifacts(attempt.test.workFolder, attempt.files)
  const result = await runFor(attempt, [workFile(attempt.test, 'run.check'), outputFile])
  attempt.files.set('run.check.out', result.stdout)
  const failWith = (reason: string): void => {
    const output = excerptOf(attempt, result.stdout, result.stderr)
    fail(attempt, { kind: 'check', location: attempt.locate.top, reason, output })
  }
  const termination = describeTermination(result.termination)
  if (result.termination.how === 'not-started') {
    failWith(`run.check ${termination}. It needs the execute permission, and a #! line that ends in LF.`)
    return
  }
  const status = exitStatusOf(attempt, 'run.check', result)
  if (status !== undefined && status !== 0) failWith(`run.check refused ${outputFile}: it ${termination}.`)
}
