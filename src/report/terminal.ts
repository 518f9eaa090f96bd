import { diffWordsWithSpace } from 'diff'
import type { Colors } from 'picocolors/types.js'
import { groupBy, unique } from '../common/collections.js'
import { printable, printableLine } from '../common/printable.js'
import { plural, truncate } from '../common/text.js'
import type { Report } from '../model/report.js'
import type { Change } from './changes/change.js'
import { examplesOf } from './changes/examples.js'
import type { Group } from './changes/groups.js'
import { renderSourceLine } from './source-line.js'

const MAX_EXAMPLES = 5
const INDENT = '  '

const MAIN_TOOLS: Record<string, (value: string) => string> = {
  // A compiler may be a long command, in which the files' own names say most.
  Compiler: (value) => `Compiler: ${value.replace(/(?<=^|\s)"?(?:\w:)?[\\/]\S*[\\/]([^"\s]+)"?/g, '…/$1')}`,
  'ghul-cli': () => 'ghul-cli',
  '.NET SDK': (value) => `.NET ${value}`,
  Node: (value) => `Node ${value}`,
  Rules: (value) => `${value} rules`
}

interface TerminalStyle {
  colours: Colors
  /** A path from the repository root as the user would type it. */
  shown: (path: string) => string
  /** Set where a person is reading, who is then shown a diagnostic's source line too. */
  columns?: number
}

/** A group for a terminal. With `everything`, no variant is left out. */
export function renderGroup(group: Group, terminal: TerminalStyle, everything: boolean): string {
  const { title, tests, changes, variants } = group
  const { colours, shown } = terminal
  const typical = examplesOf(group).slice(0, MAX_EXAMPLES)
  const heading = tests.length === 1 ? `${shown(tests.join())}: ${title}` : title
  const examples =
    everything || variants.length <= MAX_EXAMPLES ? variants : variants.filter(([first]) => typical.includes(first))
  const body = examples.flatMap((alike) => [
    ...sourceOf(alike[0], terminal),
    ...evidence(alike[0], colours),
    ...places(alike, terminal),
    ''
  ])
  const rest = everything ? [] : variants.filter((alike) => !examples.includes(alike)).flat()
  const more =
    rest.length > 0
      ? [`and ${plural(variants.length - examples.length, 'more difference')}:`, ...places(rest, terminal), '']
      : []
  const paint = changes[0]?.file === undefined ? colours.red : colours.yellow
  return [colours.bold(paint(printableLine(heading))), ...[...body, ...more].map((line) => line && INDENT + line)].join(
    '\n'
  )
}

/** What built and judged the tests, in one line. The page has the rest, with the reasons. */
export function renderToolchain({ toolchain }: Report, columns: number): string {
  const parts = Object.entries(MAIN_TOOLS).flatMap(([name, label]) =>
    unique(toolchain.filter((tool) => tool.name === name).map(({ value }) => label(value)))
  )
  return truncate(printableLine(parts.join(' · ')), columns)
}

function sourceOf({ finding }: Change, { colours, columns }: TerminalStyle): string[] {
  return finding && columns !== undefined ? renderSourceLine(finding, colours, columns - INDENT.length) : []
}

function places(changes: Change[], { colours, shown }: TerminalStyle): string[] {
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
