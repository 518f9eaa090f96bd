import { capitalise, formatCount } from '../../../common/text.js'
import { button, element } from './dom.js'
import { report, totals } from './report.js'
import { currentState, type Filtered, FILTERS, linkTo, NO_SELECTION, type ViewState } from './state.js'

const VIEWS = ['changes', 'tests', 'run'] as const
type View = (typeof VIEWS)[number]

export function viewOf({ view }: ViewState): View {
  return VIEWS.find((each) => each === view) ?? (report.groups.length > 0 ? 'changes' : 'tests')
}

/** Applies a filter, and switches to the list of tests if the current view cannot show its matches. */
function filterBy(filter: ViewState): void {
  const state = { ...currentState(), ...filter }
  const hasNoChanges = state.status === 'passed' || state.status === 'skipped'
  const view = hasNoChanges || state.view === 'run' ? 'tests' : state.view
  location.replace(linkTo({ ...NO_SELECTION, ...filter, view }))
}

const search = element('input', { class: 'control', type: 'search', 'aria-label': 'Search' })
search.placeholder = 'Search names and changes'
search.addEventListener('input', () => filterBy({ search: search.value }))

function optionsOf(key: (typeof FILTERS)[number]): HTMLOptionElement[] {
  if (key === 'status')
    return totals.map(([status, amount]) => new Option(`${capitalise(status)} (${formatCount(amount)})`, status))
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

const sideBySide = button('layout', 'Side by side', () => {
  sideBySide.ariaPressed = String(document.body.classList.toggle('side-by-side'))
})
sideBySide.ariaPressed = 'false'

const tabs = VIEWS.map((view) => {
  const amount = element('span', 'count')
  return { view, amount, link: element('a', 'row quiet', capitalise(view), amount) }
})

const views = element('nav', { class: 'tabs row', 'aria-label': 'Views' }, ...tabs.map(({ link }) => link))
const filters = element('div', { class: 'filters row', role: 'search' }, search, ...selects.map(({ select }) => select))
export const toolbar = element('div', 'toolbar row', views, filters, sideBySide)

/** The controls are updated and never replaced, so that they keep the focus. */
export function updateToolbar(state: ViewState, shown: Filtered): void {
  const amounts = { changes: formatCount(shown.groups.length), tests: formatCount(shown.tests.length), run: '' }
  for (const { view, amount, link } of tabs) {
    link.href = linkTo({ ...NO_SELECTION, view })
    link.ariaCurrent = view === viewOf(state) ? 'page' : null
    amount.textContent = amounts[view]
  }
  sideBySide.hidden = report.groups.length === 0 || (viewOf(state) !== 'changes' && state.test === undefined)
  if (search.value !== (state.search ?? '')) search.value = state.search ?? ''
  for (const { key, select } of selects) select.value = state[key] ?? ''
}

const KEYS: Record<string, { label: string; does: string; act: () => void }> = {
  '/': { label: '/', does: 'search', act: () => search.select() },
  j: { label: 'j', does: 'next', act: () => move(1) },
  k: { label: 'k', does: 'previous', act: () => move(-1) },
  Escape: { label: 'Esc', does: 'back', act: back }
}

/** Moves the focus from one group or test to the next. */
function move(step: 1 | -1): void {
  const stops = [...document.querySelectorAll<HTMLElement>('[data-stop]')]
  const from = document.activeElement ?? document.body
  const direction = step > 0 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING
  const next = stops.filter((stop) => from.compareDocumentPosition(stop) & direction).at(step > 0 ? 0 : -1)
  next?.focus({ preventScroll: true })
  next?.scrollIntoView({ block: next.closest('li') ? 'nearest' : 'start' })
}

function back(): void {
  const { test, group } = currentState()
  if (test ?? group) location.hash = linkTo(test ? { test: undefined } : { group: undefined })
}

export function listenForKeys(): void {
  addEventListener('keydown', (event) => {
    if (event.target === search && event.key === 'Enter') move(1)
    const isTyping = event.target instanceof Element && event.target.closest('[type=search], select, dialog')
    const key = KEYS[event.key]
    if (!key || isTyping || event.ctrlKey || event.metaKey || event.altKey) return
    event.preventDefault()
    key.act()
  })
}

export function keyHelp(): HTMLElement {
  const keys = Object.values(KEYS).map(({ label, does }) =>
    element('span', '', element('kbd', 'box', label), ` ${does}`)
  )
  return element('footer', 'row quiet', keys)
}
