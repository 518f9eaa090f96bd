import type { Attempt } from '../attempt/attempt.js'
import { programCrash } from '../attempt/crash.js'
import { sha256 } from '../common/hash.js'
import { describeTermination } from '../common/process.js'
import { toUtf8 } from '../common/read-file.js'
import { truncate } from '../common/text.js'
import { launch, type ProgramRun } from '../launch/launch.js'
import type { Location, SnapshotFailure } from '../model/failure.js'
import { expectationFor } from '../snapshot/compare.js'
import { decodeImage, imageDifference, imageIdentity } from '../snapshot/image.js'
import { EXIT_STATUS, expectedImages, SNAPSHOTS } from '../snapshot/kinds.js'
import { expectationName, expects, hasNoExpectations, savedExpectation, workFile } from '../suite/case.js'
import { has } from '../suite/folder.js'
import { writeGeneratedFiles } from '../suite/generated-files.js'
import { checkSnapshot, updateIfDifferent } from './snapshot.js'

/** Runs the program and checks its exit status. A crash aborts the step, so its output is not compared. */
export async function runProgram(attempt: Attempt, binary: string): Promise<ProgramRun> {
  const saved = savedExpectation(attempt.testCase, EXIT_STATUS)
  const text = saved ? toUtf8(saved).toString().trim() : '0'
  const location = (): Location => attempt.locate.inExpectation(EXIT_STATUS)
  if (!/^[+-]?\d{1,10}$/.test(text)) {
    const reason = `${EXIT_STATUS} holds '${truncate(attempt.redactor.hide(text), 40)}', which is not an exit status. Write one whole number in it.`
    attempt.abort({ kind: 'invalid', location: location(), reason, output: '' })
  }
  const program = await launch(attempt, binary, 'run')

  const [expected, actual] = [Number(text), program.status]
  // Windows has 32-bit statuses, which .NET writes signed and Node unsigned.
  if ((actual | 0) === (expected | 0)) return program
  const crash = programCrash(program.termination, program.stderr)
  if (crash !== undefined) attempt.abortWithCrash('program', crash, program)
  const content = actual === 0 ? null : expectationFor(Buffer.from(`${actual}\n`), saved, 'exact')
  attempt.updates.push({ expectation: EXIT_STATUS, content })
  const output = attempt.excerpt(program.stderr)
  attempt.fail({ kind: 'exit-status', location: location(), expected, actual, output }, String(actual))
  return program
}

export async function checkStdout(attempt: Attempt, program: ProgramRun): Promise<void> {
  if (has(attempt.testCase, 'run.check')) await askRunCheck(attempt, SNAPSHOTS.stdout.actual)
  else checkSnapshot(attempt, SNAPSHOTS.stdout, program.stdout)
}

/** stderr is compared only if it has an expectation. A test with no expectations at all gets an update for it. */
export function checkStderr(attempt: Attempt, program: ProgramRun): void {
  if (expects(attempt.testCase, SNAPSHOTS.stderr.expected)) checkSnapshot(attempt, SNAPSHOTS.stderr, program.stderr)
  if (hasNoExpectations(attempt.testCase)) updateIfDifferent(attempt, SNAPSHOTS.stderr, program.stderr)
}

/** Writes the attempt's files, and runs the test's run.check on one of them. */
export async function askRunCheck(attempt: Attempt, outputFile: string): Promise<void> {
  writeGeneratedFiles(attempt.testCase.workFolder, attempt.files)
  const result = await attempt.run([workFile(attempt.testCase, 'run.check'), outputFile])
  attempt.files.set('run.check.out', result.stdout)
  const wasStarted = result.termination.how !== 'not-started'
  if (wasStarted && attempt.exitStatus('run.check', result) === 0) return
  const termination = describeTermination(result.termination)
  const reason = wasStarted
    ? `run.check refused ${outputFile}: it ${termination}.`
    : `run.check ${termination}. It needs the execute permission, and a #! line that ends in LF.`
  const output = attempt.excerpt(result.stdout, result.stderr)
  attempt.fail({ kind: 'check', location: attempt.locate.top, reason, output })
}

/** Compares the PNG files that the program wrote. A test with no expectations gets an update for each. */
export function checkImages(attempt: Attempt, program: ProgramRun): void {
  for (const name of expectedImages(attempt.testCase.files)) checkImage(attempt, name, program.images.get(name))
  if (!hasNoExpectations(attempt.testCase)) return
  for (const [name, content] of program.images) {
    if (typeof decodeImage(content) === 'object') attempt.updates.push({ expectation: `${name}.expected`, content })
  }
}

function checkImage(attempt: Attempt, name: string, bytes: Buffer | undefined): void {
  const { testCase, locate } = attempt
  const expectation = `${name}.expected`
  const saved = savedExpectation(testCase, expectation)
  if (!saved || bytes?.equals(saved)) return
  const location = locate.top
  const [expected, actual] = [decodeImage(saved), bytes && decodeImage(bytes)]
  const readable = typeof expected === 'string' ? undefined : saved
  if (!bytes || typeof actual !== 'object') {
    const reason =
      typeof actual === 'string' ? `${name} cannot be compared: ${actual}.` : `The program wrote no ${name}.`
    const { onlyImage } = attachImages(attempt, readable, undefined)
    attempt.fail({ kind: 'image', location, reason, output: '', onlyImage }, name)
    return
  }
  const difference =
    typeof expected === 'string' ? `The expectation cannot be read: ${expected}.` : imageDifference(expected, actual)
  if (difference === undefined) return
  const file = expectationName(testCase, expectation)
  attempt.files.set(name, bytes)
  attempt.updates.push({ expectation, content: bytes })
  const details = { diff: [], notes: [difference], findings: [], ...attachImages(attempt, readable, bytes) }
  attempt.fail({ kind: 'snapshot', location, file, ...details }, imageIdentity(actual))
}

/** Keeps each of these images for the report, unless it holds a secret. */
function attachImages(
  attempt: Attempt,
  ...sides: [expected: Buffer | undefined, actual: Buffer | undefined]
): Pick<SnapshotFailure, 'images' | 'onlyImage'> {
  const [expected, actual] = sides.map((content) => {
    if (!content || attempt.redactor.secretIn(content) !== undefined) return undefined
    attempt.attachments.push(content)
    return sha256(content)
  })
  if (expected && actual) return { images: { expected, actual } }
  if (expected) return { onlyImage: { side: 'expected', hash: expected } }
  return actual ? { onlyImage: { side: 'actual', hash: actual } } : {}
}
