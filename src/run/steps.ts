import { messageOf, SetupError } from '../common/errors.js'
import { selectDiagnostics, withoutRecap } from '../snapshot/diagnostics.js'
import { BUILD_MUST_FAIL, SNAPSHOTS } from '../snapshot/kinds.js'
import { normalisePaths } from '../snapshot/normalise.js'
import { expectationName, expects, isLibrary, type Test } from '../suite/test.js'
import type { Launch } from '../toolchain/toolchain.js'
import { removeArtifacts } from './artifacts.js'
import { Attempt, type RunContext } from './attempt.js'
import { checkFormatter } from './check-formatter.js'
import { checkProgram } from './check-program.js'
import { checkSnapshot, proposeSnapshot } from './check-snapshot.js'
import { type Build, compile } from './compile.js'
import { actualIl } from './disassemble.js'
import { outputOf } from './endings.js'
import { buildProject } from './msbuild.js'

const BUILDERS: Record<Test['build'], (attempt: Attempt) => Promise<Build | undefined>> = {
  compiler: (attempt) => compile(attempt, attempt.test.sources, { binary: 'binary.exe', log: 'compiler.out' }),
  msbuild: buildProject
}

/** Builds, runs and checks a test once. Throws only when cancelled. */
export async function attemptTest(test: Test, context: RunContext, compiler: Launch | undefined): Promise<Attempt> {
  const attempt = new Attempt(test, context, compiler)
  try {
    removeArtifacts(test, context.toolchain.runtimeDll)
    await takeSteps(attempt)
  } catch (error) {
    context.signal.throwIfAborted()
    const reason =
      error instanceof SetupError
        ? error.message
        : `The test cannot be run: ${messageOf(error)}. Check its files and their permissions.`
    attempt.fail({ kind: 'invalid', location: attempt.locate.top, reason, output: '' })
  }
  return attempt
}

async function takeSteps(attempt: Attempt): Promise<void> {
  const { test } = attempt
  const build = await BUILDERS[test.build](attempt)
  if (!build) return
  const isBroken = build.binary === undefined && !expects(test, BUILD_MUST_FAIL)
  checkOutcome(attempt, build)
  checkDiagnostics(attempt, build)
  const il = await actualIl(attempt, build.binary)
  // After a broken build the IL is bound to differ, and saying so would only be noise.
  if (il) (isBroken ? proposeSnapshot : checkSnapshot)(attempt, SNAPSHOTS.il, il)
  if (build.binary === undefined) return

  const run = isLibrary(test) ? undefined : await checkProgram(attempt, build.binary)
  if (expects(test, SNAPSHOTS.format.expected)) await checkFormatter(attempt, run)
}

function checkOutcome(attempt: Attempt, { binary, output }: Build): void {
  const { test, locate } = attempt
  const mustFail = expects(test, BUILD_MUST_FAIL)
  if (binary === undefined && !mustFail) {
    attempt.want(BUILD_MUST_FAIL, Buffer.alloc(0))
    attempt.fail({ kind: 'build-failed', location: locate.top, output: outputOf(attempt, withoutRecap(output)) })
  } else if (binary !== undefined && mustFail) {
    for (const name of [BUILD_MUST_FAIL, expectationName(test, BUILD_MUST_FAIL)]) attempt.wanted.set(name, null)
    attempt.fail({ kind: 'build-succeeded', location: locate.top })
  }
}

function checkDiagnostics(attempt: Attempt, { output }: Build): void {
  const log = withoutRecap(output)
  for (const severity of ['errors', 'warnings'] as const) {
    const kind = SNAPSHOTS[severity]
    const sorted = selectDiagnostics(log, severity)
    attempt.files.set(kind.actual.replace(/sort$/, 'grep'), sorted)
    checkSnapshot(attempt, kind, normalisePaths(sorted, attempt.test.folder))
  }
}
