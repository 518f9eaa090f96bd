import { groupBy } from '../common/collections.js'
import { printable, printableLine } from '../common/printable.js'
import { capitalise, plural, truncate } from '../common/text.js'
import type { Location } from '../model/failure.js'
import { abridgedDiffOf, type Change, withScope } from './changes/change.js'
import type { Group } from './changes/groups.js'

export interface Annotation {
  location: Location
  title: string
  message: string
}

/** One annotation for each change. Every group gets one before any gets a second, and so does every test of a group. */
export function annotationsOf(groups: Group[]): Annotation[] {
  const ordered = roundRobin(
    groups.map(({ changes }) => roundRobin([...groupBy(changes, ({ test }) => test).values()]))
  )
  // Tests that share a source file would each put the same annotation on it.
  const distinct = groupBy(ordered, (change) => JSON.stringify([change.location, change.headline, messageFor(change)]))
  return [...distinct.values()].map(([change, ...others]) => {
    const more = new Set(others.map((other) => other.test).filter((test) => test !== change.test)).size
    const name = change.test + (change.targets.length > 0 ? `[${change.targets.join(', ')}]` : '')
    const tests = more > 0 ? `${change.test} and ${plural(more, 'more test')}` : name
    const title = truncate(printableLine(`${tests}: ${change.headline}`), 250)
    return { location: wellFormed(change.location), title, message: messageFor(change) }
  })
}

/** GitHub refuses a whole batch of annotations for one bad range, and a downloaded report may hold any range. */
function wellFormed({ path, line, endLine = line, column, endColumn }: Location): Location {
  if (endLine > line) return { path, line, endLine }
  return column === undefined ? { path, line } : { path, line, column, endColumn: Math.max(column, endColumn ?? 0) }
}

/** The first item of each list, then the second of each, and so on. */
function roundRobin<T>(lists: T[][]): T[] {
  return lists
    .flatMap((list) => [...list.entries()])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item)
}

function messageFor(change: Change): string {
  const { headline, scope, diagnostic, notes, output } = change
  const diff = abridgedDiffOf(change)
  const title = withScope(capitalise(headline), scope)
  const body = diagnostic && diff.length === 1 ? [`${title}: ${diff[0]?.slice(2) ?? ''}`] : [title, ...diff]
  // The runner cuts a message at 4,096 characters.
  return truncate(printable([...body, ...notes, output].join('\n').trimEnd()), 4000)
}
