import { groupBy, unique } from '../../common/collections.js'
import { formatCount, plural } from '../../common/text.js'
import type { Change } from '../changes/change.js'
import { examplesOf, type Group } from '../changes/groups.js'
import { boundedList, type DetailLevel } from './size-limit.js'
import { blocks, fenced, folded, text } from './syntax.js'
import type { TestLinks } from './test-links.js'

const MAX_LOCATIONS = 8

export function groupSections(groups: Group[], testLinks: TestLinks, detail: DetailLevel): string {
  const sections = groups.slice(0, detail.groups).map((group) => section(group, testLinks, detail))
  const rest = groups.slice(detail.groups)
  if (rest.length === 0) return blocks(...sections)
  const others = unique(rest.flatMap((group) => group.tests)).map((test) => testLinks.test(test))
  const heading = `### ${plural(rest.length, 'more change')} in ${plural(others.length, 'test')}`
  return blocks(...sections, heading, folded('The tests', boundedList(others, detail)))
}

function section(group: Group, testLinks: TestLinks, detail: DetailLevel): string {
  const { title, tests, changes, changesByText } = group
  const examples = examplesOf(group).slice(0, detail.examples)
  const [only] = tests
  if (only !== undefined && tests.length === 1) {
    const shown = detail.everyDiff ? changesByText.map(([change]) => change) : examples
    const heading = `### ${testLinks.test(only)}: ${text(title)}`
    return blocks(heading, changeDetails(shown), locationLinks(changes, testLinks))
  }
  // Diffs other than a diagnostic's can be long, so only one is shown.
  const shown = examples.every((change) => change.diagnostic) ? examples : examples.slice(0, 1)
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
    `### ${text(title)}`,
    hasSeveralTexts && shown[0] && !shown[0].diagnostic && `For example, in ${testLinks.test(shown[0].test)}:`,
    changeDetails(shown),
    folded(`The ${formatCount(tests.length)} tests${more}`, list)
  )
}

function locationLinks(changes: Change[], testLinks: TestLinks): string {
  const inOrder = changes.toSorted((a, b) => a.location.line - b.location.line)
  const all = unique(inOrder.map(({ test, location }) => testLinks.location(test, location)))
  const more = all.length > MAX_LOCATIONS ? ` · ${all.length - MAX_LOCATIONS} more` : ''
  return all.slice(0, MAX_LOCATIONS).join(' · ') + more
}

function changeDetails(changes: Change[]): string {
  const diffs = unique(changes.map((change) => change.diff.join('\n'))).filter(Boolean)
  const outputs = unique(changes.map((change) => change.output)).filter(Boolean)
  return blocks(
    ...unique(changes.flatMap((change) => change.notes)).map(text),
    diffs.length > 0 && fenced('diff', diffs.join(diffs.some((diff) => diff.includes('\n')) ? '\n\n' : '\n')),
    ...outputs.map((output) => fenced('text', output))
  )
}
