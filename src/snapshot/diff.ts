import { diffArrays } from 'diff'
import { plural, truncate } from '../common/text.js'
import { canonical, isBinary, LF, type Strictness } from './compare.js'
import { showLine } from './excerpt.js'

const CONTEXT_LINES = 3
const WINDOW_LINES = 5000
const MAX_EDITS = 1000

/** Lines that are the same on both sides, or that were replaced. */
type DiffBlock = { same: Buffer[] } | { removed: Buffer[]; added: Buffer[] }

export interface LineDiff {
  /** The line at which `blocks` begin, on both sides. */
  firstLine: number
  blocks: DiffBlock[]
  /** Whether the texts go on past the part that was compared. */
  partial: boolean
}

/** Compares a window of lines from the first difference on, so the cost is bounded whatever the size. */
export function diffLines(expected: Buffer, actual: Buffer, strictness: Strictness): LineDiff {
  const binary = isBinary(expected) || isBinary(actual)
  const keyOf = (text: Buffer): Buffer => (binary ? text : canonical(text, strictness))
  const skipped = Math.max(0, commonLines(keyOf(expected), keyOf(actual)) - CONTEXT_LINES)
  const before = linesFrom(expected, skipped)
  const after = linesFrom(actual, skipped)
  const keys = (lines: Buffer[]): string[] => lines.map((line) => keyOf(line).toString('latin1'))
  const blocks = align(before, after, keys(before), keys(after))
  const partial = before.length === WINDOW_LINES || after.length === WINDOW_LINES
  // The last block may differ only because the two windows end at different places in the texts.
  if (partial && blocks.filter((block) => 'removed' in block).length > 1 && 'removed' in (blocks.at(-1) ?? {}))
    blocks.pop()
  return { firstLine: skipped + 1, blocks, partial }
}

function commonLines(left: Buffer, right: Buffer): number {
  let lines = 0
  for (let index = 0; index < left.length && left[index] === right[index]; index++) {
    if (left[index] === LF) lines++
  }
  return lines
}

/** Lines with their line ends. */
function linesFrom(text: Buffer, skipped: number): Buffer[] {
  let start = 0
  for (let seen = 0; seen < skipped && start < text.length; start++) {
    if (text[start] === LF) seen++
  }
  const lines: Buffer[] = []
  while (start < text.length && lines.length < WINDOW_LINES) {
    const end = text.indexOf(LF, start) + 1 || text.length
    lines.push(text.subarray(start, end))
    start = end
  }
  return lines
}

function align(before: Buffer[], after: Buffer[], beforeKeys: string[], afterKeys: string[]): DiffBlock[] {
  const parts = diffArrays(beforeKeys, afterKeys, { maxEditLength: MAX_EDITS })
  if (!parts) {
    const first = beforeKeys.findIndex((key, index) => key !== afterKeys[index])
    const same = first < 0 ? before.length : first
    return [{ same: before.slice(0, same) }, { removed: before.slice(same), added: after.slice(same) }]
  }
  const blocks: DiffBlock[] = []
  const [old, fresh] = [[...before], [...after]]
  for (const { count, added, removed } of parts) {
    const taken = { removed: added ? [] : old.splice(0, count), added: removed ? [] : fresh.splice(0, count) }
    const last = blocks.at(-1)
    if (!added && !removed) blocks.push({ same: taken.removed })
    else if (last && 'removed' in last) {
      last.removed.push(...taken.removed)
      last.added.push(...taken.added)
    } else blocks.push(taken)
  }
  return blocks
}

/** The line of the expectation at which the first difference lies. */
export function firstChangedLine({ firstLine, blocks: [first] }: LineDiff): number {
  return firstLine + (first && 'same' in first ? first.same.length : 0)
}

const MAX_LINES_PER_SIDE = 25
const MAX_CHARACTERS = 8000
const CONTEXT_CHARACTERS = 300

/** A unified diff of bounded size. A line that begins with a backslash says what was left out. */
export function unifiedDiff(diff: LineDiff): string[] {
  const lines: string[] = []
  let size = 0
  for (const line of hunkLines(diff)) {
    size += line.length + 10
    if (size > MAX_CHARACTERS) return [...lines, '\\ further differences are not shown']
    lines.push(line)
  }
  return diff.partial ? [...lines, '\\ later lines are not shown, and may differ too'] : lines
}

/** The lines that a hunk covers on one side. */
function range(start: number, length: number): string {
  return `${length === 0 ? start - 1 : start},${length}`
}

function* hunkLines({ firstLine, blocks }: LineDiff): Generator<string> {
  let hunk = { from: firstLine, to: firstLine, removed: 0, added: 0, lines: [] as string[] }
  const header = (): string => `@@ -${range(hunk.from, hunk.removed)} +${range(hunk.to, hunk.added)} @@`
  const context = (lines: Buffer[]): void => {
    hunk.lines.push(...lines.map((line) => ` ${truncate(showLine(line), CONTEXT_CHARACTERS)}`))
    hunk.removed += lines.length
    hunk.added += lines.length
  }
  for (const [index, block] of blocks.entries()) {
    if ('removed' in block) {
      hunk.lines.push(...side('-', block.removed, block.added), ...side('+', block.added, block.removed))
      hunk.removed += block.removed.length
      hunk.added += block.added.length
    } else if (index === blocks.length - 1) {
      context(block.same.slice(0, CONTEXT_LINES))
    } else if (index === 0 || block.same.length <= 2 * CONTEXT_LINES) {
      context(block.same)
    } else {
      context(block.same.slice(0, CONTEXT_LINES))
      yield* [header(), ...hunk.lines]
      const gap = block.same.length - 2 * CONTEXT_LINES
      hunk = { from: hunk.from + hunk.removed + gap, to: hunk.to + hunk.added + gap, removed: 0, added: 0, lines: [] }
      context(block.same.slice(-CONTEXT_LINES))
    }
  }
  yield* [header(), ...hunk.lines]
}

function side(sign: '-' | '+', lines: Buffer[], others: Buffer[]): string[] {
  const shown: string[] = []
  let size = 0
  for (const [index, line] of lines.entries()) {
    const text = sign + showLine(line, firstDifference(line, others[index]))
    size += text.length
    // Each side has its own limit, so that many removed lines cannot hide the added ones.
    if (index === MAX_LINES_PER_SIDE || (index > 0 && size > MAX_CHARACTERS / 3)) {
      return [...shown, `\\ ${plural(lines.length - index, `more ${sign === '-' ? 'removed' : 'added'} line`)}`]
    }
    shown.push(text)
  }
  return shown
}

function firstDifference(line: Buffer, other: Buffer | undefined): number {
  let index = 0
  while (other && index < line.length && line[index] === other[index]) index++
  return index
}
