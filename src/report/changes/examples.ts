import { similarity } from '../../snapshot/pairing.js'
import type { Change } from './change.js'
import { proseOf } from './edits.js'
import type { Group } from './groups.js'

const WIDTH = 110
const LEAD = 30
const MAX_KINDS = 50

/** One change for each kind of message in a group, the commonest kind first. */
export function examplesOf({ variants }: Group): Change[] {
  const kinds: { example: Change; prose: Set<string>; size: number }[] = []
  for (const alike of variants) {
    const [example] = alike
    const prose = proseOf(example.diff.join(' '))
    const kind = example.finding && kinds.find((each) => similarity(each.prose, prose) >= 0.75)
    if (kind) kind.size += alike.length
    else if (kinds.length < MAX_KINDS) kinds.push({ example, prose, size: alike.length })
  }
  return kinds.sort((a, b) => b.size - a.size).map(({ example }) => example)
}

/** A change's diff with its point in view: of a long reworded message, the unchanged start is cut. */
export function briefDiff({ finding, diff }: Change): string[] {
  const [before = '', after = ''] = diff.map((line) => line.slice(2))
  let same = 0
  while (same < before.length && before[same] === after[same]) same++
  if (finding?.change !== 'reworded' || same < WIDTH - LEAD) return diff
  const cut = before.lastIndexOf(' ', same - WIDTH / 2)
  return cut < LEAD / 2 ? diff : [`- …${before.slice(cut)}`, `+ …${after.slice(cut)}`]
}
