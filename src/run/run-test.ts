import { messageOf } from '../common/errors.js'
import type { ContentStore } from '../model/content-store.js'
import type { Failure } from '../model/failure.js'
import type { TestResult } from '../model/report.js'
import type { Settings } from '../model/settings.js'
import { removeArtifact, removeArtifacts, writeArtifacts } from '../suite/artifacts.js'
import { type Case, nameOfCase } from '../suite/case.js'
import { FAILED_MARKER } from '../suite/folder.js'
import { prepareWorkFolder } from '../suite/variant-copy.js'
import type { Tools } from '../toolchain/toolchain.js'
import { Locator } from '../trial/locate.js'
import { trialOf } from '../trial/trial.js'
import { type Attempt, hasPassed } from './attempt.js'
import type { Wishing } from './proposal.js'
import { reachVerdict } from './repeat.js'
import { storeWishes } from './wishes.js'

export interface RunContext {
  settings: Settings
  signal: AbortSignal
}

export interface Reporting {
  store: ContentStore
  warn: (message: string) => void
}

/** A case that has had its turn. Its proposal waits for the folder's other variants. */
export interface Finished extends Wishing {
  result: TestResult
}

function identityOf({
  path,
  suite,
  target,
  isVariant
}: Case): Pick<TestResult, 'path' | 'suite' | 'target' | 'builtFor'> {
  return { path, suite, ...(isVariant ? { target } : target === 'dotnet' ? {} : { builtFor: target }) }
}

export function skipped(test: Case, skipReason: string): TestResult {
  return { ...identityOf(test), status: 'skipped', durationMs: 0, skipReason, failures: [] }
}

/** The result of a test that is skipped or invalid. */
export function resultWithoutRunning(test: Case, root: string, { warn }: Reporting): TestResult {
  if (test.skipReason !== undefined) return skipped(test, test.skipReason)
  tidy(test, warn, () => {
    prepareWorkFolder(test)
    writeArtifacts(test.workFolder, [[FAILED_MARKER, Buffer.alloc(0)]])
  })
  const location = new Locator(test, root).top
  const failures: Failure[] = [{ kind: 'invalid', location, reason: test.invalid ?? '', output: '' }]
  return { ...identityOf(test), status: 'failed', durationMs: 0, failures }
}

/** Runs a test and leaves its folder as the verdict demands. Throws only when cancelled. */
export async function runTest(
  test: Case,
  tools: Tools,
  { settings, signal }: RunContext,
  { store, warn }: Reporting
): Promise<Finished> {
  const started = performance.now()
  const trial = trialOf(test, tools, settings, signal)
  const { attempt, doubt, tuningDisagrees } = await reachVerdict(trial).catch((error: unknown) => {
    tidy(test, warn, () => removeArtifacts(test, tools.runtimeDll))
    throw error
  })
  if (tuningDisagrees) {
    warn(`${nameOfCase(test)}: the tuned compiler gives another result than the untouched one, whose result stands.`)
  }
  tidy(test, warn, () => leaveFolder(attempt, settings.keepArtifacts))
  const wishes = warnOfFault(`${nameOfCase(test)} cannot be captured`, warn, () => {
    for (const attachment of attempt.attachments) store.put(attachment)
    return doubt ? [] : storeWishes(test, attempt.wishes, store)
  })
  const result: TestResult = {
    ...identityOf(test),
    status: hasPassed(attempt) ? 'passed' : doubt === 'flaky' ? 'flaky' : 'failed',
    durationMs: Math.round(performance.now() - started),
    failures: [
      ...(doubt ? [{ kind: doubt, location: trial.locate.top }] : []),
      ...attempt.failures.map(({ failure }) => failure)
    ]
  }
  return { test, result, wishes: wishes ?? [] }
}

function leaveFolder(attempt: Attempt, keepArtifacts: boolean): void {
  const { test, tools } = attempt.trial
  if (!hasPassed(attempt)) return writeArtifacts(test.workFolder, [...attempt.files, [FAILED_MARKER, Buffer.alloc(0)]])
  removeArtifact(test.workFolder, FAILED_MARKER)
  if (keepArtifacts) writeArtifacts(test.workFolder, attempt.files)
  else removeArtifacts(test, tools.runtimeDll)
}

function tidy(test: Case, warn: Reporting['warn'], work: () => void): void {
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
