import { EventEmitter, once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Command } from 'commander'
import { planCapture } from '../../capture/plan.js'
import { anySignal, cancellationSignal, RequestedStop } from '../../common/cancellation.js'
import { describeFatalError } from '../../common/errors.js'
import { relativePosix } from '../../common/paths.js'
import { plural } from '../../common/text.js'
import { conclusionOf } from '../../model/report.js'
import { selectTests } from '../../suite/select.js'
import { ToolchainSession } from '../../toolchain/session.js'
import { accept, printCancelled } from '../accept.js'
import { Keyboard } from '../keyboard.js'
import { refuseFlags, settingsForNames } from '../options.js'
import { ReportPrinter } from '../printer.js'
import { withReportFolder } from '../report-folders.js'
import { review } from '../review.js'
import { type Destination, reportOfRun, saveRun } from '../run.js'
import type { Terminal } from '../terminal.js'
import { Edits } from './edits.js'
import { LatestResults } from './latest-results.js'
import { NO_BASE, WatchedSuite } from './suite.js'
import { ToolchainFiles, toolchainSettingsFiles } from './toolchain-files.js'
import { showKeys, showNothingToRun, showResults, showStart } from './view.js'

const POLL_MS = 200
/** A rebuild writes many files. It counts as done when none has changed for this long. */
const REBUILD_QUIET_MS = 400
const MAX_PASSES_SHOWN = 10

/** A reason to run tests. Requests that arrive during a run are handled together by the next. */
interface Request {
  reason: string
  /** `all` is every test, with the toolchain set up anew. */
  tests: string[] | 'all'
  edited?: string[]
}

/** Watch mode: one run or review at a time, in answer to edits, rebuilds and keys. */
export class WatchSession {
  private readonly toolchain = new ToolchainSession()
  private readonly toolchainFiles = new ToolchainFiles()
  private readonly events = new EventEmitter()
  private readonly quitting = new AbortController()
  private readonly signal: AbortSignal
  private readonly latestResults: LatestResults
  private readonly edits: Edits
  private requests: Request[] = []
  private running?: { tests: string[]; stop: AbortController }
  private wantsReview = false

  constructor(
    private readonly suite: WatchedSuite,
    private readonly destination: Destination,
    private readonly printer: ReportPrinter,
    cancelled: AbortSignal
  ) {
    this.signal = anySignal(cancelled, this.quitting.signal)
    this.latestResults = new LatestResults(suite)
    this.edits = new Edits(suite.settings.root, destination.folder.folder, {
      edited: (files) => this.request(this.requestFor(files)),
      isTracked: (file) => suite.isTracked(file),
      warn: (message) => printer.terminal.log.warn(message)
    })
  }

  /** Runs the `first` tests, and goes on until the user quits. Returns whether every test passed at that point. */
  async watch(first: string[]): Promise<boolean> {
    const { signal, latestResults } = this
    const keyboard = new Keyboard(signal, (key) => this.onKey(key))
    const poll = setInterval(() => this.checkToolchain(), POLL_MS)
    this.request({ reason: 'Starting', tests: first })
    try {
      while (!signal.aborted) {
        if (this.requests.length > 0) await this.runRequested()
        else if (this.wantsReview) await this.review(keyboard)
        else await once(this.events, 'request', { signal }).catch(() => undefined)
      }
    } finally {
      clearInterval(poll)
      keyboard.close()
      await Promise.all([this.edits.close(), this.toolchain.close()])
    }
    const report = latestResults.report()
    return report !== undefined && conclusionOf(report) === 'success' && this.requests.length === 0
  }

  private onKey(key: string): void {
    if (key === 'q') this.quitting.abort(new RequestedStop())
    if (key === 's') this.running?.stop.abort(new RequestedStop())
    if (key === 'a') this.request({ reason: 'All', tests: 'all' })
    if (this.running) return
    if (key === 'f') this.request({ reason: 'Failures', tests: this.latestResults.failedOrPending() })
    if (key === 'r') this.wantsReview = true
    this.events.emit('request')
  }

  private requestFor(edited: string[]): Request {
    const tests = edited.some((file) => this.suite.isOfLibrary(file)) ? 'all' : this.suite.reachedBy(edited)
    return { reason: this.describe(edited), tests, edited }
  }

  private describe([first = '', ...others]: string[]): string {
    const name = relativePosix(this.suite.settings.workingDirectory, first)
    return `${name}${others.length > 0 ? ` and ${plural(others.length, 'more file')}` : ''} changed`
  }

  private request(request: Request): void {
    const { tests } = request
    this.requests.push(request)
    // A run that is to be done again as a whole is not worth finishing.
    if (tests === 'all' || this.running?.tests.every((test) => tests.includes(test)))
      this.running?.stop.abort(new RequestedStop())
    this.events.emit('request')
  }

  private checkToolchain(): void {
    this.toolchainFiles.include(this.toolchain.compilerFiles())
    const changed = this.toolchainFiles.takeChanged()
    if (changed.length > 0) this.request({ reason: this.describe(changed.slice(0, 1)), tests: 'all', edited: changed })
  }

  private async runRequested(): Promise<void> {
    const { suite, latestResults } = this
    this.wantsReview = false
    try {
      const known = suite.tests.length
      const { reason, tests, isEdit } = await this.takeRequests()
      this.toolchainFiles.include(toolchainSettingsFiles(suite))
      suite.findDependencies(tests)
      await this.edits.cover(suite.places())
      if (tests.length > 0) await this.run(reason, tests)
      else if (isEdit && suite.tests.length === known) return
      else showNothingToRun(this.printer, reason, latestResults.report())
    } catch (error) {
      // A compiler or a setting that is broken now may be mended in a moment.
      latestResults.forget(suite.tests)
      this.printer.terminal.error(describeFatalError(error))
    }
    if (this.requests.length === 0) this.showKeys()
  }

  private async takeRequests(): Promise<{ reason: string; tests: string[]; isEdit: boolean }> {
    const { suite, signal } = this
    this.checkToolchain()
    const isRebuild = ({ tests, edited }: Request): boolean => tests === 'all' && edited !== undefined
    let seen = 0
    while (this.requests.slice(seen).some(isRebuild) && !signal.aborted) {
      seen = this.requests.length
      await sleep(REBUILD_QUIET_MS)
      this.checkToolchain()
    }
    const requests = this.requests.splice(0)
    const fullRun = requests.find(({ tests }) => tests === 'all')
    const edited = requests.flatMap((request) => request.edited ?? [])
    if (fullRun) await this.toolchain.close()
    const added = fullRun || edited.some((file) => suite.mayChangeSelection(file)) ? await suite.findTests() : []
    const wanted = new Set([...requests.flatMap(({ tests }) => tests), ...added])
    const { reason = '' } = fullRun ?? requests.at(-1) ?? {}
    return { reason, tests: suite.tests.filter((test) => fullRun ?? wanted.has(test)), isEdit: edited.length > 0 }
  }

  private async run(reason: string, tests: string[]): Promise<void> {
    const { suite, printer, latestResults, destination, toolchain } = this
    const stop = new AbortController()
    latestResults.forget(tests)
    showStart(printer, reason, suite.casesOf(tests).length)
    printer.terminal.progressStyle = { showsPasses: tests.length <= MAX_PASSES_SHOWN, hint: '[s]top, [q]uit' }
    this.running = { tests, stop }
    const signal = anySignal(this.signal, stop.signal)
    const latest = await this.edits
      .duringRun(() =>
        reportOfRun(suite.settingsFor(tests), destination.folder, printer, signal, {
          toolchains: toolchain,
          base: NO_BASE
        })
      )
      .finally(() => (this.running = undefined))
    this.checkToolchain()
    latestResults.record(latest)
    const whole = latestResults.report()
    const isSuperseded = stop.signal.aborted && this.requests.length > 0
    if (!whole || isSuperseded) return
    destination.folder.clearResults()
    await saveRun(whole, planCapture(whole, false), destination, printer)
    showResults(printer, latest, whole, destination.folder)
  }

  private async review(keyboard: Keyboard): Promise<void> {
    const { printer, signal } = this
    const report = this.latestResults.report()
    this.wantsReview = false
    if (!report) return
    const chosen = await review({ report, tests: report.tests, plan: planCapture(report, false), printer }, keyboard)
    if (signal.aborted) {
      printCancelled(printer)
      return
    }
    const { accepted } = await accept(chosen, true, this.destination.folder.store, printer)
    // The watcher sees the files that were written, and reruns their tests.
    if (accepted.length === 0) this.showKeys()
  }

  private showKeys(): void {
    if (this.signal.aborted) return
    const report = this.latestResults.report()
    const review = report !== undefined && planCapture(report, false).accepted.length > 0
    showKeys(this.printer, { rerunFailures: this.latestResults.failedOrPending().length > 0, review })
  }
}

/** Succeeds if the user quits while every test that has run passes. */
export async function watchCommand(program: Command, names: string[], terminal: Terminal): Promise<number> {
  refuseFlags(program, ['list', 'commandsFile', 'shard'], '--watch. Leave one of them out.')
  const signal = cancellationSignal()
  const settings = await settingsForNames(program, names, terminal.redactor)
  const suite = new WatchedSuite(settings)
  await suite.findTests()
  if (suite.tests.length === 0 && suite.problems.length > 0) {
    for (const problem of suite.problems) terminal.error(problem)
    return 1
  }
  // These two choose only the first run, since an edit may reach any test.
  const isNarrowed = settings.onlyFailed || settings.onlyChanged
  const first = isNarrowed
    ? (await selectTests(settings, suite.configuration)).tests.map(({ path }) => path)
    : suite.tests

  return withReportFolder(program, terminal.redactor, async (folder, isTemporary) => {
    folder.clear()
    const session = new WatchSession(suite, { folder, isTemporary }, new ReportPrinter(terminal, settings), signal)
    return (await session.watch(first)) ? 0 : 1
  })
}
