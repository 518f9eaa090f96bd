import { groupBy, unique } from '../../common/collections.js'
import { formatCount, plural } from '../../common/text.js'
import type { Change } from '../changes/change.js'
import { briefDiff, examplesOf } from '../changes/examples.js'
import type { Group } from '../changes/groups.js'
import type { Names } from './names.js'
import { boundedList, type Detail } from './size-limit.js'
import { blocks, fenced, folded, text } from './syntax.js'

const MAX_PLACES = 8

/** What changed, and then where. */
export function groupSections(groups: Group[], names: Names, detail: Detail): string {
  const rest = groups.slice(detail.groups)
  const others = unique(rest.flatMap((group) => group.tests))
  return blocks(
    ...groups.slice(0, detail.groups).map((group) => section(group, names, detail)),
    rest.length > 0 &&
      blocks(
        `### ${plural(rest.length, 'more change')} in ${plural(others.length, 'test')}`,
        folded(
          'The tests',
          boundedList(
            others.map((test) => names.test(test)),
            detail
          )
        )
      )
  )
}

function section(group: Group, names: Names, detail: Detail): string {
  const { title, tests, changes, variants } = group
  const examples = examplesOf(group).slice(0, detail.examples)
  const [only] = tests
  if (only !== undefined && tests.length === 1) {
    const shown = detail.everyDiff ? variants.map(([change]) => change) : examples
    return blocks(`### ${names.test(only)}: ${text(title)}`, evidence(shown, briefDiff), places(changes, names))
  }
  // Long diffs side by side would bury the next heading.
  const shown = examples.every((change) => change.finding) ? examples : examples.slice(0, 1)
  const byTest = [...groupBy(changes, (change) => change.test)]
  const line = ([test, own]: (typeof byTest)[number]): string => `**${names.plain(test)}** ${places(own, names)}`
  const differ = variants.length > 1
  const list =
    differ && detail.everyDiff
      ? blocks(...byTest.flatMap((entry) => [line(entry), evidence(entry[1], (change) => change.diff)]))
      : boundedList(byTest.map(line), detail)
  const more = differ && detail.everyDiff ? `, with all ${plural(changes.length, 'change')}` : ''
  return blocks(
    `### ${text(title)}`,
    differ && shown[0] && !shown[0].finding && `For example, in ${names.test(shown[0].test)}:`,
    evidence(shown, briefDiff),
    folded(`The ${formatCount(tests.length)} tests${more}`, list)
  )
}

function places(changes: Change[], names: Names): string {
  const inOrder = changes.toSorted((a, b) => a.location.line - b.location.line)
  const all = unique(inOrder.map(({ test, location }) => names.place(test, location)))
  return [...all.slice(0, MAX_PLACES), ...(all.length > MAX_PLACES ? [`${all.length - MAX_PLACES} more`] : [])].join(
    ' · '
  )
}

function evidence(changes: Change[], diffOf: (change: Change) => string[]): string {
  const diffs = unique(changes.map((change) => diffOf(change).join('\n'))).filter(Boolean)
  const outputs = unique(changes.map((change) => change.output)).filter(Boolean)
  return blocks(
    ...unique(changes.flatMap((change) => change.notes)).map(text),
    diffs.length > 0 && fenced('diff', diffs.join(diffs.some((diff) => diff.includes('\n')) ? '\n\n' : '\n')),
    ...outputs.map((output) => fenced('text', output))
  )
}
