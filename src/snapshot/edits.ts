import { diffArrays } from 'diff'

/** Texts that differ in more tokens than this count as replaced whole, which bounds the cost. */
const MAX_EDITS = 100

/** A stretch of two texts. `before` and `after` are equal where nothing changed. */
interface Stretch {
  before: string
  after: string
}

/** Splits two texts, between words, into stretches that are the same and stretches that differ, in turn. */
export function alignWords(before: string, after: string): Stretch[] {
  const tokensOf = (text: string): string[] => text.match(/[\p{L}\p{N}_]+|\s+|./gsu) ?? []
  const parts = diffArrays(tokensOf(before), tokensOf(after), { maxEditLength: MAX_EDITS })
  const stretches: Stretch[] = []
  for (const { value, added, removed } of parts ?? []) {
    const stretch = { before: added ? '' : value.join(''), after: removed ? '' : value.join('') }
    const last = stretches.at(-1)
    if (last && isEdit(last) && isEdit(stretch)) {
      last.before += stretch.before
      last.after += stretch.after
    } else stretches.push(stretch)
  }
  return parts ? stretches : [{ before, after }]
}

export function isEdit({ before, after }: Stretch): boolean {
  return before !== after
}

/** Two long texts with each long stretch that they share cut to its ends, so that what differs is in sight. */
export function abridge(before: string, after: string, maxCharacters: number): [string, string] {
  if (Math.max(before.length, after.length) <= maxCharacters) return [before, after]
  const stretches = alignWords(before, after).map((stretch) => {
    const kept = stretch.before.replace(/^(.{30}\S{0,15}).{20,}?(\S{0,15}.{20})$/su, '$1 … $2')
    return isEdit(stretch) ? stretch : { before: kept, after: kept }
  })
  return [stretches.map((each) => each.before).join(''), stretches.map((each) => each.after).join('')]
}
