import { diffWordsWithSpace } from 'diff'
import type { Colors } from 'picocolors/types.js'
import { groupBy, unique } from '../common/collections.js'
import { printable, printableLine } from '../common/printable.js'
import { plural, truncate } from '../common/text.js'
import type { DiagnosticChange } from '../model/failure.js'
import type { Report } from '../model/report.js'
import type { Change } from './changes/change.js'
import { examplesOf, type Group } from './changes/groups.js'

const MAX_EXAMPLES = 5
const INDENT = '  '

const MAIN_TOOLS: Record<string, (value: string) => string> = {
  // The compiler may be a long command line, so its paths are cut to their file names.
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
  /** The terminal's width. It is set only for an interactive terminal, which also gets source lines. */
  columns?: number
  /** How many places to name for each difference. By default, all. */
  maxPlaces?: number
}

/** With `everything`, all of the group's differences are shown, rather than a few examples. */
export function renderGroup(group: Group, terminal: TerminalStyle, everything: boolean): string {
  return `${renderGroupHeading(group, terminal)}\n${renderGroupBody(group, terminal, everything)}`
}

export function renderGroupHeading({ id, title, tests, changes }: Group, { colours, shown }: TerminalStyle): string {
  const heading = tests.length === 1 ? `${shown(tests.join())}: ${title}` : title
  const colour = changes[0]?.expectation === undefined ? colours.red : colours.yellow
  return `${colours.bold(colour(printableLine(heading)))} ${colours.dim(`(${id})`)}`
}

export function renderGroupBody(group: Group, terminal: TerminalStyle, everything: boolean): string {
  const { changesByText } = group
  const { colours } = terminal
  const typical = examplesOf(group).slice(0, MAX_EXAMPLES)
  const examples =
    everything || changesByText.length <= MAX_EXAMPLES
      ? changesByText
      : changesByText.filter(([first]) => typical.includes(first))
  const body = examples.flatMap((alike) => [
    ...sourceLines(alike[0], terminal),
    ...detailLines(alike[0], colours),
    ...locationLines(alike, terminal),
    ''
  ])
  const rest = everything ? [] : changesByText.filter((alike) => !examples.includes(alike))
  const more = [`and ${plural(rest.length, 'more difference')}:`, ...locationLines(rest.flat(), terminal), '']
  const lines = rest.length > 0 ? [...body, ...more] : body
  return lines.map((line) => line && INDENT + line).join('\n')
}

/** The main tools in one line. The page lists them all. */
export function renderToolchain({ toolchain }: Report, columns: number): string {
  const parts = Object.entries(MAIN_TOOLS).flatMap(([name, label]) =>
    unique(toolchain.filter((tool) => tool.name === name).map(({ value }) => label(value)))
  )
  return truncate(printableLine(parts.join(' · ')), columns)
}

function sourceLines({ diagnostic }: Change, { colours, columns }: TerminalStyle): string[] {
  return diagnostic && columns !== undefined ? renderSourceLine(diagnostic, colours, columns - INDENT.length) : []
}

function locationLines(changes: Change[], { colours, shown, maxPlaces = Infinity }: TerminalStyle): string[] {
  const places = [...groupBy(changes, ({ test, location }) => `${test}\0${location.path}`).values()]
  const named = places.slice(0, maxPlaces).map((alike) => {
    const [{ test, location }] = alike
    const lines = unique(alike.map((change) => change.location.line)).sort((a, b) => a - b)
    const owner = location.path.startsWith(`${test}/`) ? '' : ` (${shown(test)})`
    return colours.dim(printableLine(`at ${shown(location.path)}:${lines.join(', ')}${owner}`))
  })
  const more = places.length - named.length
  return more > 0 ? [...named, colours.dim(`and in ${plural(more, 'more file')}`)] : named
}

function detailLines({ notes, diff, output }: Change, colours: Colors): string[] {
  return [
    ...notes.map(printableLine),
    ...colouredDiff(diff.map(printableLine), colours),
    ...(output ? printable(output).split('\n') : []).map((line) => `${colours.dim('│')} ${line}`)
  ]
}

function colouredDiff(diff: string[], colours: Colors): string[] {
  const partners = pairChangedLines(diff)
  return diff.map((line, index) => {
    const sign = line.charAt(0)
    if (sign !== '-' && sign !== '+') return sign === ' ' ? line : colours.dim(line)
    const partner = diff[partners.get(index) ?? -1]
    const body = partner === undefined ? line.slice(1) : highlightChangedWords(line.slice(1), partner.slice(1), colours)
    return (sign === '-' ? colours.red : colours.green)(sign + body)
  })
}

/** Pairs each removed line with the added line at the same position in the block that follows it. */
function pairChangedLines(diff: string[]): Map<number, number> {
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

function highlightChangedWords(line: string, other: string, colours: Colors): string {
  return diffWordsWithSpace(other, line)
    .filter((part) => !part.removed)
    .map((part) => (part.added ? colours.inverse(part.value) : part.value))
    .join('')
}

const TAB = '    '
/** How many characters of a long line are kept before the diagnostic's span. */
const CHARACTERS_BEFORE_SPAN = 20
const WIDE = /[\p{Emoji_Presentation}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\uff01-\uff60]/u

/** A diagnostic's source line, cut to fit `columns`, with carets under its span. */
export function renderSourceLine({ source, location }: DiagnosticChange, colours: Colors, columns: number): string[] {
  const text = source?.lines[location.line - source.line]
  if (text === undefined || text.trim() === '') return []
  const start = location.column === undefined ? text.length - text.trimStart().length : location.column - 1
  const end = Math.max(start + 1, location.endColumn ?? text.length)
  const [before = [], span = [], after = []] = [text.slice(0, start), text.slice(start, end), text.slice(end)].map(
    (part) => Array.from(printableLine(part).replaceAll('\t', TAB))
  )
  const number = String(location.line)
  const width = Math.max(2 * CHARACTERS_BEFORE_SPAN, columns - number.length - ' │ '.length)
  const isLong = widthOf([...before, ...span]) > width && before.length > CHARACTERS_BEFORE_SPAN
  const prefix = isLong ? ['…', ...before.slice(-CHARACTERS_BEFORE_SPAN)] : before
  const shown = cutToWidth([...prefix, ...span, ...after], width)
  const carets = '^'.repeat(Math.max(1, widthOf(shown.slice(prefix.length, prefix.length + span.length))))
  const margin = (label: string): string => colours.dim(`${label.padStart(number.length)} │ `)
  return [margin(number) + shown.join(''), margin('') + ' '.repeat(widthOf(prefix)) + colours.bold(carets)]
}

function cutToWidth(characters: string[], width: number): string[] {
  if (widthOf(characters) <= width) return characters
  let used = 0
  return [...characters.filter((character) => (used += widthOf([character])) < width), '…']
}

function widthOf(characters: string[]): number {
  return characters.reduce((total, each) => total + (/[\p{M}\u200d]/u.test(each) ? 0 : WIDE.test(each) ? 2 : 1), 0)
}
