import { groupBy, unique } from '../../common/collections.js'
import { formatCount, listOf, plural } from '../../common/text.js'
import { abridgedDiffOf, casesIn, type Change } from '../changes/change.js'
import { examplesOf, type Group } from '../changes/groups.js'
import { boundedList, type DetailLevel } from './size-limit.js'
import { blocks, code, fenced, folded, text } from './syntax.js'
import type { TestLinks } from './test-links.js'

const MAX_LOCATIONS = 8
/** A diagnostic takes a line or two, so several fit in the room of one diff. */
const DIAGNOSTICS_PER_EXAMPLE = 3

export function groupSections(groups: Group[], testLinks: TestLinks, detail: DetailLevel): string {
  const sections = groups.slice(0, detail.groups).map((group) => section(group, testLinks, detail))
  const rest = groups.slice(detail.groups)
  if (rest.length === 0) return blocks(...sections)
  const others = unique(rest.flatMap((group) => group.tests)).map((test) => testLinks.test(test))
  const heading = `### ${plural(rest.length, 'more change')} in ${plural(others.length, 'test')}`
  return blocks(...sections, heading, folded('The tests', boundedList(others, detail)))
}

function section(group: Group, testLinks: TestLinks, detail: DetailLevel): string {
  const { id, title, tests, changes, changesByText } = group
  const heading = `${text(title)} · ${code(id)}`
  const [only] = tests
  if (only !== undefined && tests.length === 1) {
    const all = changesByText.map(([change]) => change)
    const details = detail.everyDiff ? changeDetails(all) : examples(group, testLinks, detail)
    return blocks(`### ${testLinks.test(only)}: ${heading}`, details, locationLinks(changes, testLinks))
  }
  const byTest = [...groupBy(changes, (change) => change.test)]
  const line = ([test, own]: (typeof byTest)[number]): string =>
    `**${testLinks.name(test)}** ${locationLinks(own, testLinks)}`
  const hasSeveralTexts = changesByText.length > 1
  const list =
    hasSeveralTexts && detail.everyDiff
      ? blocks(...byTest.flatMap((entry) => [line(entry), changeDetails(entry[1])]))
      : boundedList(byTest.map(line), detail)
  const more = hasSeveralTexts && detail.everyDiff ? `, with all ${plural(changes.length, 'change')}` : ''
  return blocks(
    `### ${heading}`,
    examples(group, testLinks, detail),
    folded(`The ${formatCount(casesIn(changes))} tests${more}`, list)
  )
}

/** Says how many varieties it leaves out, so that the examples are not taken for the whole group. */
function examples(group: Group, testLinks: TestLinks, detail: DetailLevel): string {
  const all = examplesOf(group)
  const shown = all.slice(0, detail.examples * (all[0]?.diagnostic ? DIAGNOSTICS_PER_EXAMPLE : 1))
  const [first] = shown
  const isSample = first && !first.diagnostic && group.tests.length > 1 && group.changesByText.length > shown.length
  const rest = all.length - shown.length
  return blocks(
    isSample && `For example, in ${listOf(unique(shown.map(({ test }) => testLinks.test(test))))}:`,
    changeDetails(shown),
    first && rest > 0 && `Not shown: ${plural(rest, 'more change')}, unlike these.`
  )
}

function locationLinks(changes: Change[], testLinks: TestLinks): string {
  const inOrder = changes.toSorted((a, b) => a.location.line - b.location.line)
  const all = unique(inOrder.map(({ test, location }) => testLinks.location(test, location)))
  const more = all.length > MAX_LOCATIONS ? ` · ${all.length - MAX_LOCATIONS} more` : ''
  return all.slice(0, MAX_LOCATIONS).join(' · ') + more
}

function changeDetails(changes: Change[]): string {
  const diffs = unique(changes.map((change) => abridgedDiffOf(change).join('\n'))).filter(Boolean)
  const outputs = unique(changes.map((change) => change.output)).filter(Boolean)
  return blocks(
    ...unique(changes.flatMap((change) => change.notes)).map(text),
    diffs.length > 0 && fenced('diff', diffs.join(diffs.some((diff) => diff.includes('\n')) ? '\n\n' : '\n')),
    ...outputs.map((output) => fenced('text', output))
  )
}
