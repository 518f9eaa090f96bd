import { groupBy } from '../common/collections.js'
import { printable, printableLine } from '../common/printable.js'
import { capitalise, plural, truncate } from '../common/text.js'
import type { Location } from '../model/failure.js'
import { type Change, scoped } from './changes/change.js'
import type { Group } from './changes/groups.js'

export interface Annotation {
  location: Location
  title: string
  message: string
}

/** One annotation for each change, the most useful first: every group gets one before any gets a second. */
export function annotationsOf(groups: Group[]): Annotation[] {
  const ranked = groups
    .flatMap((group) => takingTurns(group.changes, (change) => change.test).map((change, turn) => ({ change, turn })))
    .sort((a, b) => a.turn - b.turn)
    .map(({ change }) => ({ change, message: describeChange(change) }))
  // Tests that link to one source would mark it once each.
  const distinct = groupBy(ranked, ({ change, message }) => JSON.stringify([change.location, change.headline, message]))
  return [...distinct.values()].map(([{ change, message }, ...others]) => {
    const more = new Set(others.map((other) => other.change.test).filter((test) => test !== change.test)).size
    const tests =
      more > 0
        ? `${change.test} and ${plural(more, 'more test')}`
        : change.test + (change.targets.length > 0 ? `[${change.targets.join(', ')}]` : '')
    const title = truncate(printableLine(`${tests}: ${change.headline}`), 250)
    return { location: wellFormed(change.location), title, message }
  })
}

/** A merged report may hold any range, and GitHub refuses a whole batch for one bad one. */
function wellFormed({ path, line, endLine = line, column, endColumn }: Location): Location {
  if (endLine > line) return { path, line, endLine }
  return column === undefined ? { path, line } : { path, line, column, endColumn: Math.max(column, endColumn ?? 0) }
}

function takingTurns<T>(items: T[], keyOf: (item: T) => string): T[] {
  return [...groupBy(items, keyOf).values()]
    .flatMap((alike) => alike.map((item, turn) => ({ item, turn })))
    .sort((a, b) => a.turn - b.turn)
    .map(({ item }) => item)
}

function describeChange({ headline, scope, finding, notes, diff, output }: Change): string {
  const title = scoped(capitalise(headline), { scope })
  const isOneSided = finding?.change === 'new' || finding?.change === 'gone'
  const body = isOneSided ? [`${title}: ${diff[0]?.slice(2) ?? ''}`] : [title, ...diff]
  // The runner cuts at 4,096 characters.
  return truncate(printable([...body, ...notes, output].join('\n').trimEnd()), 4000)
}
