import fs from 'node:fs'
import type { Attempt } from '../attempt/attempt.js'
import { type Build, builderOf } from '../build/builders.js'
import { CHECKS } from '../check/checks.js'
import { runProgram } from '../check/program.js'
import { unique } from '../common/collections.js'
import { messageOf, SetupError } from '../common/errors.js'
import { changeTimesOf, isFile, listFolder } from '../common/files.js'
import { sha256 } from '../common/hash.js'
import type { FileWarning } from '../common/log.js'
import { LAUNCHERS } from '../launch/launchers.js'
import { type Case, workFile } from '../suite/case.js'
import { removeGeneratedFiles } from '../suite/generated-files.js'
import { prepareWorkFolder } from '../suite/variant-copy.js'
import type { Requirements } from '../toolchain/toolchain.js'
import { watchForLeftovers } from './leftovers.js'
import type { AttemptSummary } from './retry.js'

export interface CompletedAttempt extends AttemptSummary {
  attempt: Attempt
  ms: number
  /** Names files of an earlier run that may have made this attempt pass. */
  leftovers?: FileWarning
}

/** All that a case's builder, launcher and checks ask of set-up. */
export function needsOf(testCase: Case): Requirements {
  const parts = [LAUNCHERS[testCase.target].needs(testCase), ...CHECKS.map((check) => check.needs?.(testCase))]
  return parts.reduce<Requirements>((all, part) => ({ ...all, ...part }), builderOf(testCase).needs)
}

/** Builds, launches and checks a case once. Throws only when cancelled. */
export async function runAttempt(attempt: Attempt): Promise<CompletedAttempt> {
  const { testCase, tools, failures } = attempt
  const attemptStarted = performance.now()
  let outcome: Pick<CompletedAttempt, 'buildMs' | 'buildFinished' | 'binaryHash'> = { buildMs: 0, buildFinished: false }
  let leftovers: FileWarning | undefined
  let programFailures: Attempt['failures'] = []
  try {
    prepareWorkFolder(testCase)
    removeGeneratedFiles(testCase, tools.runtimeDll)
    const findLeftovers = watchForLeftovers(testCase)
    const builder = builderOf(testCase)
    const hashOutputs = watchOutputs(testCase)
    const started = performance.now()
    const build = await attempt.step(() => builder.build(attempt, builder.command(attempt)))
    outcome = { buildMs: performance.now() - started, buildFinished: build !== undefined }
    if (build) {
      if (build.binary) outcome.binaryHash = hashOutputs(build.binary)
      for (const check of CHECKS) await attempt.step(() => check.ofBuild?.(attempt, build))
      programFailures = await runAndCheckProgram(attempt, build)
      if (failures.length === 0) leftovers = findLeftovers()
    }
  } catch (error) {
    attempt.signal.throwIfAborted()
    const unexpected = `The test cannot be run: ${messageOf(error)}. Check its files and their permissions.`
    const reason = error instanceof SetupError ? error.message : unexpected
    attempt.fail({ kind: 'invalid', location: attempt.locate.top, reason, output: '' })
  }
  const buildFailures = failures.filter((each) => !programFailures.includes(each))
  const isTuned = attempt.compiler !== tools.compiler?.original
  return {
    ...outcome,
    attempt,
    ms: performance.now() - attemptStarted,
    leftovers,
    shortcut: attempt.server || attempt.serverError ? 'server' : isTuned ? 'tuning' : 'none',
    serverError: attempt.serverError,
    signature: failures.map(({ signature }) => signature).join('\n'),
    buildSignature: buildFailures.map(({ signature }) => signature).join('\n'),
    hasUpdates: attempt.updates.length > 0
  }
}

/** Call this before a build. Call its result afterwards, for a hash of the binary and of what else the build wrote. */
function watchOutputs(testCase: Case): (binary: string) => string {
  const changeTimes = (): ReturnType<typeof changeTimesOf> =>
    changeTimesOf(testCase.workFolder, listFolder(testCase.workFolder))
  const before = changeTimes()
  return (binary) => {
    const written = [...changeTimes()].filter(([name, time]) => before.get(name) !== time).map(([name]) => name)
    const files = unique([binary, ...written.sort()]).map((name) => workFile(testCase, name))
    return files
      .filter(isFile)
      .map((file) => sha256(fs.readFileSync(file)))
      .join()
  }
}

/** Returns the failures that the program caused. A check of both runs the compiler, so its failures are not among them. */
async function runAndCheckProgram(attempt: Attempt, build: Build): Promise<Attempt['failures']> {
  const { binary } = build
  const start = attempt.failures.length
  const program =
    binary && !attempt.testCase.isLibrary ? await attempt.step(() => runProgram(attempt, binary)) : undefined
  if (program) for (const check of CHECKS) await attempt.step(() => check.ofProgram?.(attempt, program))
  const programFailures = attempt.failures.slice(start)
  for (const check of CHECKS) await attempt.step(() => check.ofBoth?.(attempt, build, program))
  return programFailures
}
