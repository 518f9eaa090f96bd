import path from 'node:path'
import { acceptanceOf, type CapturePlan } from '../capture/plan.js'
import { relativePosix } from '../common/paths.js'
import { printable, printableLine } from '../common/printable.js'
import { plural } from '../common/text.js'
import { DEFAULT_CHECK_NAME } from '../model/options.js'
import { conclusionOf, hasFailed, type Report } from '../model/report.js'
import type { Workspace } from '../model/settings.js'
import type { ReportFolder } from '../pipeline/report-folder.js'
import { type Group, groupChanges } from '../report/changes/groups.js'
import type { CaptureStatus } from '../report/markdown/acceptance.js'
import { renderGroup, renderToolchain } from '../report/terminal.js'
import { closingLines } from '../report/verdict.js'
import type { Terminal } from './terminal.js'

/** Prints a report, with paths relative to the working directory. */
export class ReportPrinter {
  constructor(
    readonly terminal: Terminal,
    readonly workspace: Workspace
  ) {}

  readonly shown = (file: string): string => {
    const { root, workingDirectory } = this.workspace
    const relative = relativePosix(workingDirectory, path.join(root, file))
    // Inside a test's folder, its name is clearer than a dot.
    return relative === '.' && this.terminal.columns !== undefined ? `../${path.basename(workingDirectory)}` : relative
  }

  save(
    report: Report,
    folder: ReportFolder,
    plan: CapturePlan,
    state: Pick<CaptureStatus, 'hasPatch' | 'written'>
  ): void {
    const acceptance = { ...acceptanceOf(plan), ...state }
    folder.writeResults(report, DEFAULT_CHECK_NAME)
    folder.writeSummary({ report, groups: groupChanges(report), acceptance, name: DEFAULT_CHECK_NAME, notices: [] })
  }

  showGroup(group: Group, everything: boolean): void {
    const { colours, columns } = this.terminal
    this.terminal.print(`\n${renderGroup(group, { colours, columns, shown: this.shown }, everything).trimEnd()}`)
  }

  showChanges(report: Pick<Report, 'tests'>, everything: boolean): void {
    for (const group of groupChanges(report)) this.showGroup(group, everything)
  }

  showHowToAccept(tests: number, command: string, patch: string | undefined): void {
    if (tests === 0) return
    this.terminal.print(printable(`\nTo accept the changes of ${plural(tests, 'test')}: ${command}`))
    // A terminal is shown one path, that of the page, which lies beside the patch.
    if (patch !== undefined && this.terminal.columns === undefined)
      this.terminal.print(this.terminal.colours.dim(printableLine(`They are also in ${patch}`)))
  }

  showPage(report: Report, folder: ReportFolder): void {
    if (report.tests.some(hasFailed)) this.terminal.print(`\nThe whole report: ${printableLine(folder.page)}`)
  }

  showVerdict(report: Report): void {
    const { terminal } = this
    const { red, green, bold, dim } = terminal.colours
    const lines = closingLines(report)
    const last = bold((conclusionOf(report) === 'success' ? green : red)(lines.pop()))
    const toolchain = terminal.columns === undefined ? '' : renderToolchain(report, terminal.columns)
    terminal.print(
      [
        '',
        ...(toolchain ? [dim(toolchain)] : []),
        ...report.problems.map((problem) => red(terminal.wrapped(printable(problem)))),
        ...lines.map((line) => terminal.wrapped(line)),
        last
      ].join('\n')
    )
  }
}
