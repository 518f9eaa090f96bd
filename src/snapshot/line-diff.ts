import { diffArrays } from 'diff'
import { canonical, isBinary, LF, type Strictness } from './compare.js'

export const CONTEXT_LINES = 3
const WINDOW_LINES = 5000
const MAX_EDITS = 1000

/** Lines that are the same on both sides, or that were replaced. */
type DiffBlock = { same: Buffer[] } | { removed: Buffer[]; added: Buffer[] }

export interface LineDiff {
  /** The line at which `runs` begin, on both sides. */
  firstLine: number
  runs: DiffBlock[]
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
  const runs = align(before, after, keys(before), keys(after))
  const partial = before.length === WINDOW_LINES || after.length === WINDOW_LINES
  // The last block may differ only because the two windows end at different places in the texts.
  if (partial && runs.filter((run) => 'removed' in run).length > 1 && 'removed' in (runs.at(-1) ?? {})) runs.pop()
  return { firstLine: skipped + 1, runs, partial }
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
  const runs: DiffBlock[] = []
  const [old, fresh] = [[...before], [...after]]
  for (const { count, added, removed } of parts) {
    const taken = { removed: added ? [] : old.splice(0, count), added: removed ? [] : fresh.splice(0, count) }
    const last = runs.at(-1)
    if (!added && !removed) runs.push({ same: taken.removed })
    else if (last && 'removed' in last) {
      last.removed.push(...taken.removed)
      last.added.push(...taken.added)
    } else runs.push(taken)
  }
  return runs
}

/** The line of the expectation at which the first difference lies. */
export function firstChangedLine({ firstLine, runs: [first] }: LineDiff): number {
  return firstLine + (first && 'same' in first ? first.same.length : 0)
}
