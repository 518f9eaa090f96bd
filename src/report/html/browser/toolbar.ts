import { capitalise, formatCount } from '../../../common/text.js'
import { button, element } from './dom.js'
import { report } from './report.js'
import { currentState, type Filtered, linkTo, NO_SELECTION, replaceState, type ViewState } from './state.js'

const VIEWS = ['changes', 'tests', 'run'] as const
type View = (typeof VIEWS)[number]

export function viewOf({ view }: ViewState): View {
  return VIEWS.find((each) => each === view) ?? (report.groups.length > 0 ? 'changes' : 'tests')
}

/** Applies a filter, and switches to the list of tests if the current view cannot show its matches. */
function filterBy(filter: ViewState): void {
  const state = { ...currentState(), ...filter }
  const hasNoChanges = state.status === 'passed' || state.status === 'skipped'
  replaceState({ ...NO_SELECTION, ...filter, view: hasNoChanges || state.view === 'run' ? 'tests' : state.view })
}

const search = element('input', {
  type: 'search',
  placeholder: 'Search names and changes',
  'aria-label': 'Search'
})
search.addEventListener('input', () => filterBy({ search: search.value }))

function filterSelect(key: 'status' | 'suite' | 'target', all: string, options: [string, string][]): HTMLSelectElement {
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

const filterSelects = {
  status: filterSelect('status', 'Any status', statuses),
  suite: filterSelect('suite', 'Any suite', valuesOf('suite')),
  target: filterSelect('target', 'Any target', valuesOf('target'))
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
  element('div', { class: 'filters', role: 'search' }, search, Object.values(filterSelects)),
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
  sideBySide.hidden = report.groups.length === 0 || (viewOf(state) !== 'changes' && state.test === undefined)
  if (search.value !== (state.search ?? '')) search.value = state.search ?? ''
  for (const key of ['status', 'suite', 'target'] as const) filterSelects[key].value = state[key] ?? ''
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
  const keys = Object.values(KEYS).map(({ label, does }) => element('span', '', element('kbd', '', label), ` ${does}`))
  return element('footer', '', keys)
}
