// The script of report.html.
import { changesView } from './changes-view.js'
import { element } from './dom.js'
import { heading } from './heading.js'
import { runView } from './run-view.js'
import { applyFilters, currentState, type Filtered, linkTo, NO_FILTERS, type ViewState } from './state.js'
import { testsView, testView } from './tests-view.js'
import { keyHelp, listenForKeys, toolbar, updateToolbar, viewOf } from './toolbar.js'
import { toast } from './widgets.js'

const top = heading()
const main = element('main', { tabindex: '-1' })

/** The list that a test was opened from. Back restores it, with its scroll position and focus. */
let list: { link: string; view: HTMLElement; scroll: number; focus: Element | null } | undefined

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
  const link = linkTo({ test: undefined })
  const hadFocus = main.contains(document.activeElement)
  updateToolbar(state, shown)
  if (list?.view.isConnected) Object.assign(list, { scroll: scrollY, focus: document.activeElement })
  if (state.test === undefined && list?.link === link) {
    main.replaceChildren(list.view)
    if (list.focus instanceof HTMLElement) list.focus.focus({ preventScroll: true })
    scrollTo(0, list.scroll)
    return
  }
  const view = state.test === undefined ? listView(state, shown) : testView(state.test)
  if (state.test === undefined) list = { link, view, scroll: 0, focus: null }
  main.replaceChildren(view)
  scrollTo(0, Math.min(scrollY, top.offsetHeight))
  if (state.group) view.querySelector('.index [aria-current]')?.scrollIntoView({ block: 'nearest', inline: 'nearest' })
  if (hadFocus) main.focus({ preventScroll: true })
}

history.scrollRestoration = 'manual'
document.body.append(top, toolbar, main, keyHelp(), toast)
addEventListener('hashchange', render)
listenForKeys()
render()
