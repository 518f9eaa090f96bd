import { diffWordsWithSpace } from 'diff'
import type { Colors } from 'picocolors/types.js'
import { groupBy, unique } from '../common/collections.js'
import { printable, printableLine } from '../common/printable.js'
import { plural } from '../common/wording.js'
import type { Change } from './changes/change.js'
import { examplesOf } from './changes/examples.js'
import type { Group } from './changes/groups.js'

const MOST_EXAMPLES = 5

interface Terminal {
  colours: Colors
  /** A path from the repository root as the user would type it. */
  shown: (path: string) => string
}

/** A group for a terminal. With `everything`, no variant is left out. */
export function renderGroup(group: Group, terminal: Terminal, everything: boolean): string {
  const { title, tests, changes, variants } = group
  const { colours, shown } = terminal
  const typical = examplesOf(group).slice(0, MOST_EXAMPLES)
  const heading = tests.length === 1 ? `${shown(tests.join())}: ${title}` : title
  const examples =
    everything || variants.length <= MOST_EXAMPLES ? variants : variants.filter(([first]) => typical.includes(first))
  const body = examples.flatMap((alike) => [...evidence(alike[0], colours), ...places(alike, terminal), ''])
  const rest = everything ? [] : variants.filter((alike) => !examples.includes(alike)).flat()
  const more =
    rest.length > 0
      ? [`and ${plural(variants.length - examples.length, 'more difference')}:`, ...places(rest, terminal), '']
      : []
  const paint = changes[0]?.file === undefined ? colours.red : colours.yellow
  return [colours.bold(paint(printableLine(heading))), ...[...body, ...more].map((line) => line && `  ${line}`)].join(
    '\n'
  )
}

function places(changes: Change[], { colours, shown }: Terminal): string[] {
  return [...groupBy(changes, ({ test, location }) => `${test}\0${location.path}`).values()].map((alike) => {
    const [{ test, location }] = alike
    const lines = unique(alike.map((change) => change.location.line)).sort((a, b) => a - b)
    const owner = location.path.startsWith(`${test}/`) ? '' : ` (${shown(test)})`
    return colours.dim(printableLine(`at ${shown(location.path)}:${lines.join(', ')}${owner}`))
  })
}

function evidence({ notes, diff, output }: Change, colours: Colors): string[] {
  return [
    ...notes.map(printableLine),
    ...paintedDiff(diff.map(printableLine), colours),
    ...(output ? printable(output).split('\n') : []).map((line) => `${colours.dim('│')} ${line}`)
  ]
}

function paintedDiff(diff: string[], colours: Colors): string[] {
  const partners = partnersIn(diff)
  return diff.map((line, index) => {
    const sign = line.charAt(0)
    if (sign !== '-' && sign !== '+') return sign === ' ' ? line : colours.dim(line)
    const partner = diff[partners.get(index) ?? -1]
    const body = partner === undefined ? line.slice(1) : highlighted(line.slice(1), partner.slice(1), colours)
    return (sign === '-' ? colours.red : colours.green)(sign + body)
  })
}

/** Pairs each removed line with the added line in the same place of the run that follows it. */
function partnersIn(diff: string[]): Map<number, number> {
  const partners = new Map<number, number>()
  const signs = diff.map((line) => line.charAt(0) || ' ').join('')
  for (const { index, 1: removed = '', 2: added = '' } of signs.matchAll(/(-+)(\++)/g)) {
    for (let offset = 0; offset < Math.min(removed.length, added.length); offset++) {
      const [before, after] = [index + offset, index + removed.length + offset]
      partners.set(before, after).set(after, before)
    }
  }
  return partners
}

function highlighted(line: string, other: string, colours: Colors): string {
  return diffWordsWithSpace(other, line)
    .filter((part) => !part.removed)
    .map((part) => (part.added ? colours.inverse(part.value) : part.value))
    .join('')
}
