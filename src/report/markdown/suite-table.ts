import { groupBy, sum } from '../../common/collections.js'
import { formatCount, formatDuration } from '../../common/text.js'
import type { Report, TestResult } from '../../model/report.js'
import { targetOf, TARGETS } from '../../model/target.js'
import { totalsOf } from '../../model/totals.js'
import type { Names } from './names.js'
import type { Detail } from './size-limit.js'
import { table } from './syntax.js'

/** The counts of each suite, and of each of its targets where any is not plain dotnet. */
export function suiteTable({ tests, durationMs }: Report, names: Names, detail: Detail): string {
  if (tests.length === 0) return ''
  const hasTargets = tests.some((test) => (test.target ?? test.builtFor) !== undefined)
  const targetCell = (cell: string): string[] => (hasTargets ? [cell] : [])
  const figures = (members: TestResult[], milliseconds: number): string[] => {
    const { passed, failed, skipped } = totalsOf(members)
    return [...[passed, failed, skipped].map(formatCount), formatDuration(milliseconds)]
  }
  // Tests run side by side, so each row gets its share of the time that passed.
  const workOf = (members: TestResult[]): number => sum(members.map((test) => test.durationMs))
  const scale = durationMs / (workOf(tests) || 1)
  const parts = [...groupBy(tests, (test) => test.suite).values()].flatMap((suite) =>
    [...groupBy(suite, targetOf).values()].sort(
      ([a], [b]) => TARGETS.indexOf(targetOf(a)) - TARGETS.indexOf(targetOf(b))
    )
  )
  const rows = parts.slice(0, detail.items).map((members) => {
    const { failed, passed } = totalsOf(members)
    const icon = failed > 0 ? '❌' : passed > 0 ? '✅' : '➖'
    return [
      `${icon} ${names.plain(members[0].suite)}`,
      ...targetCell(targetOf(members[0])),
      ...figures(members, workOf(members) * scale)
    ]
  })
  const total = ['Total', ...targetCell('all'), ...figures(tests, durationMs)].map((cell) => `**${cell}**`)
  return table(
    ['Suite', ...targetCell('Target'), 'Passed', 'Failed', 'Skipped', 'Time'],
    [':--', ...targetCell(':--'), '--:', '--:', '--:', '--:'],
    [...rows, ...(parts.length > 1 ? [total] : [])]
  )
}
