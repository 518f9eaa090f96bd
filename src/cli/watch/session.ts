import { EventEmitter, once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { planCapture } from '../../capture/plan.js'
import { anySignal, cancellationSignal, RequestedStop } from '../../common/cancellation.js'
import { describeFatalError } from '../../common/errors.js'
import { relativePosix } from '../../common/paths.js'
import { printableLine } from '../../common/printable.js'
import { formatCount, plural, truncate } from '../../common/text.js'
import { hasFailed, type Report, verdictOf } from '../../model/report.js'
import { nameOf } from '../../model/target.js'
import { groupChanges } from '../../report/changes/groups.js'
import { selectTests } from '../../suite/select.js'
import { ToolchainSession } from '../../toolchain/session.js'
import { Keyboard } from '../keyboard.js'
import { refuseFlags, settingsForNames } from '../options.js'
import { openReportFolder } from '../report-folders.js'
import { Reporter } from '../reporter.js'
import { review } from '../review.js'
import { colours, terminal } from '../terminal.js'
import { Edits } from './edits.js'
import { NO_BASE, WatchedSuite } from './suite.js'
import { ToolchainFiles, toolchainSettingsFiles } from './toolchain-files.js'

const POLL_MS = 200
/** A rebuild writes many files. It counts as done when none has changed for this long. */
const REBUILD_QUIET_MS = 400
const MAX_PASSES_SHOWN = 10
const MAX_FAILURES_NAMED = 5

/** A reason to run tests. Requests that arrive during a run are handled together by the next. */
interface Request {
  reason: string
  /** `all` is every test, with the toolchain set up anew. */
  tests: string[] | 'all'
  edited?: string[]
}

/** Watch mode: one run or review at a time, in answer to edits, rebuilds and keys. */
class WatchSession {
  private readonly toolchain = new ToolchainSession()
  private readonly toolchainFiles = new ToolchainFiles()
  private readonly events = new EventEmitter()
  private readonly quitting = new AbortController()
  private readonly signal: AbortSignal
  private readonly edits: Edits
  private requests: Request[] = []
  private running?: { tests: string[]; stop: AbortController }
  private wantsReview = false

  constructor(
    private readonly suite: WatchedSuite,
    private readonly reporter: Reporter,
    cancelled: AbortSignal
  ) {
    this.signal = anySignal(cancelled, this.quitting.signal)
    this.edits = new Edits(suite, reporter.folder.folder, (files) => this.onEdit(files))
  }

  /** Runs the `first` tests, and goes on until the user quits. Returns whether every test passed at that point. */
  async watch(first: string[]): Promise<boolean> {
    const { signal, suite } = this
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
    const report = suite.report()
    return report !== undefined && verdictOf(report) === 'success' && this.requests.length === 0
  }

  private onKey(key: string): void {
    if (key === 'q') this.quitting.abort(new RequestedStop())
    if (key === 's') this.running?.stop.abort(new RequestedStop())
    if (key === 'a') this.request({ reason: 'All', tests: 'all' })
    if (this.running) return
    if (key === 'f') this.request({ reason: 'Failures', tests: this.suite.failedOrPending() })
    if (key === 'r') this.wantsReview = true
    this.events.emit('request')
  }

  private onEdit(edited: string[]): void {
    const tests = edited.some((file) => this.suite.isOfLibrary(file)) ? 'all' : this.suite.reachedBy(edited)
    this.request({ reason: this.describe(edited), tests, edited })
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
    const { suite } = this
    this.wantsReview = false
    try {
      const known = suite.tests.length
      const { reason, tests, isEdit } = await this.takeRequests()
      this.toolchainFiles.include(toolchainSettingsFiles(suite))
      suite.findDependencies(tests)
      await this.edits.cover(suite.watchedPaths())
      if (tests.length > 0) await this.run(reason, tests)
      else if (isEdit && suite.tests.length === known) return
      else this.showNothingToRun(reason)
    } catch (error) {
      // A compiler or a setting that is broken now may be mended in a moment.
      suite.forgetResults(suite.tests)
      terminal.error(describeFatalError(error))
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
    const { suite, reporter } = this
    const stop = new AbortController()
    suite.forgetResults(tests)
    showHeading(printableLine(`${reason}: running ${plural(suite.casesOf(tests).length, 'test')}`))
    terminal.showsPasses = tests.length <= MAX_PASSES_SHOWN
    this.running = { tests, stop }
    const signal = anySignal(this.signal, stop.signal)
    const latest = await this.edits
      .duringRun(() => reporter.run(suite.settingsFor(tests), signal, { toolchains: this.toolchain, base: NO_BASE }))
      .finally(() => (this.running = undefined))
    this.checkToolchain()
    suite.record(latest)
    const whole = suite.report()
    const isSuperseded = stop.signal.aborted && this.requests.length > 0
    if (!whole || isSuperseded) return
    reporter.folder.clearResults()
    await reporter.save(whole, planCapture(whole, false))
    reporter.showGroups(groupChanges(latest), false)
    this.showStillFailing(latest, whole)
    reporter.showPage(whole)
    reporter.showVerdict(whole)
  }

  private async review(keyboard: Keyboard): Promise<void> {
    const { suite, reporter } = this
    const report = suite.report()
    this.wantsReview = false
    if (!report) return
    const chosen = await review(reporter.outcomeOf(report), keyboard)
    const { accepted } = await reporter.accept(chosen, this.signal)
    // The watcher sees the files that were written, and reruns their tests.
    if (accepted.length === 0) this.showKeys()
  }

  /** Names the failures among the `whole` of what is watched that the `latest` run did not repeat. */
  private showStillFailing(latest: Report, whole: Report): void {
    const rerun = new Set(latest.tests.map(nameOf))
    const earlier = whole.tests.filter((test) => hasFailed(test) && !rerun.has(nameOf(test)))
    const { shown } = this.reporter
    const names = earlier.slice(0, MAX_FAILURES_NAMED).map((test) => nameOf({ ...test, path: shown(test.path) }))
    if (earlier.length > names.length) names.push(`and ${formatCount(earlier.length - names.length)} more`)
    if (names.length > 0) terminal.print([colours.red('\nStill failing:'), ...names.map(printableLine)].join('\n  '))
  }

  private showNothingToRun(reason: string): void {
    const whole = this.suite.report()
    terminal.print(`\n${printableLine(reason)}: nothing to run.`)
    if (whole) this.reporter.showVerdict(whole)
  }

  private showKeys(): void {
    if (this.signal.aborted) return
    const report = this.suite.report()
    const canRerun = this.suite.failedOrPending().length > 0
    const canReview = report !== undefined && planCapture(report, false).accepted.length > 0
    const keys = ['[a]ll', canRerun && '[f]ailures', canReview && '[r]eview and accept', '[q]uit']
    const line = `Watching for edits. Keys: ${keys.filter(Boolean).join(', ')}`
    terminal.print(`\n${colours.dim(truncate(line, terminal.columns ?? line.length))}`)
  }
}

function showHeading(words: string): void {
  const { columns } = terminal
  // Words that are too long lose their start, since the end of a path tells the most.
  const fitted = (width: number): string => (words.length > width ? `…${words.slice(1 - width)}` : words)
  if (columns === undefined) terminal.print(`\n${words}`)
  else terminal.print(`\n${colours.bold(colours.cyan(`── ${fitted(columns - 5)} `.padEnd(columns - 1, '─')))}`)
}

/** Succeeds if the user quits while every test that has run passes. */
export async function watchCommand(names: string[]): Promise<number> {
  refuseFlags(['list', 'commandsFile', 'shard'], '--watch. Leave one of them out.')
  const signal = cancellationSignal()
  const settings = await settingsForNames(names)
  // These two choose only the first run, since an edit may reach any test.
  const suite = new WatchedSuite({ ...settings, onlyFailed: false, onlyChanged: false })
  await suite.findTests()
  if (suite.tests.length === 0 && suite.problems.length > 0) {
    for (const problem of suite.problems) terminal.error(problem)
    return 1
  }
  const isNarrowed = settings.onlyFailed || settings.onlyChanged
  const first = isNarrowed
    ? (await selectTests(settings, suite.configuration)).tests.map(({ path }) => path)
    : suite.tests

  const reporter = new Reporter(settings, openReportFolder())
  reporter.folder.clear()
  terminal.hint = '  [s]top, [q]uit'
  return (await new WatchSession(suite, reporter, signal).watch(first)) ? 0 : 1
}
