import { capitalise, formatDuration } from '../../../common/text.js'
import type { PageTest } from '../data.js'
import { changeList } from './change.js'
import { runButton } from './commands.js'
import { type DomChild, element, externalLink, paged, withInlineCode } from './dom.js'
import { changesIn, fileUrl, isFailed, report, statusWords, testsOf } from './report.js'
import { groupLink, markIcon } from './review.js'
import { linkTo, type ViewState } from './state.js'
import { callout, statusIcon, testLink, testName } from './widgets.js'

export function testsView(tests: PageTest[], { sort }: ViewState): HTMLElement {
  const isByTime = sort === 'time'
  const ordered = isByTime ? tests.toSorted((a, b) => b.durationMs - a.durationMs) : tests
  const href = linkTo({ sort: isByTime ? undefined : 'time' })
  const heading = element('h2', '', isByTime ? 'Slowest first' : 'Failures first')
  const other = element('a', { href }, isByTime ? 'Sort by status' : 'Sort by time')
  const rows = paged(element('ul', 'rows'), ordered, row, { first: 100, step: 200, noun: 'test', scrolls: true })
  return element('section', 'card box', element('header', 'row wrap', heading, other), rows)
}

function row(test: PageTest): HTMLElement {
  const link = testLink(test)
  link.dataset.stop = ''
  const time = hasTime(test) && element('span', 'time quiet', formatDuration(test.durationMs))
  return element('li', '', statusIcon(test.status), link, element('span', 'headline quiet one-line', test.note), time)
}

/** Everything about one test. A folder's name alone leads to its first variant. */
export function testView(name: string): HTMLElement {
  const test = report.tests.find((each) => each.name === name) ?? report.tests.find((each) => each.path === name)
  const back = element('a', { class: 'back', href: linkTo({ test: undefined }) }, '← Back')
  if (!test) return element('div', '', back, callout('note', `This page has no test named ${name}.`))
  const { status, note, refusal } = test
  const changes = changesIn(test).toSorted((a, b) => a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0))
  const facts = [capitalise(statusWords(status)), test.target, hasTime(test) && formatDuration(test.durationMs)]
  const folder = fileUrl(test.path)
  const link = folder && externalLink(folder, 'Its folder')
  const label = element('span', '', testName(test.name))
  const title = [
    element('h2', { class: 'row', tabindex: '-1', 'data-stop': '' }, statusIcon(status), label),
    element('p', 'facts wrap quiet', ...facts.map((fact) => fact && element('span', '', fact)), link)
  ]
  const card = element(
    'section',
    'card box test',
    element('header', 'row wrap', element('div', '', title), runButton([test])),
    changes.length === 0 && note && callout('note', capitalise(note)),
    changes.length === 0 && isFailed(test) && callout('warning', 'Its details did not fit in this page.'),
    refusal !== undefined && callout('warning', 'Cannot be accepted: ', withInlineCode(refusal)),
    changeList(changes),
    groupsOf(test)
  )
  return element('div', '', back, card)
}

function hasTime({ status }: PageTest): boolean {
  return status !== 'skipped' && status !== 'unfinished'
}

/** A test is accepted through its groups, which may hold other tests too. */
function groupsOf(test: PageTest): DomChild {
  const items = report.groups
    .filter((group) => testsOf(group).includes(test))
    .map(({ id, title }) => element('li', '', groupLink(id, [element('code', '', id), ` ${title}`]), ' ', markIcon(id)))
  return items.length > 0 && element('div', 'change small', element('h3', '', 'Its groups'), element('ul', '', items))
}
