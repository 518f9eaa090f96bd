import { capitalise, formatCount, plural } from '../../../common/text.js'
import type { PageGroup, PageTest } from '../data.js'
import { changeView } from './change.js'
import { element, lazyDetails, paged, withInlineCode } from './dom.js'
import { report, testsOf } from './report.js'
import { type FilteredGroup, linkTo, type ViewState } from './state.js'
import { commandButtons, testLink } from './widgets.js'

const CHANGES_PER_PAGE = 50

/** The groups beside their index. If a group is selected, only that one is shown, in full. */
export function changesView(groups: FilteredGroup[], state: ViewState): HTMLElement {
  const chosen = groups.find(({ number }) => String(number) === state.group)
  const cards = paged(element('div', 'cards'), chosen ? [chosen] : groups, (shown) => card(shown, shown === chosen), {
    first: 10,
    step: 10,
    noun: 'group',
    scrolls: true
  })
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
    const link = element('a', { href, 'aria-current': shown === chosen ? 'true' : undefined })
    link.append(element('span', '', label), element('span', 'count', formatCount(foldersIn(tests))))
    // Titles can be alike, so a line of the change tells groups apart.
    const diff = shown?.changes[0]?.diff ?? []
    const line = diff.find((each) => each.startsWith('+')) ?? diff.find((each) => each.startsWith('-'))
    if (line) link.append(element('code', '', line.slice(1, 100)))
    return element('li', shown?.group.isBroken ? 'broken' : '', link)
  }
  const everyTest = groups.flatMap(({ tests }) => tests)
  const list = element('ul', '', entry(undefined, 'All changes', everyTest))
  const entries = paged(
    list,
    groups,
    (shown) => entry(shown, titleOf(shown.group).replace(/ in [\d,]+ tests/, ''), shown.tests),
    {
      first: Math.max(30, chosen ? groups.indexOf(chosen) + 1 : 0),
      step: 100,
      noun: 'group'
    }
  )
  return element('nav', { class: 'index', 'aria-label': 'Groups of changes' }, entries)
}

function card({ number, group, tests, changes }: FilteredGroup, isAlone: boolean): HTMLElement {
  const title = element('a', { href: linkTo({ group: String(number) }), 'data-stop': '' }, titleOf(group))
  const first = isAlone ? CHANGES_PER_PAGE : group.examples
  const names = (): HTMLElement =>
    paged(element('ul', 'names'), tests, (test) => element('li', '', testLink(test)), {
      first: 200,
      step: 500,
      noun: 'test'
    })
  const remarks = remarksOn(group, tests)
  return element(
    'section',
    group.isBroken ? 'card broken' : 'card',
    element(
      'header',
      '',
      element('div', '', element('h2', '', title), remarks && element('p', 'quiet', withInlineCode(remarks))),
      commandButtons(tests)
    ),
    paged(element('div', ''), changes, (change) => changeView(change, group.title), {
      first,
      step: CHANGES_PER_PAGE,
      noun: 'change'
    }),
    (tests.length > 1 || changes.length === 0) && lazyDetails('members', `List ${plural(tests.length, 'test')}`, names)
  )
}

const groupCounts = new Map<PageTest, number>()
for (const test of report.groups.flatMap(testsOf)) groupCounts.set(test, (groupCounts.get(test) ?? 0) + 1)

/** What a reviewer should know before accepting the group. */
function remarksOn(group: PageGroup, tests: PageTest[]): string {
  const [shown, all] = [foldersIn(tests), foldersIn(testsOf(group))]
  const refused = foldersIn(tests.filter(({ refusal }) => refusal !== undefined))
  const [reason = '', ...others] = new Set(tests.flatMap(({ refusal }) => refusal ?? []))
  const why = others.length > 0 || group.title.includes(reason.replace(/^on [^,]+, /, '')) ? '' : `: ${reason}`
  const shared = foldersIn(tests.filter((test) => test.canAccept && (groupCounts.get(test) ?? 0) > 1))
  return [
    shown < all && `${formatCount(shown)} of its ${formatCount(all)} tests match the filters.`,
    refused > 0 && `${refused === shown ? 'Cannot' : `${plural(refused, 'test')} cannot`} be accepted${why}.`,
    shared > 0 && `Accepting also takes the other changes of ${plural(shared, 'test')}.`,
    group.changesLeftOut > 0 && `${plural(group.changesLeftOut, 'change')} did not fit in this page.`
  ]
    .filter(Boolean)
    .join(' ')
}
