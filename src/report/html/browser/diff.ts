import { type ChangeObject, diffArrays } from 'diff'
import { type DomChild, element } from './dom.js'

const HUNK = /^@@ -(\d+)(?:,\d+)? \+(\d+)/
const LEFT_OUT = /^\\ ([\d,]+) more (removed|added)/
const TOKEN = /[\p{L}\p{M}\p{N}_]+|⟨[^⟩\n]*⟩|[^\S\n]+|[^]/gu
/** The blanks that are drawn. One space between two words is plain to see. */
const BLANKS = { tabs: /(\t)/, anywhere: /(\t|(?<! ) +$)/, inMark: /(\t| {2,}|^ | $| (?=\t)|(?<=\t) )/ }
const MAX_EDITS = 300
/** No words are marked if the texts share less than this fraction. */
const MIN_SHARED = 0.2

const SIDES = {
  removed: { column: 'left', tag: 'del', sign: '−', beside: 'was', alone: 'gone' },
  added: { column: 'right', tag: 'ins', sign: '+', beside: 'now', alone: 'new' }
} as const

type Side = keyof typeof SIDES

/** Renders the lines in unified order. Each block is a grid of its own, so that CSS alone can put it side by side. */
export function diffView(lines: string[], isDiagnostic: boolean): HTMLElement {
  const isNumbered = lines.some((line) => HUNK.test(line))
  const label = !isDiagnostic ? 'sign' : lines.length > 1 ? 'beside' : 'alone'
  let next = { removed: 1, added: 1 }
  const row = (classes: string, text: DomChild, number?: number, sign?: string): HTMLElement => {
    const gutter = isNumbered && element('span', 'number quiet', number?.toString())
    return element('div', `line ${classes}`, gutter, element('span', 'sign', sign), element('span', 'text', text))
  }
  const rowsOf = (line: string, marked: Record<Side, DomChild[]>): DomChild => {
    const [hunk, leftOut, side] = [HUNK.exec(line), LEFT_OUT.exec(line), sideOf(line)]
    if (hunk) {
      next = { removed: Number(hunk[1]), added: Number(hunk[2]) }
      return line !== lines[0] && row('aside quiet wide', '⋯')
    }
    if (line.startsWith(' ')) {
      return [row('same left', line.slice(1), next.removed++), row('same right', line.slice(1), next.added++)]
    }
    if (!side) return row('aside quiet wide', line.replace(/^\\ /, ''))
    const { column, tag, [label]: sign } = SIDES[side]
    if (!leftOut) return row(`${side} ${column}`, element(tag, '', marked[side].shift()), next[side]++, sign)
    next[side] += Number(leftOut[1]?.replaceAll(',', ''))
    return row(`aside quiet ${column}`, line.slice(2))
  }
  const blocks = blocksOf(lines).map((block) => {
    const marked = markWords(block)
    return element('div', 'block', ...block.map((line) => rowsOf(line, marked)))
  })
  return element('div', 'diff', blocks)
}

function sideOf(line: string): Side | undefined {
  if (line.startsWith('-')) return 'removed'
  return line.startsWith('+') ? 'added' : (LEFT_OUT.exec(line)?.[2] as Side | undefined)
}

/** Each run of changed lines is a block, and so is each other line. */
function blocksOf(lines: string[]): string[][] {
  const blocks: string[][] = []
  for (const [index, line] of lines.entries()) {
    if (sideOf(line) && sideOf(lines[index - 1] ?? '')) blocks.at(-1)?.push(line)
    else blocks.push([line])
  }
  return blocks
}

/** The lines of both sides, with the words that only one side has marked. */
function markWords(block: string[]): Record<Side, DomChild[]> {
  const texts = (sign: string): string[] => block.filter((line) => line.startsWith(sign)).map((line) => line.slice(1))
  const [removed, added] = [texts('-'), texts('+')]
  const plain = (line: string): DomChild => drawBlanks(line, BLANKS.anywhere)
  const unmarked = (): Record<Side, DomChild[]> => ({ removed: removed.map(plain), added: added.map(plain) })
  if (removed.length === 0 || added.length === 0 || block.some((line) => line.includes('\n'))) return unmarked()
  const [before, after] = [tokensOf(removed), tokensOf(added)]
  const edits = diffArrays(before, after, { maxEditLength: MAX_EDITS })
  const shared = edits?.flatMap((edit) => (edit.added || edit.removed ? [] : edit.value)) ?? []
  const visible = (tokens: string[]): number => tokens.join('').replace(/\s/g, '').length
  if (!edits || visible(shared) < MIN_SHARED * Math.min(visible(before), visible(after))) return unmarked()
  const linesWithout = (other: Side): DomChild[] => markedLines(edits.filter((edit) => !edit[other]))
  return { removed: linesWithout('added'), added: linesWithout('removed') }
}

function tokensOf(lines: string[]): string[] {
  return lines.join('\n').match(TOKEN) ?? []
}

function markedLines(edits: ChangeObject<string[]>[]): DomChild[] {
  const isChanged = (index: number): boolean => edits[index]?.added === true || edits[index]?.removed === true
  let line: { text: string; isMarked: boolean }[] = []
  const lines = [line]
  for (const [index, { value }] of edits.entries()) {
    // Changed words with only a space between them read as one change.
    const isMarked = isChanged(index) || (value.join('') === ' ' && isChanged(index - 1) && isChanged(index + 1))
    for (const [offset, text] of value.join('').split('\n').entries()) {
      if (offset > 0) lines.push((line = []))
      const last = line.at(-1)
      if (last?.isMarked === isMarked) last.text += text
      else if (text) line.push({ text, isMarked })
    }
  }
  return lines.map((parts) =>
    parts.map(({ text, isMarked }) =>
      isMarked ? element('mark', '', drawBlanks(text, BLANKS.inMark)) : drawBlanks(text, BLANKS.tabs)
    )
  )
}

/** Wraps tabs and spaces so that the styles draw them. The text stays as it is, and so can be copied. */
function drawBlanks(text: string, blanks: RegExp): DomChild {
  return text
    .split(blanks)
    .map((part, index) => (index % 2 === 0 ? part : element('span', part === '\t' ? 'tab' : 'spaces', part)))
}
