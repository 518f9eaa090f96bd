import { capitalise, formatCount } from '../../../common/text.js'
import { type Address, currentAddress, linkTo, NO_SELECTION, refine } from './address.js'
import { button, element } from './dom.js'
import type { Shown } from './filter.js'
import { report } from './report.js'

const VIEWS = ['changes', 'tests', 'run'] as const
export type View = (typeof VIEWS)[number]

export function viewOf({ view }: Address): View {
  return VIEWS.find((each) => each === view) ?? (report.groups.length > 0 ? 'changes' : 'tests')
}

/** A filter leads to a list that it can narrow. */
function filterBy(filter: Address): void {
  const address = { ...currentAddress(), ...filter }
  const hasNoChanges = address.status === 'passed' || address.status === 'skipped'
  refine({ ...NO_SELECTION, ...filter, view: hasNoChanges || address.view === 'run' ? 'tests' : address.view })
}

export const search = element('input', {
  type: 'search',
  placeholder: 'Search names and changes',
  'aria-label': 'Search'
})
search.addEventListener('input', () => filterBy({ search: search.value }))

function choice(key: 'status' | 'suite' | 'target', all: string, options: [string, string][]): HTMLSelectElement {
  const listed = [['', all], ...options].map(([value, label]) => element('option', { value }, label))
  const select = element('select', { name: key, 'aria-label': capitalise(key) }, listed)
  select.hidden = options.length < 2
  select.addEventListener('change', () => filterBy({ [key]: select.value }))
  return select
}

function valuesOf(key: 'suite' | 'target'): [string, string][] {
  return [...new Set(report.tests.map((test) => test[key]))].sort().map((value) => [value, value])
}

const statuses = Object.entries(report.totals)
  .filter(([, amount]) => amount > 0)
  .map(([status, amount]): [string, string] => [status, `${capitalise(status)} (${formatCount(amount)})`])

const choices = {
  status: choice('status', 'Any status', statuses),
  suite: choice('suite', 'Any suite', valuesOf('suite')),
  target: choice('target', 'Any target', valuesOf('target'))
}

const sideBySide = button({ class: 'layout', 'aria-pressed': 'false' }, 'Side by side', () =>
  sideBySide.setAttribute('aria-pressed', String(document.body.classList.toggle('side-by-side')))
)

const tabs = VIEWS.map((view) => {
  const amount = element('span', 'count')
  return { view, amount, link: element('a', '', capitalise(view), amount) }
})

export const toolbar = element(
  'div',
  'toolbar',
  element(
    'nav',
    { class: 'tabs', 'aria-label': 'Views' },
    tabs.map(({ link }) => link)
  ),
  element('div', { class: 'filters', role: 'search' }, search, Object.values(choices)),
  sideBySide
)

/** The controls are updated and never replaced, so that they keep the focus. */
export function updateToolbar(address: Address, shown: Shown): void {
  const amounts = { changes: formatCount(shown.groups.length), tests: formatCount(shown.tests.length), run: '' }
  for (const { view, amount, link } of tabs) {
    link.href = linkTo({ ...NO_SELECTION, view })
    link.ariaCurrent = view === viewOf(address) ? 'page' : null
    amount.textContent = amounts[view]
  }
  sideBySide.hidden = report.groups.length === 0 || (viewOf(address) !== 'changes' && address.test === undefined)
  if (search.value !== (address.search ?? '')) search.value = address.search ?? ''
  for (const key of ['status', 'suite', 'target'] as const) choices[key].value = address[key] ?? ''
}
