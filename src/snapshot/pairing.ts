import { type Diagnostic, positionOf, RELATED_LOCATION } from './diagnostics.js'

export type Pairing =
  | { change: 'new'; after: Diagnostic }
  | { change: 'gone'; before: Diagnostic }
  | { change: 'reworded' | 'moved'; before: Diagnostic; after: Diagnostic }

export function wordsOf(message: string): Set<string> {
  return new Set(message.match(/[\p{L}\p{N}_]+/gu))
}

/** From 0 for no shared words to 1 for the same words. */
export function similarity(left: Set<string>, right: Set<string>): number {
  const shared = [...left].filter((word) => right.has(word)).length
  return (2 * shared) / (left.size + right.size || 1)
}

interface Candidate {
  diagnostic: Diagnostic
  position: string
  /** The message without the positions of its related locations, which move with the code. */
  gist: string
  words: Set<string>
}

type Rule = (before: Candidate, after: Candidate) => boolean

const sameFile: Rule = (before, after) => before.diagnostic.span?.file === after.diagnostic.span?.file

/** Surest first. Within a rule, the most alike and then the nearest are paired first. */
const RULES: Rule[] = [
  (before, after) => before.position === after.position && before.diagnostic.message === after.diagnostic.message,
  (before, after) => before.gist === after.gist && sameFile(before, after),
  (before, after) => before.position === after.position,
  (before, after) => before.gist === after.gist,
  (before, after) => sameFile(before, after) && similarity(before.words, after.words) >= 0.8
]

/** Says of each diagnostic that differs whether it is new, gone, reworded or moved. */
export function pairDiagnostics(removed: Diagnostic[], added: Diagnostic[]): Pairing[] {
  const olds = new Set(removed.map(candidate))
  const news = new Set(added.map(candidate))
  const pairings: Pairing[] = []
  for (const rule of RULES) {
    const pairs = [...olds].flatMap((before) =>
      [...news].filter((after) => rule(before, after)).map((after) => ({ before, after }))
    )
    const ranked = pairs
      .map((pair) => ({ ...pair, alike: similarity(pair.before.words, pair.after.words) }))
      // Source order keeps a run of equal messages in step when they all shift.
      .sort((a, b) => b.alike - a.alike || lineOf(a.before) - lineOf(b.before) || lineOf(a.after) - lineOf(b.after))
    for (const { before, after } of ranked) {
      if (!olds.has(before) || !news.has(after)) continue
      olds.delete(before)
      news.delete(after)
      if (rule === RULES[0]) continue
      pairings.push({
        change: before.gist === after.gist ? 'moved' : 'reworded',
        before: before.diagnostic,
        after: after.diagnostic
      })
    }
  }
  return [
    ...[...news].map(({ diagnostic }): Pairing => ({ change: 'new', after: diagnostic })),
    ...[...olds].map(({ diagnostic }): Pairing => ({ change: 'gone', before: diagnostic })),
    ...pairings
  ]
}

function candidate(diagnostic: Diagnostic): Candidate {
  const gist = diagnostic.message.replace(RELATED_LOCATION, ' [$1]')
  return { diagnostic, position: positionOf(diagnostic), gist, words: wordsOf(gist) }
}

function lineOf({ diagnostic }: Candidate): number {
  return diagnostic.span?.line ?? 0
}
