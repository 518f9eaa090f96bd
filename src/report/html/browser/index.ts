// The script of report.html.
import { type Address, currentAddress, linkTo, NO_FILTERS } from './address.js'
import { changesView } from './changes-view.js'
import { toast } from './copy.js'
import { element } from './dom.js'
import { filtered, type Shown } from './filter.js'
import { heading } from './heading.js'
import { keyHelp, listenForKeys } from './keys.js'
import { runView } from './run-view.js'
import { testsView, testView } from './tests-view.js'
import { toolbar, updateToolbar, viewOf } from './toolbar.js'

const top = heading()
const main = element('main', { tabindex: '-1' })

/** The list that a test was opened from, so that Back finds it as it was left. */
let list: { link: string; view: HTMLElement; scroll: number; focus: Element | null } | undefined

function listView(address: Address, shown: Shown): HTMLElement {
  const view = viewOf(address)
  if (view === 'run') return runView()
  if (view === 'changes' && shown.groups.length > 0) return changesView(shown.groups, address)
  if (view === 'tests' && shown.tests.length > 0) return testsView(shown.tests, address)
  if (linkTo(NO_FILTERS) === linkTo({})) return element('p', 'empty', `There are no ${view}.`)
  const way =
    shown.tests.length > 0
      ? element('a', { href: linkTo({ view: 'tests' }) }, 'Show the tests that do')
      : element('a', { href: linkTo(NO_FILTERS) }, 'Clear the filters')
  return element('p', 'empty', `No ${view} match. `, way)
}

function render(): void {
  const address = currentAddress()
  const shown = filtered(address)
  const link = linkTo({ test: undefined })
  const hadFocus = main.contains(document.activeElement)
  updateToolbar(address, shown)
  if (list?.view.isConnected) Object.assign(list, { scroll: scrollY, focus: document.activeElement })
  if (address.test === undefined && list?.link === link) {
    main.replaceChildren(list.view)
    if (list.focus instanceof HTMLElement) list.focus.focus({ preventScroll: true })
    scrollTo(0, list.scroll)
    return
  }
  const view = address.test === undefined ? listView(address, shown) : testView(address.test)
  if (address.test === undefined) list = { link, view, scroll: 0, focus: null }
  main.replaceChildren(view)
  scrollTo(0, Math.min(scrollY, top.offsetHeight))
  if (address.group)
    view.querySelector('.index [aria-current]')?.scrollIntoView({ block: 'nearest', inline: 'nearest' })
  if (hadFocus) main.focus({ preventScroll: true })
}

history.scrollRestoration = 'manual'
document.body.append(top, toolbar, main, keyHelp(), toast)
addEventListener('hashchange', render)
listenForKeys()
render()
