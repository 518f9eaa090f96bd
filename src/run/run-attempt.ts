import fs from 'node:fs'
import type { Attempt } from '../attempt/attempt.js'
import { type Build, builderOf } from '../build/builders.js'
import { CHECKS } from '../check/checks.js'
import { runProgram } from '../check/program.js'
import { messageOf, SetupError } from '../common/errors.js'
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
  let outcome: Pick<CompletedAttempt, 'buildMs' | 'buildFinished' | 'binaryHash'> = { buildMs: 0, buildFinished: false }
  let leftovers: FileWarning | undefined
  // The failures before this index came before the program started.
  let programStart = Infinity
  try {
    prepareWorkFolder(testCase)
    removeGeneratedFiles(testCase, tools.runtimeDll)
    const findLeftovers = watchForLeftovers(testCase)
    const builder = builderOf(testCase)
    const started = performance.now()
    const build = await attempt.step(() => builder.build(attempt, builder.command(attempt)))
    outcome = { buildMs: performance.now() - started, buildFinished: build !== undefined }
    if (build) {
      if (build.binary) outcome.binaryHash = sha256(fs.readFileSync(workFile(testCase, build.binary)))
      for (const check of CHECKS) await attempt.step(() => check.ofBuild?.(attempt, build))
      programStart = failures.length
      await runAndCheckProgram(attempt, build)
      if (failures.length === 0) leftovers = findLeftovers()
    }
  } catch (error) {
    attempt.signal.throwIfAborted()
    const unexpected = `The test cannot be run: ${messageOf(error)}. Check its files and their permissions.`
    const reason = error instanceof SetupError ? error.message : unexpected
    attempt.fail({ kind: 'invalid', location: attempt.locate.top, reason, output: '' })
  }
  const buildFailures = failures.filter(
    ({ failure }, index) => index < programStart || ('step' in failure && failure.step !== 'program')
  )
  const isTuned = attempt.compiler !== tools.compiler?.original
  return {
    ...outcome,
    attempt,
    leftovers,
    shortcut: attempt.server ? 'server' : isTuned ? 'tuning' : 'none',
    serverError: attempt.serverError,
    signature: failures.map(({ signature }) => signature).join('\n'),
    buildSignature: buildFailures.map(({ signature }) => signature).join('\n'),
    hasUpdates: attempt.updates.length > 0
  }
}

async function runAndCheckProgram(attempt: Attempt, build: Build): Promise<void> {
  const { binary } = build
  const program =
    binary && !attempt.testCase.isLibrary ? await attempt.step(() => runProgram(attempt, binary)) : undefined
  for (const check of CHECKS) {
    if (program) await attempt.step(() => check.ofProgram?.(attempt, program))
    await attempt.step(() => check.ofBoth?.(attempt, build, program))
  }
}
