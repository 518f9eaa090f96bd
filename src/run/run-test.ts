import { posix } from 'node:path'
import { type AttemptContext, attemptContext } from '../attempt/context.js'
import { Locator } from '../attempt/locate.js'
import { messageOf } from '../common/errors.js'
import type { Log } from '../common/log.js'
import type { ContentStore } from '../model/content-store.js'
import type { Failure } from '../model/failure.js'
import type { TestResult } from '../model/report.js'
import type { Settings } from '../model/settings.js'
import { removeArtifact, removeArtifacts, writeArtifacts } from '../suite/artifacts.js'
import { type Case, nameOfCase } from '../suite/case.js'
import { FAILED_MARKER } from '../suite/folder.js'
import { prepareWorkFolder } from '../suite/variant-copy.js'
import type { Server } from '../toolchain/servers/server.js'
import type { Tools } from '../toolchain/toolchain.js'
import { type Attempt, hasPassed } from './attempt.js'
import { obstacleTo, unfetchedData } from './obstacles.js'
import type { Wishing } from './proposal.js'
import type { Verdict } from './repeat.js'
import { inItsTurn } from './turn.js'
import { storeWishes } from './wishes.js'

export interface RunContext {
  settings: Settings
  signal: AbortSignal
}

export interface Reporting {
  store: ContentStore
  log: Log
}

/** A case that has had its turn. Its proposal waits for the folder's other variants. */
export interface Finished extends Wishing {
  result: TestResult
  /** The server on whose build the result rests, if it does on one. */
  server?: Server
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
export function resultWithoutRunning(test: Case, root: string, { log, store }: Reporting): TestResult {
  if (test.skipReason !== undefined) return skipped(test, test.skipReason)
  const warn = adviser(test, log)
  tidy(test, warn, () => {
    prepareWorkFolder(test)
    writeArtifacts(test.workFolder, [[FAILED_MARKER, Buffer.alloc(0)]])
  })
  const location = new Locator(test, root, store.redactor).ofInvalid
  const failures: Failure[] = [{ kind: 'invalid', location, reason: test.invalid ?? '', output: '' }]
  return { ...identityOf(test), status: 'failed', durationMs: 0, failures }
}

type Judge = (context: AttemptContext) => Promise<Verdict>

/** Runs a test and leaves its folder as the verdict demands. Throws only when cancelled. */
export function runTest(
  test: Case,
  tools: Tools,
  context: RunContext,
  reporting: Reporting,
  judge: Judge
): Promise<Finished> {
  return inItsTurn(test, context.signal, reporting.log, () => runAlone(test, tools, context, reporting, judge))
}

async function runAlone(
  test: Case,
  tools: Tools,
  { settings, signal }: RunContext,
  { store, log }: Reporting,
  judge: Judge
): Promise<Finished> {
  const warn = adviser(test, log)
  const started = performance.now()
  const context = attemptContext(test, tools, settings, signal)
  const { attempt, doubt } = await judge(context).catch((error: unknown) => {
    tidy(test, warn, () => removeArtifacts(test, tools.runtimeDll))
    throw error
  })
  tidy(test, warn, () => leaveFolder(attempt, settings.keepArtifacts))
  if (attempt.leftovers) log.warn(attempt.leftovers.message, attempt.leftovers.file)
  const wishing = warnOfFault(`${nameOfCase(test)} cannot be captured`, warn, () => {
    for (const attachment of attempt.attachments) store.put(attachment)
    const unfetched = hasPassed(attempt) ? undefined : unfetchedData(test)
    if (unfetched !== undefined) warn(`${test.path}: ${unfetched}`)
    const obstacle = obstacleTo(test, attempt, settings.redactor)
    return { obstacle, wishes: doubt || obstacle ? [] : storeWishes(test, attempt.wishes, store) }
  })
  const result: TestResult = {
    ...identityOf(test),
    status: hasPassed(attempt) ? 'passed' : doubt === 'flaky' ? 'flaky' : 'failed',
    durationMs: Math.round(performance.now() - started),
    failures: [
      ...(doubt ? [{ kind: doubt, location: context.locate.top }] : []),
      ...attempt.failures.map(({ failure }) => failure)
    ]
  }
  return { test, result, wishes: [], ...wishing, server: attempt.build?.server }
}

function leaveFolder(attempt: Attempt, keepArtifacts: boolean): void {
  const { test, tools } = attempt.context
  const files = (): [string, Buffer][] =>
    attempt.files.map(([name, content]) => [name, attempt.context.redactor.hide(content)])
  if (!hasPassed(attempt)) {
    writeArtifacts(test.workFolder, [...files(), [FAILED_MARKER, Buffer.alloc(0)]])
    return
  }
  removeArtifact(test.workFolder, FAILED_MARKER)
  if (keepArtifacts) writeArtifacts(test.workFolder, files())
  else removeArtifacts(test, tools.runtimeDll)
}

type Warn = (message: string) => void

/** What goes wrong for one test tends to go wrong for many, so it is advice on the test's marker. */
function adviser({ path, marker }: Case, log: Log): Warn {
  return (message) => log.warn(message, posix.join(path, marker))
}

function tidy(test: Case, warn: Warn, work: () => void): void {
  warnOfFault(`${test.path}: the folder could not be tidied`, warn, work)
}

/** A full disk or a missing permission must not cost the run its results. */
function warnOfFault<T>(consequence: string, warn: Warn, work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    warn(`${consequence}: ${messageOf(error)}`)
    return undefined
  }
}
