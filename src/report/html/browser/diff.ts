import { diffArrays } from 'diff'
import { type DomChild, element } from './dom.js'

const HUNK = /^@@ -(\d+)(?:,\d+)? \+(\d+)/
const LEFT_OUT = /^\\ ([\d,]+) more (removed|added)/

type Side = 'removed' | 'added'

/**
 * Renders the lines in unified order. Each also carries its row in the side-by-side layout,
 * so that CSS alone can switch between the layouts.
 */
export function diffView(lines: string[]): HTMLElement {
  const view = new DiffView(lines.some((line) => HUNK.test(line)))
  let changed: string[] = []
  for (const line of lines) {
    if (/^[-+]/.test(line) || LEFT_OUT.test(line)) {
      changed.push(line)
    } else {
      view.addChanged(changed)
      changed = []
      view.addOther(line)
    }
  }
  view.addChanged(changed)
  return view.root
}

class DiffView {
  readonly root = element('div', 'diff')
  private row = 1
  private next: Record<Side, number> = { removed: 1, added: 1 }

  constructor(private readonly isNumbered: boolean) {}

  addOther(line: string): void {
    const hunk = HUNK.exec(line)
    if (hunk) this.next = { removed: Number(hunk[1]), added: Number(hunk[2]) }
    if (hunk && this.row === 1) return
    if (line.startsWith(' ')) {
      this.put('same left', this.row, this.next.removed++, line.slice(1))
      this.put('same right', this.row, this.next.added++, line.slice(1))
    } else {
      this.put('aside wide', this.row, undefined, hunk ? '⋯' : line.replace(/^\\ /, ''))
    }
    this.row++
  }

  addChanged(lines: string[]): void {
    const texts = (sign: string): string[] => lines.filter((line) => line.startsWith(sign)).map((line) => line.slice(1))
    const [removed, added] = markWords(texts('-'), texts('+'))
    const rest = (side: Side): string | undefined => lines.find((line) => LEFT_OUT.exec(line)?.[2] === side)
    this.row += Math.max(this.addSide('removed', removed, rest('removed')), this.addSide('added', added, rest('added')))
  }

  /** Returns how many rows it took. */
  private addSide(side: Side, lines: DomChild[], rest: string | undefined): number {
    const column = side === 'removed' ? 'left' : 'right'
    for (const [index, line] of lines.entries()) {
      this.put(
        `${side} ${column}`,
        this.row + index,
        this.next[side]++,
        element(side === 'added' ? 'ins' : 'del', '', line)
      )
    }
    if (rest === undefined) return lines.length
    this.put(`aside ${column}`, this.row + lines.length, undefined, rest.slice(2))
    this.next[side] += Number(LEFT_OUT.exec(rest)?.[1]?.replaceAll(',', ''))
    return lines.length + 1
  }

  private put(classes: string, row: number, number: number | undefined, text: DomChild): void {
    const gutter = this.isNumbered && element('span', 'number', number?.toString())
    const line = element('div', `line ${classes}`, gutter, element('span', 'sign'), element('span', 'text', text))
    line.style.setProperty('--row', String(row))
    this.root.append(line)
  }
}

const TOKEN = /[\p{L}\p{M}\p{N}_]+|⟨[^⟩\n]*⟩|[^\S\n]+|[^]/gu
const MAX_EDITS = 300
/** No words are marked if the texts share less than this fraction. */
const MIN_SHARED = 0.2

interface Segment {
  text: string
  isChanged: boolean
}

/** The lines of both sides, with the words that only one side has marked. */
function markWords(removed: string[], added: string[]): [DomChild[], DomChild[]] {
  const [before, after] = [removed.join('\n'), added.join('\n')]
  if (removed.length === 0 || added.length === 0) return [removed, added]
  const tokens = (text: string): string[] => text.match(TOKEN) ?? []
  const edits = diffArrays(tokens(before), tokens(after), { maxEditLength: MAX_EDITS }) ?? []
  const shared = edits.flatMap((edit) => (edit.added || edit.removed ? [] : edit.value)).join('')
  const visible = (text: string): number => text.replace(/\s/g, '').length
  if (edits.length === 0 || visible(shared) < MIN_SHARED * Math.min(visible(before), visible(after)))
    return [removed, added]
  const side = (own: 'added' | 'removed', other: 'added' | 'removed'): DomChild[] =>
    linesOf(edits.filter((edit) => !edit[other]).map((edit) => ({ text: edit.value.join(''), isChanged: edit[own] })))
  return [side('removed', 'added'), side('added', 'removed')]
}

function linesOf(segments: Segment[]): DomChild[] {
  let line: DomChild[] = []
  const lines = [line]
  for (const { text, isChanged } of joined(segments)) {
    for (const [index, part] of text.split('\n').entries()) {
      if (index > 0) lines.push((line = []))
      line.push(isChanged && part ? element('mark', '', part) : part)
    }
  }
  return lines
}

/** Changed words with only a space between them read as one change. */
function joined(segments: Segment[]): Segment[] {
  const result: Segment[] = []
  for (const [index, segment] of segments.entries()) {
    const last = result.at(-1)
    const isGap = segment.text === ' ' && last?.isChanged === true && segments[index + 1]?.isChanged === true
    if (last && (isGap || last.isChanged === segment.isChanged)) last.text += segment.text
    else result.push({ ...segment })
  }
  return result
}
