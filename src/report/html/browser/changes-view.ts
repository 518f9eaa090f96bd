import { capitalise, formatCount, plural } from '../../../common/text.js'
import type { PageGroup, PageTest } from '../data.js'
import { changeList } from './change.js'
import { type DomChild, element, lazyDetails, paged, withInlineCode } from './dom.js'
import { report, testsOf } from './report.js'
import { type FilteredGroup, linkTo, type ViewState } from './state.js'
import { commandButtons, testLink } from './widgets.js'

const GROUPS = { step: 10, noun: 'group', scrolls: true }

/** The groups beside their index. If a group is selected, only that one is shown, in full. */
export function changesView(groups: FilteredGroup[], state: ViewState): HTMLElement {
  const chosen = groups.find(({ number }) => String(number) === state.group)
  const render = (shown: FilteredGroup): HTMLElement => card(shown, shown === chosen)
  const cards = paged(element('div', 'cards stack'), chosen ? [chosen] : groups, render, GROUPS)
  return element('div', 'changes', groups.length > 1 && index(groups, chosen), cards)
}

function titleOf(group: PageGroup): string {
  const [only, ...others] = new Set(testsOf(group).map(({ path }) => path))
  return only !== undefined && others.length === 0
    ? `${only.replace(/.*\//, '')}: ${group.title}`
    : capitalise(group.title)
}

function foldersIn(tests: PageTest[]): number {
  return new Set(tests.map(({ path }) => path)).size
}

function index(groups: FilteredGroup[], chosen: FilteredGroup | undefined): HTMLElement {
  const entry = (shown: FilteredGroup | undefined, label: string, tests: PageTest[]): HTMLElement => {
    const href = linkTo({ group: shown?.number.toString() })
    const link = element('a', { class: 'small', href, 'aria-current': shown === chosen ? 'true' : undefined })
    link.append(element('span', '', label), element('span', 'count', formatCount(foldersIn(tests))))
    // Titles can be alike, so a line of the change tells groups apart.
    const diff = shown?.changes[0]?.diff ?? []
    const line = diff.find((each) => each.startsWith('+')) ?? diff.find((each) => each.startsWith('-'))
    if (line) link.append(element('code', 'quiet one-line', line.slice(1, 100)))
    return element('li', shown?.group.isBroken ? 'broken' : '', link)
  }
  const everyTest = groups.flatMap(({ tests }) => tests)
  const list = element('ul', '', entry(undefined, 'All changes', everyTest))
  const render = (shown: FilteredGroup): HTMLElement =>
    entry(shown, titleOf(shown.group).replace(/ in [\d,]+ tests/, ''), shown.tests)
  const first = Math.max(30, chosen ? groups.indexOf(chosen) + 1 : 0)
  const entries = paged(list, groups, render, { first, step: 100, noun: 'group' })
  return element('nav', { class: 'index', 'aria-label': 'Groups of changes' }, entries)
}

function card({ number, group, tests, changes }: FilteredGroup, isAlone: boolean): HTMLElement {
  const link = element('a', { href: linkTo({ group: String(number) }), 'data-stop': '' }, titleOf(group))
  const remarks = remarksOn(group, tests)
  const title = element('div', '', element('h2', '', link), remarks && element('p', 'quiet', withInlineCode(remarks)))
  const name = (test: PageTest): HTMLElement => element('li', '', testLink(test))
  const names = (): DomChild => paged(element('ul', 'names small'), tests, name, { step: 200, noun: 'test' })
  return element(
    'section',
    group.isBroken ? 'card box broken' : 'card box',
    element('header', 'row wrap', title, commandButtons(tests)),
    changeList(changes, group.title, isAlone ? undefined : group.examples),
    (tests.length > 1 || changes.length === 0) && lazyDetails('members', `List ${plural(tests.length, 'test')}`, names)
  )
}

const groupsByTest = Map.groupBy(report.groups.flatMap(testsOf), (test) => test)

/** What a reviewer should know before accepting the group. */
function remarksOn(group: PageGroup, tests: PageTest[]): string {
  const [shown, all] = [foldersIn(tests), foldersIn(testsOf(group))]
  const refused = foldersIn(tests.filter(({ refusal }) => refusal !== undefined))
  const [reason = '', ...others] = new Set(tests.flatMap(({ refusal }) => refusal ?? []))
  const why = others.length > 0 || group.title.includes(reason.replace(/^on [^,]+, /, '')) ? '' : `: ${reason}`
  const shared = foldersIn(tests.filter((test) => test.canAccept && groupsByTest.get(test)?.length !== 1))
  return [
    shown < all && `${formatCount(shown)} of its ${formatCount(all)} tests match the filters.`,
    refused > 0 && `${refused === shown ? 'Cannot' : `${plural(refused, 'test')} cannot`} be accepted${why}.`,
    shared > 0 && `Accepting also takes the other changes of ${plural(shared, 'test')}.`,
    group.changesLeftOut > 0 && `${plural(group.changesLeftOut, 'change')} did not fit in this page.`
  ]
    .filter(Boolean)
    .join(' ')
}
