import type { Change } from './changes.js'

const WIDTH = 100
const LEAD = 30

/** A change's diff with its point in view: of a long reworded message, the unchanged start is cut. */
export function briefDiff({ finding, diff }: Change): string[] {
  const [before = '', after = ''] = diff.map((line) => line.slice(2))
  if (finding?.change !== 'reworded' || Math.max(before.length, after.length) <= WIDTH) return diff
  let same = 0
  while (same < before.length && before[same] === after[same]) same++
  const cut = before.lastIndexOf(' ', same - LEAD)
  return cut < LEAD / 2 ? diff : [`- …${before.slice(cut)}`, `+ …${after.slice(cut)}`]
}
