import { formatCount, formatDuration } from '../../../common/text.js'
import type { Status } from '../data.js'
import { type DomChild, element, paged } from './dom.js'
import { report } from './report.js'
import { linkTo, NO_FILTERS } from './state.js'

type SuiteTotals = Record<Status | 'durationMs', number>

/** The suites, and the tools that ran them. */
export function runView(): HTMLElement {
  const suites = new Map<string, SuiteTotals>()
  for (const { suite, status, durationMs } of report.tests) {
    const totals = suites.get(suite) ?? { failed: 0, flaky: 0, passed: 0, skipped: 0, durationMs: 0 }
    totals[status]++
    totals.durationMs += durationMs
    suites.set(suite, totals)
  }
  const suiteRows = [...suites].map(([suite, { failed, flaky, passed, skipped, durationMs }]) => [
    element('a', { href: linkTo({ ...NO_FILTERS, view: 'tests', suite }), 'data-stop': '' }, suite),
    ...[failed + flaky, passed, skipped].map(formatCount),
    formatDuration(durationMs)
  ])
  const toolRows = report.toolchain.map(({ name, value, reason }) => [name, value, reason])
  return element(
    'div',
    'cards',
    table('figures', ['Suite', 'Failed', 'Passed', 'Skipped', 'Test time'], suiteRows),
    table('', ['Tool', 'Used', 'Why'], toolRows)
  )
}

function table(className: string, headings: string[], rows: DomChild[][]): DomChild {
  const row = (cell: 'th' | 'td', cells: DomChild[]): HTMLElement =>
    element(
      'tr',
      '',
      cells.map((each) => element(cell, '', each))
    )
  const node = element('table', className, row('th', headings))
  const filled = paged(node, rows, (cells) => row('td', cells), { first: 200, step: 200, noun: 'row' })
  return rows.length > 0 && element('section', 'card', filled)
}
