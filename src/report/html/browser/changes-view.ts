import { capitalise, formatCount, plural } from '../../../common/text.js'
import type { PageGroup, PageTest } from '../data.js'
import { changeList } from './change.js'
import { type DomChild, element, lazyDetails, paged, withInlineCode } from './dom.js'
import { testsOf } from './report.js'
import { type FilteredGroup, linkTo, type ViewState } from './state.js'
import { testLink } from './widgets.js'
import { acceptButton, runButton } from './commands.js'
import { idList, markButtons, markIcon } from './review.js'

const GROUPS = { first: 5, step: 10, noun: 'group', scrolls: true }

/** The groups beside their index. If a group is selected, only that one is shown, in full. */
export function changesView(groups: FilteredGroup[], state: ViewState): HTMLElement {
  const chosen = groups.find(({ group }) => group.id === state.group)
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

function index(groups: FilteredGroup[], chosen: FilteredGroup | undefined): HTMLElement {
  const entry = (shown: FilteredGroup | undefined, label: string, tests: PageTest[]): HTMLElement => {
    const href = linkTo({ group: shown?.group.id })
    const link = element('a', {
      class: shown ? 'small' : 'small all',
      href,
      'aria-current': shown === chosen ? 'true' : undefined
    })
    link.append(
      element('span', '', shown && markIcon(shown.group.id), label),
      element('span', 'count', formatCount(new Set(tests).size))
    )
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

function card({ group, tests, changes }: FilteredGroup, isAlone: boolean): HTMLElement {
  const link = element('a', { href: linkTo({ group: group.id }), 'data-stop': '' }, titleOf(group))
  const remarks = remarksOn(group, tests).map((remark) => remark && element('p', 'quiet', remark))
  const title = element(
    'div',
    '',
    element('div', 'title', element('h2', '', link), ' ', element('code', 'quiet', group.id)),
    remarks
  )
  const isAcceptable = group.review.state === 'acceptable'
  const commands = isAcceptable && [runButton(tests), acceptButton(() => [group], 'Copy accept command')]
  const name = (test: PageTest): HTMLElement => element('li', '', testLink(test))
  const names = (): DomChild => paged(element('ul', 'names small'), tests, name, { step: 200, noun: 'test' })
  const members =
    (tests.length > 1 || changes.length === 0) && lazyDetails('members', `List ${plural(tests.length, 'test')}`, names)
  return element(
    'section',
    group.isBroken ? 'card box broken' : 'card box',
    element('header', 'row wrap', title, isAcceptable ? markButtons(group) : runButton(tests)),
    changeList(changes, group.title, isAlone ? undefined : group.examples),
    (members || commands) && element('div', 'card-end wrap', members, commands)
  )
}

/** What a reviewer should know before accepting the group. */
function remarksOn(group: PageGroup, shown: PageTest[]): DomChild[] {
  const { state, reasons, needs, expectsFailedBuild } = group.review
  const all = testsOf(group)
  const refused = all.filter(({ refusal }) => refusal !== undefined).length
  const subject = state === 'refused' ? 'Cannot' : `${refused > 0 ? plural(refused, 'test') : 'Part of it'} cannot`
  const why = reasons.join('; ') || 'the run proposed no new expectation'
  const whole = state === 'acceptable' ? ' Accepting takes them all.' : ''
  return [
    shown.length < all.length &&
      `${formatCount(shown.length)} of its ${plural(all.length, 'test')} match the filters.${whole}`,
    state === 'captured' && 'This run has accepted it.',
    (state === 'refused' || reasons.length > 0) && withInlineCode(`${subject} be accepted: ${why}.`),
    expectsFailedBuild && 'Once this is accepted, a failed build is what is expected.',
    needs.length > 0 && [
      'It shares a file with ',
      idList(needs),
      '. That file is written only if they are accepted too.'
    ],
    group.changesLeftOut > 0 && `${plural(group.changesLeftOut, 'change')} did not fit in this page.`
  ]
}
