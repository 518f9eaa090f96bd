import { EventEmitter, once } from 'node:events'
import fs from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { planCapture } from '../../report/capture-plan.js'
import { anySignal, RequestedStop } from '../../common/cancellation.js'
import { describeFatalError } from '../../common/errors.js'
import { printableLine } from '../../common/printable.js'
import { plural } from '../../common/text.js'
import { type Report, verdictOf } from '../../model/report.js'
import { ToolchainSession } from '../../toolchain/session.js'
import { Keyboard } from '../keyboard.js'
import { saveError } from '../report-folders.js'
import type { Reporter } from '../reporter.js'
import { review } from '../review.js'
import { terminal } from '../terminal.js'
import { Backlog } from './backlog.js'
import type { FileChange } from './file-record.js'
import { WatchedFiles } from './files.js'
import { ProgramOutputs } from './outputs.js'
import { showHeading, showKeys, showResults } from './screen.js'
import { NO_BASE, type WatchedSuite } from './suite.js'

/** A rebuild writes many files. It counts as done when none has changed for this long. */
const REBUILD_QUIET_MS = 400
const MAX_PASSES_SHOWN = 10
/** A program that writes a source would otherwise stop every run of its own. */
const MAX_RESTARTS = 3

interface Run {
  tests: string[]
  stop: AbortController
  /** What changed while it went on, by file. */
  changes: Map<string, FileChange>
}

/** Watch mode: one run or review at a time, in answer to changed files and keys. */
export class WatchSession {
  private readonly toolchain = new ToolchainSession((words) => this.files.includeTools(words))
  private readonly outputs: ProgramOutputs
  private readonly events = new EventEmitter()
  private readonly quitting = new AbortController()
  private readonly signal: AbortSignal
  private readonly files: WatchedFiles
  private readonly backlog: Backlog
  private running?: Run
  private restarts = 0
  private lastChangeAt = -Infinity
  /** The tests that ran since the verdict was last shown. Undefined while that verdict stands. */
  private unshown?: Set<string> = new Set()
  private wantsCheck = false
  private wantsReview = false

  constructor(
    private readonly suite: WatchedSuite,
    private readonly reporter: Reporter,
    cancelled: AbortSignal
  ) {
    this.signal = anySignal(cancelled, this.quitting.signal)
    this.files = new WatchedFiles(suite, reporter.folder, (changes) => this.onChanges(changes))
    this.backlog = new Backlog(suite, this.files)
    this.outputs = new ProgramOutputs(suite)
  }

  /** Runs the `first` tests, and goes on until the user quits. Returns whether every test passed at that point. */
  async watch(first: string[]): Promise<boolean> {
    const { signal, suite, backlog } = this
    const keyboard = new Keyboard(signal, (key) => this.onKey(key))
    try {
      // The tests are found again once their folders are recorded, so that none is added unseen in between.
      this.files.includeSettings()
      backlog.needsSearch = true
      backlog.add(first)
      while (!signal.aborted) {
        if (!backlog.isEmpty) await this.work()
        else if (this.unshown) await this.showVerdict()
        else if (this.wantsReview) await this.review(keyboard)
        else await once(this.events, 'wake', { signal }).catch(() => undefined)
      }
      this.files.compare()
      if (!backlog.isEmpty) await this.work()
      if (this.unshown) await this.showVerdict()
    } finally {
      keyboard.close()
      this.files.close()
      await this.toolchain.close()
    }
    const report = suite.report()
    return report !== undefined && verdictOf(report) === 'success' && backlog.isEmpty
  }

  private onKey(key: string): void {
    const { backlog, running } = this
    if (key === 'q') this.quitting.abort(new RequestedStop())
    if (key === 's' || key === 'a') running?.stop.abort(new RequestedStop())
    if (key === 'a') Object.assign(backlog, { reason: 'All', needsSetUp: true })
    if (key.trim() === '') this.wantsCheck = true
    if (running) return
    if (key === 'f') {
      Object.assign(backlog, { reason: 'Failures', needsSearch: true })
      backlog.add(this.suite.failedOrPending())
    }
    if (key === 'f' || this.wantsCheck) this.unshown ??= new Set()
    if (key === 'r') this.wantsReview = true
    this.events.emit('wake')
  }

  private onChanges(changes: FileChange[]): void {
    const { running, backlog, outputs } = this
    if (changes.some(({ file }) => this.files.isOfToolchain(file))) this.lastChangeAt = performance.now()
    if (!running) {
      for (const change of changes) outputs.forget(change, true)
      backlog.addChanges(changes)
      return void this.events.emit('wake')
    }
    for (const change of changes) if (!running.changes.has(change.file)) running.changes.set(change.file, change)
    if (running.stop.signal.aborted || this.restarts >= MAX_RESTARTS) return
    // A run that is to be done again as a whole is not worth finishing.
    const edits = changes.filter((change) => !outputs.isOutput(change.file) && backlog.isLikelyEdit(change))
    const reached = new Set(backlog.reachedBy(edits))
    if (!running.tests.every((test) => reached.has(test))) return
    this.restarts++
    backlog.addChanges(edits)
    running.stop.abort(new RequestedStop())
  }

  private async work(): Promise<void> {
    const { suite, backlog } = this
    this.wantsReview = false
    try {
      if (backlog.needsSetUp) await this.endToolchain()
      if (backlog.needsSearch) await this.findTests()
      if (backlog.needsSetUp) return
      const tests = backlog.takeTests()
      if (tests.length > 0) this.unshown = new Set([...(this.unshown ?? []), ...tests])
      if (tests.length > 0 && !this.signal.aborted) await this.run(tests)
    } catch (error) {
      // A compiler or a setting that is broken now may be mended in a moment.
      suite.recordError(error)
      backlog.postpone(suite.tests)
      terminal.error(describeFatalError(error))
      this.unshown = new Set()
      await this.toolchain.close()
    }
  }

  private async endToolchain(): Promise<void> {
    const { backlog } = this
    while (performance.now() - this.lastChangeAt < REBUILD_QUIET_MS && !this.signal.aborted) {
      await sleep(REBUILD_QUIET_MS)
      this.files.compare()
    }
    Object.assign(backlog, { needsSetUp: false, needsSearch: true })
    backlog.add(this.suite.tests)
    await this.toolchain.close()
  }

  private async findTests(): Promise<void> {
    const { suite, backlog } = this
    const selection = (): string => JSON.stringify([suite.tests, suite.problems])
    const before = selection()
    backlog.needsSearch = false
    // If the search fails, its error must not be tried again until something changes.
    const queued = backlog.takeTests()
    backlog.add([...queued, ...(await suite.findTests())])
    this.files.includeSettings()
    this.files.include(suite.dependenciesOf(suite.tests))
    if (selection() !== before) this.unshown ??= new Set()
  }

  private async run(tests: string[]): Promise<void> {
    const { suite, reporter, backlog, files } = this
    suite.findDependencies(tests)
    files.include(suite.dependenciesOf(tests))
    reporter.folder.clearResults()
    showHeading(printableLine(`${backlog.reason}: running ${plural(suite.casesOf(tests).length, 'test')}`))
    terminal.showsPasses = tests.length <= MAX_PASSES_SHOWN
    const run: Run = { tests, stop: new AbortController(), changes: new Map() }
    const signal = anySignal(this.signal, run.stop.signal)
    this.running = run
    let wasStopped = false
    try {
      const report = await reporter.run(suite.settingsFor(tests), signal, { toolchains: this.toolchain, base: NO_BASE })
      wasStopped = report.cancelled
      suite.record(report)
      if (!wasStopped) backlog.postpone(tests.filter((test) => suite.isPending(test)))
    } finally {
      // A run that is over cannot be restarted.
      run.stop.abort(new RequestedStop())
      files.compare()
      this.running = undefined
      if (wasStopped) this.afterStop(run)
      else this.afterEnd(run)
    }
  }

  /** A stopped run cannot show what its programs write, so every change counts as an edit. */
  private afterStop({ tests, changes }: Run): void {
    const { backlog } = this
    const wasRestarted = !backlog.isEmpty
    const { reason } = backlog
    for (const change of changes.values()) this.outputs.forget(change, false)
    backlog.addChanges([...changes.values()])
    if (wasRestarted) {
      backlog.reason = reason
      backlog.add(tests)
    } else if (!backlog.needsSetUp) {
      // The user stopped it, so what it wrote must not start it again.
      for (const test of tests) backlog.tests.delete(test)
    }
  }

  private afterEnd({ tests, changes }: Run): void {
    const { backlog } = this
    const { edits, unstable, doubtful } = this.outputs.classify(tests, [...changes.values()])
    backlog.addChanges(edits, ' during the run')
    this.suite.forgetResults(backlog.reachedBy(doubtful))
    const [files, remedy] =
      doubtful.length > 0 ? [doubtful, 'Press f to run again.'] : [unstable, 'That is taken for the output of a test.']
    if (files.length > 0)
      terminal.print(printableLine(`${backlog.describe(files)} changed during every run. ${remedy}`))
  }

  /** Saves the report and prints the verdict, unless a last comparison of the files finds more to do. */
  private async showVerdict(): Promise<void> {
    const { suite, reporter, backlog, signal } = this
    const whole = suite.report()
    // A full disk or a removed folder must not end the session.
    await this.save(whole).catch((error: unknown) => {
      terminal.error(describeFatalError(error))
      saveError(reporter.folder, error)
    })
    this.files.compare()
    if (!backlog.isEmpty) return
    if (this.wantsCheck) terminal.print('\nUp to date with the files.')
    if (whole) showResults(reporter, whole, this.unshown ?? new Set())
    else terminal.print('\nNo test has run yet.')
    if (!signal.aborted) showKeys(suite)
    this.outputs.forgetUnrepeated()
    this.restarts = 0
    this.unshown = undefined
    this.wantsCheck = false
  }

  private async save(report: Report | undefined): Promise<void> {
    const { reporter } = this
    fs.mkdirSync(reporter.folder.folder, { recursive: true })
    reporter.folder.clearResults()
    if (report) await reporter.save(report, planCapture(report, false))
  }

  private async review(keyboard: Keyboard): Promise<void> {
    const { suite, reporter } = this
    const report = suite.report()
    this.wantsReview = false
    if (!report) return
    const chosen = await review(reporter.outcomeOf(report), keyboard)
    await reporter.accept(chosen, this.signal)
    this.files.compare()
    if (this.backlog.isEmpty && !this.signal.aborted) showKeys(suite)
  }
}
