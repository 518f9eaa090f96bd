import { formatCount, formatDuration } from '../../../common/text.js'
import { type DomChild, element, paged } from './dom.js'
import { isFailed, report } from './report.js'
import { linkTo, NO_FILTERS } from './state.js'

/** The suites, and the tools that ran them. */
export function runView(): HTMLElement {
  const suiteRows = [...Map.groupBy(report.tests, (test) => test.suite)].map(([suite, tests]) => [
    element('a', { href: linkTo({ ...NO_FILTERS, view: 'tests', suite }), 'data-stop': '' }, suite),
    formatCount(tests.filter(isFailed).length),
    formatCount(tests.filter(({ status }) => status === 'passed').length),
    formatCount(tests.filter(({ status }) => status === 'skipped').length),
    formatDuration(tests.reduce((total, test) => total + test.durationMs, 0))
  ])
  const suites = table('figures', ['Suite', 'Failed', 'Passed', 'Skipped', 'Test time'], suiteRows)
  const toolRows = report.toolchain.map(({ name, value, reason }) => [name, value, reason])
  return element('div', 'cards stack', suites, table('', ['Tool', 'Used', 'Why'], toolRows))
}

function table(className: string, headings: string[], rows: DomChild[][]): DomChild {
  const row = (tag: 'th' | 'td', cells: DomChild[]): HTMLElement =>
    element('tr', '', ...cells.map((cell) => element(tag, '', cell)))
  const node = element('table', className, row('th', headings))
  const filled = paged(node, rows, (cells) => row('td', cells), { step: 200, noun: 'row' })
  return rows.length > 0 && element('section', 'card box', filled)
}
