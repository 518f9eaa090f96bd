import { unique } from '../../common/collections.js'
import { RELATED_LOCATION } from '../../snapshot/diagnostics.js'
import { similarity } from '../../snapshot/pairing.js'

/** What kind of thing was done to a message. Edits that no other test shares are gathered by this. */
export type EditClass = 'located' | 'punctuation' | 'names' | 'shortened' | 'trimmed' | 'extended' | 'rewritten'

export interface Edit {
  class: EditClass
  /** What went, after `-`, and what came, after `+`, without the names that vary between tests. */
  marks: Set<string>
  before: Set<string>
  after: Set<string>
}

const WORD = /[\p{L}\p{N}_]+(?:\.[\p{L}\p{N}_]+)*/gu

function wordsIn(text: string): string[] {
  return text.match(WORD) ?? []
}

/** The compiler writes its prose in lower case, and much of the user's code otherwise. */
function isProse(word: string): boolean {
  return /^\p{Ll}+$/u.test(word)
}

export function proseOf(message: string): Set<string> {
  return new Set(wordsIn(message.replace(RELATED_LOCATION, '')).filter(isProse))
}

/** What is left of `items` once each of `others` has taken away one equal to it. */
function without(items: string[], others: string[]): string[] {
  const counts = new Map<string, number>()
  for (const other of others) counts.set(other, (counts.get(other) ?? 0) + 1)
  return items.filter((item) => {
    const left = counts.get(item) ?? 0
    counts.set(item, left - 1)
    return left <= 0
  })
}

function marksOf(before: string[], after: string[]): string[] {
  return unique([
    ...without(before, after).map((each) => `-${each}`),
    ...without(after, before).map((each) => `+${each}`)
  ])
}

export function editOf(beforeMessage: string, afterMessage: string): Edit {
  const [before = '', after = ''] = [beforeMessage, afterMessage].map((text) => text.replace(RELATED_LOCATION, ''))
  const edit = (kind: EditClass, marks: string[]): Edit => ({
    class: kind,
    marks: new Set(marks),
    before: proseOf(before),
    after: proseOf(after)
  })
  const words = marksOf(wordsIn(before), wordsIn(after))
  const prose = words.filter((mark) => isProse(mark.slice(1)))
  if (prose.length > 0) return edit(classOfRewording(prose, wordsIn(before), wordsIn(after)), prose)
  if (words.length > 0) return edit('names', words)
  const signs = marksOf(before.match(/[^\p{L}\p{N}\s]/gu) ?? [], after.match(/[^\p{L}\p{N}\s]/gu) ?? [])
  if (signs.length > 0) return edit('punctuation', signs)
  if (before !== after) return edit('rewritten', ['reordered'])
  const notes = (text: string): number => text.match(RELATED_LOCATION)?.length ?? 0
  return edit('located', [
    ['removed', 'changed', 'added'][Math.sign(notes(afterMessage) - notes(beforeMessage)) + 1] ?? ''
  ])
}

function classOfRewording(marks: string[], before: string[], after: string[]): EditClass {
  if (marks.every((mark) => mark.startsWith('+'))) return 'extended'
  if (!marks.every((mark) => mark.startsWith('-'))) return 'rewritten'
  return after.every((word, index) => word === before[index]) ? 'shortened' : 'trimmed'
}

export function isSameEdit(left: Edit, right: Edit): boolean {
  if (left.class === 'located' || right.class === 'located') {
    return left.class === right.class && similarity(left.marks, right.marks) === 1
  }
  const shared = similarity(left.marks, right.marks)
  // A name in lower case passes for prose, so edits of one message may differ by a word or two.
  const isOneMessage = similarity(left.before, right.before) >= 0.6 && similarity(left.after, right.after) >= 0.6
  return shared >= 0.85 || (shared >= 0.5 && isOneMessage && left.class !== 'names')
}

/** What a diff takes away and brings, whatever else is on its lines. IL labels shift with any edit. */
export function diffSignature(diff: string[]): string {
  const tokens = (sign: string): string[] =>
    diff
      .filter((line) => line.startsWith(sign))
      .flatMap(
        (line) =>
          line
            .slice(1)
            .replace(/\bIL_[0-9a-f]{4}/g, 'IL')
            .match(/[\p{L}\p{N}_]+|\S/gu) ?? []
      )
  return marksOf(tokens('-'), tokens('+')).sort().join(' ')
}
