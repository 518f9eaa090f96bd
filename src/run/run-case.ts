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
import type { Measurement } from '../model/timings.js'
import { callsCompiler, type Case, nameOfCase } from '../suite/case.js'
import { FAILED_MARKER } from '../suite/folder.js'
import { removeGeneratedFile, removeGeneratedFiles, writeGeneratedFiles } from '../suite/generated-files.js'
import { prepareWorkFolder } from '../suite/variant-copy.js'
import type { ColdReason } from '../toolchain/servers/cold-reasons.js'
import { freshServers } from '../toolchain/servers/pool.js'
import type { Tools } from '../toolchain/toolchain.js'
import { describeDisagreement } from './disagreement.js'
import { type CaseUpdates, reasonToRefuse, repeatedUpdates, storeUpdates, unfetchedData } from './proposal.js'
import { type CompilerMode, decide, type Decision, type RetryOutcome } from './retry.js'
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
  /** Each case adds its own. */
  measurements: Measurement[]
}

/** A case's result, without its proposal, which depends on the folder's other variants too. */
export interface CaseResult extends CaseUpdates {
  result: TestResult
  /** The attempt, if it passed on a server or on the tuned compiler, and so may need to be checked. */
  shortcutPass?: CompletedAttempt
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
    markFailed(testCase, !testCase.knownFailure)
  })
  const locate = new Locator(testCase, settings)
  const location = (invalidAt && locate.inFile(invalidAt.file, invalidAt.line)) ?? locate.top
  return testResult(testCase, 'failed', { failures: [{ kind: 'invalid', location, reason: invalid, output: '' }] })
}

/** Runs a case, or checks its `pass` by running it again cold. Throws only when cancelled. */
export function runCase(
  testCase: Case,
  tools: Tools,
  context: RunContext,
  pass?: CompletedAttempt
): Promise<CaseResult> {
  return withCaseLocked(testCase, context, async () => {
    const started = performance.now()
    try {
      return conclude(await attemptUntilDecided(testCase, tools, context, pass), context, started)
    } catch (error) {
      tidy(testCase, context.log, () => removeGeneratedFiles(testCase, tools.runtimeDll))
      throw error
    }
  })
}

async function attemptUntilDecided(
  testCase: Case,
  tools: Tools,
  context: RunContext,
  pass?: CompletedAttempt
): Promise<RetryOutcome<CompletedAttempt>> {
  const { log, shortcuts } = context
  const attemptWith = (mode: CompilerMode): Promise<CompletedAttempt> =>
    runAttempt(newAttempt(testCase, tools, context, mode))
  const hasServers = callsCompiler(testCase) && tools.compiler?.servers !== undefined
  const attemptCold = async (reason: ColdReason): Promise<CompletedAttempt> => {
    const completed = await attemptWith('none')
    if (hasServers) shortcuts.recordColdBuild(reason)
    return completed
  }
  const attemptFirst = async (): Promise<CompletedAttempt> => {
    if (!hasServers) return attemptWith('tuning')
    if (!shortcuts.isServing) return attemptCold('serving-stopped')
    const served = await attemptWith('server')
    if (served.attempt.server) shortcuts.recordAnswer()
    return served.attempt.coldReason ? attemptCold(served.attempt.coldReason) : served
  }

  const first = pass ?? (await attemptFirst())
  if (!pass) context.measurements.push(measurementOf(first, shortcuts))
  const later: CompletedAttempt[] = []
  // The pass of a known failure changes the verdict, so it never rests on a shortcut.
  const isChecked = pass !== undefined || (testCase.knownFailure && first.shortcut !== 'none' && first.signature === '')
  const reason = isChecked ? 'pass' : first.serverError ? 'no-answer' : 'failure'
  let decision: Decision<CompletedAttempt> = isChecked ? { retryWith: 'none' } : decide([first])
  while ('retryWith' in decision) {
    later.push(await (decision.retryWith === 'none' ? attemptCold(reason) : attemptWith(decision.retryWith)))
    decision = decide([first, ...later])
  }
  const { fault, reportedAttempt } = decision
  if (fault) {
    const description = describeDisagreement(fault, first.attempt, reportedAttempt.attempt)
    warnAbout(testCase, log, `${nameOfCase(testCase)}: ${description}`)
    shortcuts.recordFault(fault)
  }
  return decision
}

function measurementOf(completed: CompletedAttempt, { isServing }: Shortcuts): Measurement {
  const { attempt, ms, buildMs, signature, serverError } = completed
  const isUsual = signature === '' && !serverError && isServing
  return { name: nameOfCase(attempt.testCase), ms, buildMs, startedServer: attempt.startedServer, isUsual }
}

function newAttempt(
  testCase: Case,
  tools: Tools,
  { settings, signal, shortcuts }: RunContext,
  mode: CompilerMode
): Attempt {
  // A server runs the tuned compiler too.
  const compiler = mode !== 'none' && shortcuts.isTuningOn ? tools.compiler?.tuned : undefined
  const servers = mode === 'server' ? shortcuts.pool : mode === 'fresh-server' ? freshServers : undefined
  return new Attempt(testCase, tools, settings, signal, compiler, servers)
}

function conclude(conclusion: RetryOutcome<CompletedAttempt>, context: RunContext, started: number): CaseResult {
  const { reportedAttempt: completed, inconsistency } = conclusion
  const { attempt, leftovers } = completed
  const { testCase } = attempt
  tidy(testCase, context.log, () => writeOrRemoveArtifacts(attempt))
  if (leftovers) context.log.warn(leftovers.message, leftovers.file)
  // A pass is held until the run ends, so its output is dropped.
  attempt.files.clear()

  const failures = attempt.failures.map(({ failure }) => failure)
  const status = failures.length === 0 ? 'passed' : inconsistency === 'flaky' ? 'flaky' : 'failed'
  if (inconsistency) failures.unshift({ kind: inconsistency, location: attempt.locate.top })
  const stored = testCase.knownFailure ? { testCase, updates: [] } : storeForCapture(conclusion, context)
  const result = testResult(testCase, status, { durationMs: Math.round(performance.now() - started), failures })
  return {
    ...stored,
    result,
    shortcutPass: status === 'passed' && completed.shortcut !== 'none' ? completed : undefined
  }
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
  const { knownFailure } = testCase
  if (failures.length > 0 || settings.keepArtifacts) writeGeneratedFiles(testCase.workFolder, redacted())
  else removeGeneratedFiles(testCase, tools.runtimeDll)
  markFailed(testCase, failures.length > 0 ? !knownFailure : knownFailure?.isListedAlone === true)
}

/** The marker is for the cases that fail the run, which `--failed` runs again. */
function markFailed({ workFolder }: Case, failsRun: boolean): void {
  if (failsRun) writeGeneratedFiles(workFolder, [[FAILED_MARKER, Buffer.alloc(0)]])
  else removeGeneratedFile(workFolder, FAILED_MARKER)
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
