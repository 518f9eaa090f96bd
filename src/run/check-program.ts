import { describeEnding } from '../common/process.js'
import { cleanBytes } from '../common/saved-text.js'
import { clip } from '../common/wording.js'
import { expectationFor } from '../snapshot/compare.js'
import { EXIT_STATUS, SNAPSHOTS } from '../snapshot/kinds.js'
import { expects, fileIn, has } from '../suite/test.js'
import { writeArtifacts } from './artifacts.js'
import type { Attempt } from './attempt.js'
import { checkImages, proposeImages } from './check-images.js'
import { checkSnapshot, proposeSnapshot } from './check-snapshot.js'
import { programCrash } from './crash.js'
import { outputOf, recordCrash, statusOf } from './endings.js'
import { launch, type ProgramRun } from './launch.js'
import { isBlank } from './proposal.js'

/** Runs the program and checks all that it did. Undefined when it did not end in good order. */
export async function checkProgram(attempt: Attempt, binary: string): Promise<ProgramRun | undefined> {
  const { test } = attempt
  const expected = expectedStatus(attempt)
  if (expected === undefined) return undefined
  const run = await launch(attempt, binary, 'run')
  if (!run || !checkStatus(attempt, run, expected)) return undefined

  if (has(test, 'run.check')) await judge(attempt, SNAPSHOTS.stdout.actual)
  else checkSnapshot(attempt, SNAPSHOTS.stdout, run.stdout)
  if (expects(test, SNAPSHOTS.stderr.expected)) checkSnapshot(attempt, SNAPSHOTS.stderr, run.stderr)
  checkImages(attempt, run.images)
  if (isBlank(test)) {
    proposeSnapshot(attempt, SNAPSHOTS.stderr, run.stderr)
    proposeImages(attempt, run.images)
  }
  return run
}

function expectedStatus(attempt: Attempt): number | undefined {
  const saved = attempt.saved(EXIT_STATUS)
  const text = saved ? cleanBytes(saved).toString().trim() : '0'
  if (/^[+-]?\d{1,10}$/.test(text)) return Number(text)
  const reason = `${EXIT_STATUS} holds '${clip(text, 40)}', which is not an exit status. Write one whole number in it.`
  attempt.fail({ kind: 'invalid', location: attempt.locate.inExpectation(EXIT_STATUS), reason, output: '' })
  return undefined
}

/** False after a crash, when the output is not worth comparing. */
function checkStatus(attempt: Attempt, run: ProgramRun, expected: number): boolean {
  const actual = run.status
  // Windows has 32-bit statuses, which .NET writes signed and Node unsigned.
  if ((actual | 0) === (expected | 0)) return true
  const crash = programCrash(run.ending, run.stderr)
  if (crash !== undefined) {
    recordCrash(attempt, 'program', crash, run)
    return false
  }
  if (actual === 0) attempt.wantNone(EXIT_STATUS, '0\n')
  else attempt.want(EXIT_STATUS, expectationFor(Buffer.from(`${actual}\n`), attempt.saved(EXIT_STATUS), 'exact'))
  const location = attempt.locate.inExpectation(EXIT_STATUS)
  attempt.fail(
    { kind: 'exit-status', location, expected, actual, output: outputOf(attempt, run.stderr) },
    String(actual)
  )
  return true
}

/** Has run.check judge an output file. */
export async function judge(attempt: Attempt, outputFile: string): Promise<void> {
  writeArtifacts(attempt.test, attempt.files)
  const result = await attempt.run([fileIn(attempt.test, 'run.check'), outputFile])
  attempt.files.set('run.check.out', result.stdout)
  const unstarted = result.ending.how === 'not-started'
  if (!unstarted && (statusOf(attempt, 'run.check', result) ?? 0) === 0) return
  const reason = unstarted
    ? `run.check ${describeEnding(result.ending)}. It needs the execute permission, and a #! line that ends in LF.`
    : `run.check refused ${outputFile}: it ${describeEnding(result.ending)}.`
  attempt.fail({
    kind: 'check',
    location: attempt.locate.top,
    reason,
    output: outputOf(attempt, result.stdout, result.stderr)
  })
}
