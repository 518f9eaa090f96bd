import fs from 'node:fs'
import { type Attempt, type AttemptContext, fail } from '../attempt/attempt.js'
import { type Build, builderOf } from '../build/builders.js'
import { type Check, CHECKS } from '../check/checks.js'
import { runProgram } from '../check/program.js'
import { messageOf, SetupError } from '../common/errors.js'
import { sha256 } from '../common/hash.js'
import type { FileWarning } from '../common/log.js'
import type { ProgramRun } from '../launch/launch.js'
import { LAUNCHERS } from '../launch/launchers.js'
import { removeArtifacts } from '../suite/artifacts.js'
import { type Case, workFile } from '../suite/case.js'
import { prepareWorkFolder } from '../suite/variant-copy.js'
import type { Requirements } from '../toolchain/toolchain.js'
import { watchForLeftovers } from './leftovers.js'
import type { AttemptSummary } from './retry.js'

export interface CompletedAttempt extends Attempt, AttemptSummary {
  /** Names files of an earlier run that may have made this attempt pass. */
  leftovers?: FileWarning
}

/** All that a case's builder, launcher and checks ask of set-up. */
export function needsOf(test: Case): Requirements {
  const parts = [
    builderOf(test).needs,
    LAUNCHERS[test.target].needs(test),
    ...Object.values(CHECKS).map((check) => check.needs?.(test))
  ]
  return parts.reduce<Requirements>((all, part) => ({ ...all, ...part }), {})
}

/** Builds, launches and checks a case once. Throws only when cancelled. */
export async function runAttempt(context: AttemptContext): Promise<CompletedAttempt> {
  const { test, tools } = context
  const attempt: CompletedAttempt = {
    ...context,
    failures: [],
    updates: [],
    files: new Map(),
    attachments: [],
    shortcut: context.compiler === tools.compiler?.original ? 'none' : 'tuning',
    signature: '',
    buildSignature: '',
    hasUpdates: false,
    buildFinished: false,
    buildMs: 0
  }
  // The failures before this index came before the program started.
  let programStart = Infinity
  try {
    prepareWorkFolder(test)
    removeArtifacts(test, tools.runtimeDll)
    const findLeftovers = watchForLeftovers(test)
    const build = await runBuild(attempt)
    if (build) {
      await runChecks('build', attempt, build)
      programStart = attempt.failures.length
      const program = build.binary === undefined || test.isLibrary ? undefined : await runProgram(attempt, build.binary)
      await runChecks('program', attempt, build, program)
      if (attempt.failures.length === 0) attempt.leftovers = findLeftovers()
    }
  } catch (error) {
    context.signal.throwIfAborted()
    const reason =
      error instanceof SetupError
        ? error.message
        : `The test cannot be run: ${messageOf(error)}. Check its files and their permissions.`
    fail(attempt, { kind: 'invalid', location: context.locate.top, reason, output: '' })
  }
  const buildFailures = attempt.failures.filter(
    ({ failure }, index) => index < programStart || ('step' in failure && failure.step !== 'program')
  )
  attempt.signature = signatureOf(attempt.failures)
  attempt.buildSignature = signatureOf(buildFailures)
  attempt.hasUpdates = attempt.updates.length > 0
  return attempt
}

async function runBuild(attempt: CompletedAttempt): Promise<Build | undefined> {
  const started = performance.now()
  const build = await builderOf(attempt.test).build(attempt)
  attempt.buildMs = performance.now() - started
  attempt.buildFinished = build !== undefined
  if (attempt.server) attempt.shortcut = 'server'
  if (build?.binary !== undefined) attempt.binaryHash = sha256(fs.readFileSync(workFile(attempt.test, build.binary)))
  return build
}

async function runChecks(after: Check['after'], attempt: Attempt, build: Build, program?: ProgramRun): Promise<void> {
  for (const check of Object.values(CHECKS)) if (check.after === after) await check.run(attempt, build, program)
}

function signatureOf(failures: Attempt['failures']): string {
  return failures.map(({ signature }) => signature).join('\n')
}
