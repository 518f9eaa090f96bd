import type { Colors } from 'picocolors/types.js'
import { printableLine } from '../common/printable.js'
import type { DiagnosticChange } from '../model/failure.js'

const TAB = '    '
/** How much of a long line stays before the place. */
const LEAD = 20
const WIDE = /[\p{Emoji_Presentation}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\uff01-\uff60]/u

/** The line that a diagnostic is about, and marks under its place. Of a long line, the part that fits in `columns`. */
export function renderSourceLine({ source, location }: DiagnosticChange, colours: Colors, columns: number): string[] {
  const text = source?.lines[location.line - source.line]
  if (text === undefined || text.trim() === '') return []
  const start = location.column === undefined ? text.length - text.trimStart().length : location.column - 1
  const end = Math.max(start + 1, location.endColumn ?? text.length)
  const [before = [], span = [], after = []] = [text.slice(0, start), text.slice(start, end), text.slice(end)].map(
    (part) => Array.from(printableLine(part).replaceAll('\t', TAB))
  )
  const number = String(location.line)
  const room = Math.max(2 * LEAD, columns - number.length - ' │ '.length)
  const isLong = widthOf([...before, ...span]) > room && before.length > LEAD
  const lead = isLong ? ['…', ...before.slice(-LEAD)] : before
  const shown = within([...lead, ...span, ...after], room)
  const marks = '^'.repeat(Math.max(1, widthOf(shown.slice(lead.length, lead.length + span.length))))
  const margin = (label: string): string => colours.dim(`${label.padStart(number.length)} │ `)
  return [margin(number) + shown.join(''), margin('') + ' '.repeat(widthOf(lead)) + colours.bold(marks)]
}

function within(characters: string[], room: number): string[] {
  if (widthOf(characters) <= room) return characters
  let used = 0
  return [...characters.filter((character) => (used += widthOf([character])) < room), '…']
}

function widthOf(characters: string[]): number {
  return characters.reduce((width, each) => width + (/[\p{M}\u200d]/u.test(each) ? 0 : WIDE.test(each) ? 2 : 1), 0)
}
