import { plural, truncate } from '../common/text.js'
import { showLine } from './excerpt.js'
import { CONTEXT_LINES, type LineDiff } from './line-diff.js'

const MAX_LINES_PER_SIDE = 25
const MAX_CHARACTERS = 8000
const CONTEXT_CHARACTERS = 300

interface Hunk {
  from: number
  to: number
  removed: number
  added: number
  lines: string[]
}

/** A unified diff of bounded size. A line that begins with a backslash says what was left out. */
export function unifiedDiff(diff: LineDiff): string[] {
  const lines: string[] = []
  let size = 0
  for (const hunk of hunksOf(diff)) {
    for (const line of [`@@ -${range(hunk.from, hunk.removed)} +${range(hunk.to, hunk.added)} @@`, ...hunk.lines]) {
      size += line.length + 10
      if (size > MAX_CHARACTERS) return [...lines, '\\ further differences are not shown']
      lines.push(line)
    }
  }
  return diff.partial ? [...lines, '\\ later lines are not shown, and may differ too'] : lines
}

function range(start: number, length: number): string {
  return `${length === 0 ? start - 1 : start},${length}`
}

function* hunksOf({ firstLine, runs }: LineDiff): Generator<Hunk> {
  let hunk: Hunk = { from: firstLine, to: firstLine, removed: 0, added: 0, lines: [] }
  const extend = (lines: string[], removed: number, added: number): void => {
    hunk.lines.push(...lines)
    hunk.removed += removed
    hunk.added += added
  }
  const context = (lines: Buffer[]): void =>
    extend(
      lines.map((line) => ` ${truncate(showLine(line), CONTEXT_CHARACTERS)}`),
      lines.length,
      lines.length
    )
  for (const [index, run] of runs.entries()) {
    if ('removed' in run) {
      extend(
        [...side('-', run.removed, run.added), ...side('+', run.added, run.removed)],
        run.removed.length,
        run.added.length
      )
    } else if (index === runs.length - 1) {
      context(run.same.slice(0, CONTEXT_LINES))
    } else if (index === 0 || run.same.length <= 2 * CONTEXT_LINES) {
      context(run.same)
    } else {
      context(run.same.slice(0, CONTEXT_LINES))
      yield hunk
      const gap = run.same.length - 2 * CONTEXT_LINES
      hunk = { from: hunk.from + hunk.removed + gap, to: hunk.to + hunk.added + gap, removed: 0, added: 0, lines: [] }
      context(run.same.slice(-CONTEXT_LINES))
    }
  }
  yield hunk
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
