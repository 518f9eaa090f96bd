import { planCapture } from '../../report/capture-plan.js'
import { printableLine } from '../../common/printable.js'
import { formatCount, truncate } from '../../common/text.js'
import { hasFailed, type Report } from '../../model/report.js'
import { nameOf } from '../../model/target.js'
import { groupChanges } from '../../report/changes/groups.js'
import type { Reporter } from '../reporter.js'
import { colours, terminal } from '../terminal.js'
import type { WatchedSuite } from './suite.js'

const MAX_FAILURES_NAMED = 5

export function showHeading(words: string): void {
  const { columns } = terminal
  // Words that are too long lose their start, since the end of a path tells the most.
  const fitted = (width: number): string => (words.length > width ? `…${words.slice(1 - width)}` : words)
  if (columns === undefined) terminal.print(`\n${words}`)
  else terminal.print(`\n${colours.bold(colours.cyan(`── ${fitted(columns - 5)} `.padEnd(columns - 1, '─')))}`)
}

/** Shows the changes of the tests that were just `rerun`, the names of the other failures, and the verdict on all. */
export function showResults(reporter: Reporter, whole: Report, rerun: Set<string>): void {
  reporter.showGroups(groupChanges({ ...whole, tests: whole.tests.filter(({ path }) => rerun.has(path)) }), false)
  const earlier = whole.tests.filter((test) => hasFailed(test) && !rerun.has(test.path))
  const names = earlier.slice(0, MAX_FAILURES_NAMED).map((test) => nameOf({ ...test, path: reporter.shown(test.path) }))
  if (earlier.length > names.length) names.push(`and ${formatCount(earlier.length - names.length)} more`)
  if (names.length > 0) terminal.print([colours.red('\nStill failing:'), ...names.map(printableLine)].join('\n  '))
  reporter.showPage(whole)
  reporter.showVerdict(whole)
}

export function showKeys(suite: WatchedSuite): void {
  const report = suite.report()
  const canRerun = suite.failedOrPending().length > 0
  const canReview = report !== undefined && planCapture(report, false).accepted.length > 0
  const keys = ['[a]ll', canRerun && '[f]ailures', canReview && '[r]eview and accept', '[q]uit']
  const line = `Watching for edits. Keys: ${keys.filter(Boolean).join(', ')}`
  terminal.print(`\n${colours.dim(truncate(line, terminal.columns ?? line.length))}`)
}
