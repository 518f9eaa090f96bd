import { captureFiles, ignoredExpectations } from '../capture/files.js'
import { committedTree, markNewTests } from '../capture/history.js'
import { printable, printableLine } from '../common/printable.js'
import { plural } from '../common/text.js'
import { DEFAULT_CHECK_NAME } from '../model/options.js'
import { hasFailed, type Report, type TestResult, verdictOf } from '../model/report.js'
import type { Settings, Workspace } from '../model/settings.js'
import type { ReportFolder } from '../pipeline/report-folder.js'
import { runSuite, type SuiteRun } from '../pipeline/run-suite.js'
import {
  acceptanceOf,
  canBeExpected,
  type CapturePlan,
  newlyFailingBuilds,
  pathOf,
  planCapture
} from '../report/capture-plan.js'
import { type Group, groupChanges } from '../report/changes/groups.js'
import type { CaptureResult } from '../report/json.js'
import { renderGroup, renderToolchain } from '../report/terminal.js'
import { closingLines } from '../report/verdict.js'
import { NO_CACHE } from '../toolchain/set-up-context.js'
import { isTemporary } from './report-folders.js'
import { rememberGroups } from './shown-groups.js'
import { colours, terminal } from './terminal.js'

const { red, green, bold, dim } = colours
const MAX_QUIET_PLACES = 5

/** A report, with the capture that it allows. Nothing is written yet. */
export interface Outcome {
  report: Report
  /** The results whose changes are shown. */
  tests: TestResult[]
  plan: CapturePlan
  reporter: Reporter
}

/** The steps that run, merge, capture and watch share: each fills one report folder, and prints what it did. */
export class Reporter {
  constructor(
    readonly workspace: Workspace,
    readonly folder: ReportFolder,
    /** Whether a capture follows the run. */
    private readonly captures = false
  ) {}

  readonly shown = (file: string): string => terminal.pathOf(file, this.workspace)

  async run(settings: Settings, signal: AbortSignal, shared?: Pick<SuiteRun, 'toolchains' | 'base'>): Promise<Report> {
    const report = await runSuite({
      ...shared,
      settings,
      signal,
      log: terminal.log,
      openCache: () => NO_CACHE,
      store: this.folder.store,
      progress: (result, done, total) => {
        const isCaptured = this.captures && result.failures.every(canBeExpected)
        terminal.progress(result, this.shown(result.path), done, total, isCaptured)
      }
    })
    await markNewTests(report, settings.root, () => committedTree(settings.root))
    return report
  }

  outcomeOf(report: Report, force = false): Outcome {
    return { report, tests: report.tests, plan: planCapture(report, force), reporter: this }
  }

  /** Writes the report's files, and says whether a patch is among them. A temporary folder is only for what went wrong. */
  async save(report: Report, plan: CapturePlan, written = false): Promise<boolean> {
    const { folder } = this
    await rememberGroups(report, this.workspace.root)
    if (isTemporary(folder) && !report.tests.some(hasFailed) && plan.accepted.length === 0) return false
    const hasPatch = await folder.writePatch(plan, this.workspace.root, terminal.log)
    const acceptance = { ...acceptanceOf(plan), hasPatch, written }
    folder.write({ report, groups: groupChanges(report), acceptance, name: DEFAULT_CHECK_NAME, notices: [] })
    return hasPatch
  }

  /** Writes a plan, unless this is a dry run or is cancelled. Lists the files, and returns what was accepted in fact. */
  async accept(planned: CapturePlan, signal: AbortSignal, isDryRun = false): Promise<CapturePlan> {
    const { root } = this.workspace
    if (signal.aborted) {
      terminal.print(bold('\nCancelled. Nothing is written.'))
      return planned
    }
    const plan = await captureFiles(planned, root, this.folder.store, isDryRun)
    this.showPlan(plan, isDryRun)
    for (const test of newlyFailingBuilds(plan))
      terminal.log.warn(`${this.shown(test)} ${isDryRun ? 'would expect' : 'now expects'} its build to fail.`)
    for (const message of await ignoredExpectations(plan, root)) terminal.log.warn(message)
    return plan
  }

  showGroups(groups: Group[], everything: boolean): void {
    const maxPlaces = terminal.isQuiet && !everything ? MAX_QUIET_PLACES : undefined
    const style = { colours, columns: terminal.columns, shown: this.shown, maxPlaces }
    for (const group of groups) terminal.print(`\n${renderGroup(group, style, everything).trimEnd()}`)
  }

  showPage(report: Report): void {
    if (report.tests.some(hasFailed) && !terminal.isQuiet)
      terminal.print(`\nThe whole report: ${printableLine(this.folder.page)}`)
  }

  /** `isCaptured` says that a capture is about to accept every failure, so that only the counts are shown. */
  showVerdict(report: Report, isCaptured = false): void {
    const lines = closingLines(report)
    const verdict = (verdictOf(report) === 'success' ? green : red)(lines.pop())
    const toolchain =
      terminal.columns === undefined || terminal.isQuiet ? '' : renderToolchain(report, terminal.columns)
    terminal.print('')
    if (toolchain) terminal.print(dim(toolchain))
    for (const problem of report.problems) terminal.print(red(terminal.wrapped(printable(problem))))
    for (const line of lines) terminal.print(terminal.wrapped(line))
    if (!isCaptured) terminal.print(bold(verdict))
  }

  private showPlan(plan: CapturePlan, isDryRun: boolean): void {
    const { accepted, refusals } = plan
    const { shown } = this
    terminal.print('')
    for (const { path: file, action } of filesOfPlan(plan))
      terminal.print(`${green(isDryRun ? `would ${action}` : `${action}d`)} ${printableLine(shown(file))}`)
    for (const { test, reason } of refusals)
      terminal.printLabelled('refused', red, printableLine(`${shown(test)}: ${reason}`))
    const outcome = `${isDryRun ? 'Nothing is written. Would capture' : 'Captured'} ${plural(accepted.length, 'test')}`
    const total = `${outcome}${refusals.length > 0 ? `, leaving out ${refusals.length}` : ''}.`
    const text = accepted.length + refusals.length > 0 ? total : 'Nothing to capture.'
    terminal.print(bold(refusals.length === 0 ? green(text) : text))
  }
}

export function filesOfPlan({ accepted }: CapturePlan): CaptureResult['files'] {
  return accepted.flatMap(({ test, changes }) =>
    changes.map(({ file, before, after, entries }) => ({
      path: pathOf(test, file),
      action: entries ? 'update' : before === null ? 'create' : after === null ? 'delete' : 'update'
    }))
  )
}
