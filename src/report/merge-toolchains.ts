import { groupBy, sum } from '../common/collections.js'
import { formatCount, plural } from '../common/text.js'
import type { ToolInfo } from '../model/report.js'

/** The rows whose value is a count, and whose reason has one in each clause. */
const COUNTING_ROWS = ['Cold builds', 'Served passes', 'Tuned passes']
const COUNT = /\d[\d,]*/

/** The rows of all shards. Those that count are added up, and each other one is kept once. */
export function mergeToolchains(rows: ToolInfo[]): ToolInfo[] {
  const counts = ({ name }: ToolInfo): boolean => COUNTING_ROWS.includes(name)
  const keyOf = (row: ToolInfo): string =>
    counts(row) ? row.name : JSON.stringify([row.name, row.value, row.identity])
  return [...groupBy(rows, keyOf).values()].map((alike) => (counts(alike[0]) ? addRows(alike) : alike[0]))
}

function addRows(rows: [ToolInfo, ...ToolInfo[]]): ToolInfo {
  const { name } = rows[0]
  const clauses = rows.flatMap(({ reason }) => reason.split('; '))
  const totals = [...groupBy(clauses, (clause) => withCount(clause, 0)).values()].map((alike) =>
    withCount(alike[0], sum(alike.map(countIn)))
  )
  if (name === 'Cold builds') totals.sort((a, b) => countIn(b) - countIn(a))
  return { name, value: formatCount(sum(rows.map(({ value }) => countIn(value)))), reason: totals.join('; ') }
}

function countIn(text: string): number {
  return Number(COUNT.exec(text)?.[0].replaceAll(',', '') ?? 0)
}

function withCount(clause: string, count: number): string {
  return /^on \S+ servers?$/.test(clause) ? `on ${plural(count, 'server')}` : clause.replace(COUNT, formatCount(count))
}
