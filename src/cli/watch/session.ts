import { EventEmitter, once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { planCapture } from '../../capture/plan.js'
import { anySignal, RequestedStop } from '../../common/cancellation.js'
import { describeFatalError } from '../../common/errors.js'
import { relativePosix } from '../../common/paths.js'
import { plural } from '../../common/text.js'
import { conclusionOf } from '../../model/totals.js'
import { ToolchainSession } from '../../toolchain/session.js'
import { accept, showCancelled } from '../accept.js'
import { Keyboard } from '../keyboard.js'
import type { ReportPrinter } from '../results.js'
import { review } from '../review.js'
import { type Destination, reportOfRun, saveRun } from '../run.js'
import { Edits } from './edits.js'
import { Standing } from './standing.js'
import { NO_BASE, type WatchedSuite } from './suite.js'
import { choosingFiles, ToolchainFiles } from './toolchain-files.js'
import { showIdleness, showKeys, showOutcome, showStart } from './view.js'

const POLL_MS = 200
/** A rebuild writes many files. It counts as done when none has changed for this long. */
const REBUILD_QUIET_MS = 400
const MAX_PASSES_SHOWN = 10

/** A reason to run tests. Requests that arrive during a run are served together by the next. */
interface Request {
  reason: string
  /** `afresh` is every test, with the toolchain set up anew. */
  tests: string[] | 'afresh'
  edited?: string[]
}

/** Watch mode: one run or review at a time, in answer to edits, rebuilds and keys. */
export class Session {
  private readonly workshop = new ToolchainSession()
  private readonly toolchainFiles = new ToolchainFiles()
  private readonly news = new EventEmitter()
  private readonly quitting = new AbortController()
  private readonly signal: AbortSignal
  private readonly standing: Standing
  private readonly edits: Edits
  private requests: Request[] = []
  private running?: { tests: string[]; stop: AbortController }
  private wantsReview = false

  constructor(
    private readonly suite: WatchedSuite,
    private readonly destination: Destination,
    private readonly results: ReportPrinter,
    cancelled: AbortSignal
  ) {
    this.signal = anySignal(cancelled, this.quitting.signal)
    this.standing = new Standing(suite)
    this.edits = new Edits(suite.settings.root, destination.folder.folder, {
      edited: (files) => this.request(this.requestFor(files)),
      isTracked: (file) => suite.isTracked(file),
      warn: (message) => results.terminal.log.warn(message)
    })
  }

  /** Runs the `first` tests, and goes on until the user quits. Says whether all was well then. */
  async watch(first: string[]): Promise<boolean> {
    const { signal, standing } = this
    const keyboard = new Keyboard(signal, (key) => this.onKey(key))
    const poll = setInterval(() => this.checkToolchain(), POLL_MS)
    this.request({ reason: 'Starting', tests: first })
    try {
      while (!signal.aborted) {
        if (this.requests.length > 0) await this.serve()
        else if (this.wantsReview) await this.review(keyboard)
        else await once(this.news, 'news', { signal }).catch(() => undefined)
      }
    } finally {
      clearInterval(poll)
      keyboard.close()
      await Promise.all([this.edits.close(), this.workshop.close()])
    }
    const report = standing.report()
    return report !== undefined && conclusionOf(report) === 'success' && this.requests.length === 0
  }

  private onKey(key: string): void {
    if (key === 'q') this.quitting.abort(new RequestedStop())
    if (key === 's') this.running?.stop.abort(new RequestedStop())
    if (key === 'a') this.request({ reason: 'All', tests: 'afresh' })
    if (this.running) return
    if (key === 'f') this.request({ reason: 'Failures', tests: this.standing.unsettled() })
    if (key === 'r') this.wantsReview = true
    this.news.emit('news')
  }

  private requestFor(edited: string[]): Request {
    const tests = edited.some((file) => this.suite.isOfLibrary(file)) ? 'afresh' : this.suite.reachedBy(edited)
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
    if (tests === 'afresh' || this.running?.tests.every((test) => tests.includes(test)))
      this.running?.stop.abort(new RequestedStop())
    this.news.emit('news')
  }

  private checkToolchain(): void {
    this.toolchainFiles.include(this.workshop.compilerFiles())
    const changed = this.toolchainFiles.takeChanged()
    if (changed.length > 0)
      this.request({ reason: this.describe(changed.slice(0, 1)), tests: 'afresh', edited: changed })
  }

  private async serve(): Promise<void> {
    const { suite, standing } = this
    this.wantsReview = false
    try {
      const known = suite.tests.length
      const { reason, tests, isEdit } = await this.takeRequests()
      this.toolchainFiles.include(choosingFiles(suite))
      suite.trace(tests)
      await this.edits.cover(suite.places())
      if (tests.length > 0) await this.run(reason, tests)
      else if (isEdit && suite.tests.length === known) return
      else showIdleness(this.results, reason, standing.report())
    } catch (error) {
      // A compiler or a setting that is broken now may be mended in a moment.
      standing.forget(suite.tests)
      this.results.terminal.error(describeFatalError(error))
    }
    if (this.requests.length === 0) this.showKeys()
  }

  private async takeRequests(): Promise<{ reason: string; tests: string[]; isEdit: boolean }> {
    const { suite, signal } = this
    this.checkToolchain()
    const isRebuild = ({ tests, edited }: Request): boolean => tests === 'afresh' && edited !== undefined
    let seen = 0
    while (this.requests.slice(seen).some(isRebuild) && !signal.aborted) {
      seen = this.requests.length
      await sleep(REBUILD_QUIET_MS)
      this.checkToolchain()
    }
    const requests = this.requests.splice(0)
    const afresh = requests.find(({ tests }) => tests === 'afresh')
    const edited = requests.flatMap((request) => request.edited ?? [])
    if (afresh) await this.workshop.close()
    const added = afresh || edited.some((file) => suite.mayChangeSelection(file)) ? await suite.survey() : []
    const wanted = new Set([...requests.flatMap(({ tests }) => tests), ...added])
    const { reason = '' } = afresh ?? requests.at(-1) ?? {}
    return { reason, tests: suite.tests.filter((test) => afresh ?? wanted.has(test)), isEdit: edited.length > 0 }
  }

  private async run(reason: string, tests: string[]): Promise<void> {
    const { suite, results, standing, destination, workshop } = this
    const stop = new AbortController()
    standing.forget(tests)
    showStart(results, reason, suite.casesOf(tests).length)
    results.terminal.manner = { showsPasses: tests.length <= MAX_PASSES_SHOWN, hint: '[s]top, [q]uit' }
    this.running = { tests, stop }
    const signal = anySignal(this.signal, stop.signal)
    const latest = await this.edits
      .duringRun(() =>
        reportOfRun(suite.settingsFor(tests), destination.folder, results, signal, { workshop, base: NO_BASE })
      )
      .finally(() => (this.running = undefined))
    this.checkToolchain()
    standing.record(latest)
    const whole = standing.report()
    const isSuperseded = stop.signal.aborted && this.requests.length > 0
    if (!whole || isSuperseded) return
    destination.folder.clearResults()
    await saveRun(whole, planCapture(whole, false), destination, results)
    showOutcome(results, latest, whole, destination.folder)
  }

  private async review(keyboard: Keyboard): Promise<void> {
    const { results, signal } = this
    const report = this.standing.report()
    this.wantsReview = false
    if (!report) return
    const chosen = await review({ report, tests: report.tests, plan: planCapture(report, false), results }, keyboard)
    if (signal.aborted) {
      showCancelled(results)
      return
    }
    const { accepted } = await accept(chosen, true, this.destination.folder.store, results)
    // The files that were written are edits, and bring their tests round again.
    if (accepted.length === 0) this.showKeys()
  }

  private showKeys(): void {
    if (this.signal.aborted) return
    const report = this.standing.report()
    const review = report !== undefined && planCapture(report, false).accepted.length > 0
    showKeys(this.results, { rerunFailures: this.standing.unsettled().length > 0, review })
  }
}
