// The script of report.html.
import { changesView } from './changes-view.js'
import { element } from './dom.js'
import { heading } from './heading.js'
import { keyHelp, listenForKeys } from './keys.js'
import { keepMarksInStep, showMarks } from './marks.js'
import { reviewBar } from './review.js'
import { runView } from './run-view.js'
import { applyFilters, currentState, type Filtered, linkTo, NO_FILTERS, updateLinks, type ViewState } from './state.js'
import { testsView, testView } from './tests-view.js'
import { toolbar, updateToolbar, viewOf } from './toolbar.js'
import { toast } from './widgets.js'

const top = heading()
const main = element('main', { tabindex: '-1' })

/** A view that has been shown, and the reader's place in it. */
interface Visit {
  view: HTMLElement
  scroll: number
  focus: Element | null
}

const MAX_VISITS = 8
/** The latest views, by their address. Going back to one restores it as it was left. */
const visits = new Map<string, Visit>()
let current: Visit | undefined
let indexScroll = { left: 0, top: 0 }

function listView(state: ViewState, shown: Filtered): HTMLElement {
  const view = viewOf(state)
  if (view === 'run') return runView()
  if (view === 'changes' && shown.groups.length > 0) return changesView(shown.groups, state)
  if (view === 'tests' && shown.tests.length > 0) return testsView(shown.tests, state)
  if (linkTo(NO_FILTERS) === linkTo({})) return element('p', 'empty quiet', `There are no ${view}.`)
  const way =
    shown.tests.length > 0
      ? element('a', { href: linkTo({ view: 'tests' }) }, 'Show the tests that do')
      : element('a', { href: linkTo(NO_FILTERS) }, 'Clear the filters')
  return element('p', 'empty quiet', `No ${view} match. `, way)
}

function render(): void {
  const state = currentState()
  const shown = applyFilters(state)
  const address = linkTo({ layout: undefined })
  updateToolbar(state, shown)
  if (!current || visits.get(address) !== current) {
    show(address, () => (state.test === undefined ? listView(state, shown) : testView(state.test)))
  }
  updateLinks()
}

function show(address: string, makeView: () => HTMLElement): void {
  const hadFocus = main.contains(document.activeElement)
  // An element forgets how far it was scrolled when it leaves the document.
  const index = main.querySelector('.index')
  if (index) indexScroll = { left: index.scrollLeft, top: index.scrollTop }
  if (current) Object.assign(current, { scroll: scrollY, focus: hadFocus ? document.activeElement : null })
  const scroll = current ? Math.min(scrollY, top.offsetHeight) : 0
  current = visits.get(address) ?? { view: makeView(), scroll, focus: null }
  visits.delete(address)
  visits.set(address, current)
  for (const oldest of [...visits.keys()].slice(0, -MAX_VISITS)) visits.delete(oldest)

  main.replaceChildren(current.view)
  showMarks()
  main.querySelector('.index')?.scrollTo(indexScroll)
  main.querySelector('.index [aria-current]:not(.all)')?.scrollIntoView({ block: 'nearest', inline: 'nearest' })
  const focus = current.focus instanceof HTMLElement ? current.focus : main
  if (hadFocus || (focus !== main && document.activeElement === document.body)) focus.focus({ preventScroll: true })
  scrollTo(0, current.scroll)
}

history.scrollRestoration = 'manual'
document.body.append(top, toolbar, main, keyHelp(), reviewBar() ?? '', toast)
addEventListener('hashchange', render)
keepMarksInStep()
listenForKeys()
render()
