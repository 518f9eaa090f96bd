import { groupBy, sum } from '../common/collections.js'
import { relativePosix } from '../common/paths.js'
import { formatCount, plural } from '../common/text.js'
import type { ToolInfo } from '../model/report.js'
import type { Settings } from '../model/settings.js'
import type { Timings } from '../model/timings.js'
import { type Case, nameOfCase } from './case.js'

/**
 * Gives each case its folder's time as its weight, which deals shards and orders tests.
 * A case with no timing is taken to be as slow, for its weight, as the others are on average.
 */
export function weighByTimings(cases: Case[], timings: Timings): Case[] {
  const known = knownAmong(cases, timings)
  if (known.length === 0) return cases
  const timingOf = (testCase: Case): number | undefined => timings.get(nameOfCase(testCase))
  const perWeight = sum(known.map((each) => timingOf(each) ?? 0)) / sum(known.map(({ weight }) => weight))
  const estimate = (testCase: Case): number => timingOf(testCase) ?? Math.ceil(testCase.weight * perWeight)
  const folders = groupBy(cases, ({ path }) => path)
  return cases.map((testCase) => ({ ...testCase, weight: sum((folders.get(testCase.path) ?? []).map(estimate)) }))
}

/** The report's row, which shows a mistyped name or a file that is out of date. */
export function describeTimings(cases: Case[], timings: Timings, { timingsFile, root }: Settings): ToolInfo[] {
  if (timingsFile === undefined) return []
  const reason =
    timings.size > 0
      ? `has ${formatCount(knownAmong(cases, timings).length)} of ${plural(cases.length, 'test')}`
      : 'is missing or holds no test, so tests go by their weight'
  return [{ name: 'Timings', value: relativePosix(root, timingsFile), reason }]
}

function knownAmong(cases: Case[], timings: Timings): Case[] {
  return cases.filter((testCase) => timings.has(nameOfCase(testCase)))
}
