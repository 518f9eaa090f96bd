import path from 'node:path'
import { acceptanceOf, type CapturePlan } from '../capture/plan.js'
import { relativePosix } from '../common/paths.js'
import { printable, printableLine } from '../common/printable.js'
import { plural } from '../common/wording.js'
import type { Report } from '../model/report.js'
import type { Place } from '../model/settings.js'
import { conclusionOf, hasFailed } from '../model/totals.js'
import type { ReportFolder } from '../pipeline/report-folder.js'
import { type Group, groupChanges } from '../report/changes/groups.js'
import { DEFAULT_NAME } from '../report/markdown/summary.js'
import type { Acceptance } from '../report/markdown/acceptance.js'
import { renderGroup, renderToolchain } from '../report/terminal.js'
import { closingLines } from '../report/verdict.js'
import type { Screen } from './screen.js'

/** Puts a report before the user, with paths as they would type them. */
export class Results {
  constructor(
    readonly screen: Screen,
    readonly place: Place
  ) {}

  readonly shown = (file: string): string => {
    const { root, workingDirectory } = this.place
    const relative = relativePosix(workingDirectory, path.join(root, file))
    // To a person who stands in a test, a dot does not read as its name.
    return relative === '.' && this.screen.columns !== undefined ? `../${path.basename(workingDirectory)}` : relative
  }

  save(report: Report, folder: ReportFolder, plan: CapturePlan, state: Pick<Acceptance, 'hasPatch' | 'written'>): void {
    const acceptance = { ...acceptanceOf(plan), ...state }
    folder.writeResults(report, DEFAULT_NAME)
    folder.writeSummary({ report, groups: groupChanges(report), acceptance, name: DEFAULT_NAME, notices: [] })
  }

  showGroup(group: Group, everything: boolean): void {
    const { colours, columns } = this.screen
    this.screen.print(`\n${renderGroup(group, { colours, columns, shown: this.shown }, everything).trimEnd()}`)
  }

  showChanges(report: Pick<Report, 'tests'>, everything: boolean): void {
    for (const group of groupChanges(report)) this.showGroup(group, everything)
  }

  showHowToAccept(tests: number, command: string, patch: string | undefined): void {
    if (tests === 0) return
    this.screen.print(printable(`\nTo accept the changes of ${plural(tests, 'test')}: ${command}`))
    // A terminal is shown one path, that of the page, which lies beside the patch.
    if (patch !== undefined && this.screen.columns === undefined)
      this.screen.print(this.screen.colours.dim(printableLine(`They are also in ${patch}`)))
  }

  showPage(report: Report, folder: ReportFolder): void {
    if (report.tests.some(hasFailed)) this.screen.print(`\nThe whole report: ${printableLine(folder.page)}`)
  }

  showVerdict(report: Report): void {
    const { screen } = this
    const { red, green, bold, dim } = screen.colours
    const lines = closingLines(report)
    const last = bold((conclusionOf(report) === 'success' ? green : red)(lines.pop()))
    const toolchain = screen.columns === undefined ? '' : renderToolchain(report, screen.columns)
    screen.print(
      [
        '',
        ...(toolchain ? [dim(toolchain)] : []),
        ...report.problems.map((problem) => red(screen.wrapped(printable(problem)))),
        ...lines.map((line) => screen.wrapped(line)),
        last
      ].join('\n')
    )
  }
}
