import { printableLine } from '../../common/printable.js'
import { formatCount, plural, truncate } from '../../common/text.js'
import { hasFailed, type Report } from '../../model/report.js'
import { nameOf } from '../../model/target.js'
import type { ReportFolder } from '../../pipeline/report-folder.js'
import type { ReportPrinter } from '../printer.js'

const MAX_NAMED = 5

export function showStart({ terminal }: ReportPrinter, reason: string, tests: number): void {
  const words = printableLine(`${reason}: running ${plural(tests, 'test')}`)
  const { columns, colours } = terminal
  // Of a long path, the end says most.
  const fitted = (room: number): string => (words.length > room ? `…${words.slice(1 - room)}` : words)
  terminal.print(
    `\n${columns === undefined ? words : colours.bold(colours.cyan(`── ${fitted(columns - 5)} `.padEnd(columns - 1, '─')))}`
  )
}

/** Shows the changes of the `latest` run, and then the verdict on the `whole` of what is watched. */
export function showResults(printer: ReportPrinter, latest: Report, whole: Report, folder: ReportFolder): void {
  const { terminal, shown } = printer
  printer.showChanges(latest, false)
  const rerun = new Set(latest.tests.map(nameOf))
  const earlier = whole.tests.filter((test) => hasFailed(test) && !rerun.has(nameOf(test)))
  const names = earlier.slice(0, MAX_NAMED).map((test) => printableLine(nameOf({ ...test, path: shown(test.path) })))
  if (earlier.length > MAX_NAMED) names.push(`and ${formatCount(earlier.length - MAX_NAMED)} more`)
  if (names.length > 0) terminal.print([terminal.colours.red('\nStill failing:'), ...names].join('\n  '))
  printer.showPage(whole, folder)
  printer.showVerdict(whole)
}

/** For a request that leaves nothing to run, such as a test's removal. */
export function showNothingToRun(printer: ReportPrinter, reason: string, whole: Report | undefined): void {
  printer.terminal.print(`\n${printableLine(reason)}: nothing to run.`)
  if (whole) printer.showVerdict(whole)
}

export function showKeys({ terminal }: ReportPrinter, can: { rerunFailures: boolean; review: boolean }): void {
  const keys = ['[a]ll', can.rerunFailures && '[f]ailures', can.review && '[r]eview and accept', '[q]uit']
  const line = `Watching for edits. Keys: ${keys.filter(Boolean).join(', ')}`
  terminal.print(`\n${terminal.colours.dim(truncate(line, terminal.columns ?? line.length))}`)
}
