import { capitalise, formatCount } from '../../../common/text.js'
import { button, element } from './dom.js'
import { report, statusWords, totals } from './report.js'
import { currentState, type Filtered, FILTERS, linkTo, NO_SELECTION, type ViewState } from './state.js'

const VIEWS = ['changes', 'tests', 'run'] as const
type View = (typeof VIEWS)[number]

export function viewOf({ view }: ViewState): View {
  return VIEWS.find((each) => each === view) ?? (report.groups.length > 0 ? 'changes' : 'tests')
}

/** Applies a filter, and switches to the list of tests if the current view cannot show its matches. */
function filterBy(filter: ViewState): void {
  const state = { ...currentState(), ...filter }
  const hasNoChanges = state.status !== undefined && !['', 'failed', 'flaky'].includes(state.status)
  const view = hasNoChanges || state.view === 'run' ? 'tests' : state.view
  location.replace(linkTo({ ...NO_SELECTION, ...filter, view }))
}

export const search = element('input', { class: 'control', type: 'search', 'aria-label': 'Search' })
search.placeholder = 'Search names and changes'
search.addEventListener('input', () => filterBy({ search: search.value }))

function optionsOf(key: (typeof FILTERS)[number]): HTMLOptionElement[] {
  if (key === 'status')
    return totals.map(
      ([status, amount]) => new Option(`${capitalise(statusWords(status))} (${formatCount(amount)})`, status)
    )
  return [...new Set(report.tests.map((test) => test[key]))].sort().map((value) => new Option(value, value))
}

const selects = FILTERS.map((key) => {
  const options = optionsOf(key)
  const select = element('select', 'control', new Option(`Any ${key}`, ''), options)
  select.ariaLabel = capitalise(key)
  select.hidden = options.length < 2
  select.addEventListener('change', () => filterBy({ [key]: select.value }))
  return { key, select }
})

const sideBySide = button('layout', 'Side by side', () =>
  location.replace(linkTo({ layout: currentState().layout ? undefined : 'side-by-side' }))
)

const tabs = VIEWS.map((view) => {
  const amount = element('span', 'count')
  return { view, amount, link: element('a', 'row quiet', capitalise(view), amount) }
})

const views = element('nav', { class: 'tabs row', 'aria-label': 'Views' }, ...tabs.map(({ link }) => link))
const filters = element('div', { class: 'filters row', role: 'search' }, search, ...selects.map(({ select }) => select))
export const toolbar = element(
  'section',
  { class: 'toolbar row', 'aria-label': 'Views and filters' },
  views,
  filters,
  sideBySide
)

/** The controls are updated and never replaced, so that they keep the focus. */
export function updateToolbar(state: ViewState, shown: Filtered): void {
  const amounts = { changes: formatCount(shown.groups.length), tests: formatCount(shown.tests.length), run: '' }
  for (const { view, amount, link } of tabs) {
    link.href = linkTo({ ...NO_SELECTION, view })
    link.ariaCurrent = view === viewOf(state) ? 'page' : null
    amount.textContent = amounts[view]
  }
  sideBySide.ariaPressed = String(document.body.classList.toggle('side-by-side', state.layout !== undefined))
  sideBySide.hidden = report.groups.length === 0 || (viewOf(state) !== 'changes' && state.test === undefined)
  if (search.value !== (state.search ?? '')) search.value = state.search ?? ''
  for (const { key, select } of selects) select.value = state[key] ?? ''
}
