import { groupBy } from '../common/collections.js'
import { type Diagnostic, positionOf, RELATED_LOCATION } from './diagnostics.js'

export type Pairing =
  | { change: 'new'; after: Diagnostic }
  | { change: 'gone'; before: Diagnostic }
  | { change: 'reworded' | 'moved'; before: Diagnostic; after: Diagnostic }

function wordsOf(message: string): Set<string> {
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
  text: string
  words: Set<string>
}

type Pair = [before: Candidate, after: Candidate]

interface MatchRule {
  /** What two diagnostics must share. */
  key: (candidate: Candidate) => string
  minSimilarity?: number
}

const fileOf = ({ diagnostic }: Candidate): string => diagnostic.span?.file ?? ''

/** Ways to match an old diagnostic with a new one, the most certain first. The first matches unchanged ones. */
const MATCH_RULES: MatchRule[] = [
  { key: ({ position, diagnostic }) => `${position}\n${diagnostic.message}` },
  { key: (each) => `${fileOf(each)}\n${each.text}` },
  { key: ({ position }) => position },
  { key: ({ text }) => text },
  { key: fileOf, minSimilarity: 0.8 }
]

/** Diagnostics are compared in batches of this many, in source order, which keeps the cost linear. */
const BATCH = 50

/** Says of each diagnostic that differs whether it is new, gone, reworded or moved. */
export function pairDiagnostics(removed: Diagnostic[], added: Diagnostic[]): Pairing[] {
  const olds = new Set(removed.map(candidate))
  const news = new Set(added.map(candidate))
  const pairings: Pairing[] = []
  for (const rule of MATCH_RULES) {
    for (const [before, after] of rankedPairs(rule, [...olds], [...news])) {
      if (!olds.has(before) || !news.has(after)) continue
      olds.delete(before)
      news.delete(after)
      if (rule === MATCH_RULES[0]) continue
      pairings.push({
        change: before.text === after.text ? 'moved' : 'reworded',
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

function* rankedPairs({ key, minSimilarity = 0 }: MatchRule, olds: Candidate[], news: Candidate[]): Generator<Pair> {
  const grouped = (side: Candidate[]): Map<string, Candidate[]> =>
    groupBy(
      side.toSorted((a, b) => lineOf(a) - lineOf(b)),
      key
    )
  const newGroups = grouped(news)
  for (const [shared, befores] of grouped(olds)) {
    const afters = newGroups.get(shared) ?? []
    for (let start = 0; start < Math.min(befores.length, afters.length); start += BATCH) {
      yield* rank(befores.slice(start, start + BATCH), afters.slice(start, start + BATCH), minSimilarity)
    }
  }
}

/** Pairs by similarity, then by distance. With equal counts distance is ignored, because all may have shifted. */
function rank(befores: Candidate[], afters: Candidate[], minSimilarity: number): Pair[] {
  return befores
    .flatMap((before) =>
      afters.map((after) => ({
        pair: [before, after] satisfies Pair,
        alike: before.text === after.text ? 1 : similarity(before.words, after.words),
        distance: befores.length === afters.length ? 0 : Math.abs(lineOf(before) - lineOf(after))
      }))
    )
    .filter(({ alike }) => alike >= minSimilarity)
    .sort((a, b) => b.alike - a.alike || a.distance - b.distance)
    .map(({ pair }) => pair)
}

function candidate(diagnostic: Diagnostic): Candidate {
  const text = diagnostic.message.replace(RELATED_LOCATION, ' [$1]')
  return { diagnostic, position: positionOf(diagnostic), text, words: wordsOf(text) }
}

function lineOf({ diagnostic }: Candidate): number {
  return diagnostic.span?.line ?? 0
}
