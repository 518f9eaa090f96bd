import { posix } from 'node:path'
import { Attempt } from '../attempt/attempt.js'
import { Locator } from '../attempt/locate.js'
import { RequestedStop } from '../common/cancellation.js'
import { messageOf } from '../common/errors.js'
import { withFolderLocked } from '../common/lock.js'
import type { Log } from '../common/log.js'
import { formatDuration } from '../common/text.js'
import type { ContentStore } from '../model/content-store.js'
import type { TestResult } from '../model/report.js'
import type { Settings } from '../model/settings.js'
import { type Case, nameOfCase } from '../suite/case.js'
import { FAILED_MARKER } from '../suite/folder.js'
import { removeGeneratedFile, removeGeneratedFiles, writeGeneratedFiles } from '../suite/generated-files.js'
import { prepareWorkFolder } from '../suite/variant-copy.js'
import type { Tools } from '../toolchain/toolchain.js'
import { type CaseUpdates, reasonToRefuse, repeatedUpdates, storeUpdates, unfetchedData } from './proposal.js'
import { decide, type Decision, type RetryOutcome } from './retry.js'
import { type CompletedAttempt, runAttempt } from './run-attempt.js'
import type { Shortcuts } from './shortcuts.js'

/** How often the log names a case that is still running. If the job is killed, only the log shows which one hung. */
const SLOW_MS = 60_000

export interface RunContext {
  settings: Settings
  signal: AbortSignal
  store: ContentStore
  log: Log
  shortcuts: Shortcuts
}

/** A case's result, without its proposal, which depends on the folder's other variants too. */
export interface CaseResult extends CaseUpdates {
  result: TestResult
  /** The attempt, if it passed on a server's build and may need to be checked. */
  servedPass?: CompletedAttempt
}

export function testResult(testCase: Case, status: TestResult['status'], rest: Partial<TestResult>): TestResult {
  const { path, suite, target, isVariant } = testCase
  const named = isVariant ? { target } : target === 'dotnet' ? {} : { builtFor: target }
  return { path, suite, ...named, status, durationMs: 0, failures: [], ...rest }
}

/** The result of a case that is skipped or invalid. */
export function resultWithoutRunning(testCase: Case, { settings, log }: RunContext): TestResult {
  const { skipReason, invalid = '', invalidAt } = testCase
  if (skipReason !== undefined) return testResult(testCase, 'skipped', { skipReason })
  tidy(testCase, log, () => {
    prepareWorkFolder(testCase)
    writeGeneratedFiles(testCase.workFolder, [[FAILED_MARKER, Buffer.alloc(0)]])
  })
  const locate = new Locator(testCase, settings)
  const location = (invalidAt && locate.inFile(invalidAt.file, invalidAt.line)) ?? locate.top
  return testResult(testCase, 'failed', { failures: [{ kind: 'invalid', location, reason: invalid, output: '' }] })
}

/** Runs a case, or checks its served pass by running it again without a server. Throws only when cancelled. */
export function runCase(
  testCase: Case,
  tools: Tools,
  context: RunContext,
  pass?: CompletedAttempt
): Promise<CaseResult> {
  const { settings, signal, log, shortcuts } = context
  return withCaseLocked(testCase, context, async () => {
    const started = performance.now()
    const tuned = shortcuts.isTuningOn ? tools.compiler?.tuned : undefined
    const attempts = pass ? [pass] : []
    let decision: Decision<CompletedAttempt> = { retryWith: pass ? 'tuning' : 'server' }
    try {
      while ('retryWith' in decision) {
        // A server runs the tuned compiler too. A shortcut that is off, or does not suit the case, is left out.
        const compiler = decision.retryWith === 'none' ? undefined : tuned
        const servers = decision.retryWith === 'server' ? shortcuts.servers : undefined
        attempts.push(await runAttempt(new Attempt(testCase, tools, settings, signal, compiler, servers)))
        decision = decide(attempts)
      }
    } catch (error) {
      tidy(testCase, log, () => removeGeneratedFiles(testCase, tools.runtimeDll))
      throw error
    }
    return conclude(decision, context, started)
  })
}

function conclude(conclusion: RetryOutcome<CompletedAttempt>, context: RunContext, started: number): CaseResult {
  const { reportedAttempt: completed, inconsistency, faults } = conclusion
  const { attempt, leftovers } = completed
  const { testCase } = attempt
  for (const fault of faults) context.shortcuts.record(fault, nameOfCase(testCase))
  tidy(testCase, context.log, () => writeOrRemoveArtifacts(attempt))
  if (leftovers) context.log.warn(leftovers.message, leftovers.file)
  // A served pass is held until the run ends, so its output is dropped.
  attempt.files.clear()

  const failures = attempt.failures.map(({ failure }) => failure)
  const status = failures.length === 0 ? 'passed' : inconsistency === 'flaky' ? 'flaky' : 'failed'
  if (inconsistency) failures.unshift({ kind: inconsistency, location: attempt.locate.top })
  const stored = storeForCapture(conclusion, context)
  const result = testResult(testCase, status, { durationMs: Math.round(performance.now() - started), failures })
  return { ...stored, result, servedPass: status === 'passed' && attempt.server ? completed : undefined }
}

/** A full disk or a missing permission costs the case its proposal, and not its result. */
function storeForCapture(conclusion: RetryOutcome<CompletedAttempt>, { store, log }: RunContext): CaseUpdates {
  const { confirmedBy, inconsistency } = conclusion
  const { attempt } = conclusion.reportedAttempt
  const { testCase } = attempt
  try {
    for (const attachment of attempt.attachments) store.put(attachment)
    const unfetched = attempt.failures.length > 0 ? unfetchedData(testCase) : undefined
    if (unfetched !== undefined) warnAbout(testCase, log, `${testCase.path}: ${unfetched}`)
    const updates = confirmedBy ? repeatedUpdates(confirmedBy.attempt, attempt) : attempt.updates
    const refusalReason = reasonToRefuse(attempt, updates)
    return {
      testCase,
      refusalReason,
      updates: inconsistency || refusalReason ? [] : storeUpdates(testCase, updates, store)
    }
  } catch (error) {
    warnAbout(testCase, log, `${nameOfCase(testCase)} cannot be captured: ${messageOf(error)}`)
    return { testCase, updates: [] }
  }
}

function writeOrRemoveArtifacts({ testCase, tools, settings, redactor, failures, files }: Attempt): void {
  const redacted = (): [string, Buffer][] => [...files].map(([name, content]) => [name, redactor.hide(content)])
  if (failures.length > 0) {
    writeGeneratedFiles(testCase.workFolder, [...redacted(), [FAILED_MARKER, Buffer.alloc(0)]])
    return
  }
  removeGeneratedFile(testCase.workFolder, FAILED_MARKER)
  if (settings.keepArtifacts) writeGeneratedFiles(testCase.workFolder, redacted())
  else removeGeneratedFiles(testCase, tools.runtimeDll)
}

/** Does work on a case's folder, and only warns if that fails. */
function tidy(testCase: Case, log: Log, work: () => void): void {
  try {
    work()
  } catch (error) {
    warnAbout(testCase, log, `${testCase.path}: the folder could not be tidied: ${messageOf(error)}`)
  }
}

function warnAbout({ path, marker }: Case, log: Log, message: string): void {
  log.warn(message, posix.join(path, marker))
}

/** Locks a case's folder against other runs during `work`. Logs the case's name if it is slow or is cancelled. */
async function withCaseLocked<T>(testCase: Case, { signal, log }: RunContext, work: () => Promise<T>): Promise<T> {
  const name = nameOfCase(testCase)
  const started = performance.now()
  const elapsed = (): string => formatDuration(performance.now() - started)
  const onWait = (): void => log.info(`Waiting for another run to finish with ${testCase.path}`)
  const onCancel = (): void => {
    if (signal.reason instanceof RequestedStop) return
    log.warn(`${name} was in progress when the run was cancelled, and had taken ${elapsed()}.`)
  }
  const reminder = setInterval(() => log.info(`${name} is still in progress after ${elapsed()}`), SLOW_MS)
  signal.addEventListener('abort', onCancel)
  try {
    return await withFolderLocked(testCase.folder, { signal, onWait }, work)
  } finally {
    clearInterval(reminder)
    signal.removeEventListener('abort', onCancel)
  }
}
