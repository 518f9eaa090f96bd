import { printableLine } from '../../common/printable.js'
import { clip, count, plural } from '../../common/wording.js'
import type { Report } from '../../model/report.js'
import { nameOf } from '../../model/target.js'
import { hasFailed } from '../../model/totals.js'
import type { ReportFolder } from '../../pipeline/report-folder.js'
import type { Results } from '../results.js'

const MOST_NAMED = 5

export function showStart({ screen }: Results, reason: string, tests: number): void {
  const words = printableLine(`${reason}: running ${plural(tests, 'test')}`)
  const { columns, colours } = screen
  // Of a long path, the end says most.
  const fitted = (room: number): string => (words.length > room ? `…${words.slice(1 - room)}` : words)
  screen.print(
    `\n${columns === undefined ? words : colours.bold(colours.cyan(`── ${fitted(columns - 5)} `.padEnd(columns - 1, '─')))}`
  )
}

/** Shows the changes of the `latest` run, and then the verdict on the `whole` of what is watched. */
export function showOutcome(results: Results, latest: Report, whole: Report, folder: ReportFolder): void {
  const { screen, shown } = results
  results.showChanges(latest, false)
  const rerun = new Set(latest.tests.map(nameOf))
  const earlier = whole.tests.filter((test) => hasFailed(test) && !rerun.has(nameOf(test)))
  const names = earlier.slice(0, MOST_NAMED).map((test) => printableLine(nameOf({ ...test, path: shown(test.path) })))
  if (earlier.length > MOST_NAMED) names.push(`and ${count(earlier.length - MOST_NAMED)} more`)
  if (names.length > 0) screen.print([screen.colours.red('\nStill failing:'), ...names].join('\n  '))
  results.showPage(whole, folder)
  results.showVerdict(whole)
}

/** For a request that leaves nothing to run, such as a test's removal. */
export function showIdleness(results: Results, reason: string, whole: Report | undefined): void {
  results.screen.print(`\n${printableLine(reason)}: nothing to run.`)
  if (whole) results.showVerdict(whole)
}

export function showKeys({ screen }: Results, can: { rerunFailures: boolean; review: boolean }): void {
  const keys = ['[a]ll', can.rerunFailures && '[f]ailures', can.review && '[r]eview and accept', '[q]uit']
  const line = `Watching for edits. Keys: ${keys.filter(Boolean).join(', ')}`
  screen.print(`\n${screen.colours.dim(clip(line, screen.columns ?? line.length))}`)
}
