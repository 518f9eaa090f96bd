import { messageOf } from '../common/errors.js'
import type { ContentStore } from '../model/content-store.js'
import type { Failure } from '../model/failure.js'
import type { TestResult } from '../model/report.js'
import { FAILED_MARKER, has, type Test } from '../suite/test.js'
import { removeArtifact, removeArtifacts, writeArtifacts } from './artifacts.js'
import type { Attempt, RunContext } from './attempt.js'
import { Locator } from './locate.js'
import { proposalOf } from './proposal.js'
import { reachVerdict } from './repeat.js'

export interface Reporting {
  store: ContentStore
  warn: (message: string) => void
}

export function skipped({ path, suite }: Test, skipReason: string): TestResult {
  return { path, suite, status: 'skipped', durationMs: 0, skipReason, failures: [] }
}

/** The result of a test that is skipped or invalid. */
export function resultWithoutRunning(test: Test, root: string, { warn }: Reporting): TestResult {
  if (test.skipReason !== undefined) return skipped(test, test.skipReason)
  tidy(test, warn, () => writeArtifacts(test, new Map([[FAILED_MARKER, Buffer.alloc(0)]])))
  const location = new Locator(test, root).top
  const failures: Failure[] = [{ kind: 'invalid', location, reason: test.invalid ?? '', output: '' }]
  return { path: test.path, suite: test.suite, status: 'failed', durationMs: 0, failures }
}

/** Runs a test and leaves its folder as the verdict demands. Throws only when cancelled. */
export async function runTest(test: Test, context: RunContext, { store, warn }: Reporting): Promise<TestResult> {
  const started = performance.now()
  const { attempt, doubt, tuningDisagrees } = await reachVerdict(test, context).catch((error: unknown) => {
    tidy(test, warn, () => removeArtifacts(test, context.toolchain.runtimeDll))
    throw error
  })
  if (tuningDisagrees) {
    warn(`${test.path}: the tuned compiler gives another result than the untouched one, whose result stands.`)
  }
  tidy(test, warn, () => leaveFolder(attempt))
  return {
    path: test.path,
    suite: test.suite,
    status: attempt.passed ? 'passed' : doubt === 'flaky' ? 'flaky' : 'failed',
    durationMs: Math.round(performance.now() - started),
    failures: [...(doubt ? [{ kind: doubt, location: attempt.locate.top }] : []), ...attempt.failures],
    proposal: doubt ? undefined : warnOfFault(`${test.path} cannot be captured`, warn, () => proposalOf(attempt, store))
  }
}

function leaveFolder({ test, context, files, passed }: Attempt): void {
  if (!passed) files.set(FAILED_MARKER, Buffer.alloc(0))
  else if (has(test, FAILED_MARKER)) removeArtifact(test, FAILED_MARKER)
  if (passed && !context.settings.keepArtifacts) removeArtifacts(test, context.toolchain.runtimeDll)
  else writeArtifacts(test, files)
}

function tidy(test: Test, warn: Reporting['warn'], work: () => void): void {
  warnOfFault(`${test.path}: the folder could not be tidied`, warn, work)
}

/** A full disk or a missing permission must not cost the run its results. */
function warnOfFault<T>(consequence: string, warn: Reporting['warn'], work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    warn(`${consequence}: ${messageOf(error)}`)
    return undefined
  }
}
