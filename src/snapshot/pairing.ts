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
  gist: string
  words: Set<string>
}

type Pair = [before: Candidate, after: Candidate]

interface Rule {
  /** What two diagnostics must share. */
  key: (candidate: Candidate) => string
  leastSimilarity?: number
}

const fileOf = ({ diagnostic }: Candidate): string => diagnostic.span?.file ?? ''

/** Surest first. */
const RULES: Rule[] = [
  { key: ({ position, diagnostic }) => `${position}\n${diagnostic.message}` },
  { key: (each) => `${fileOf(each)}\n${each.gist}` },
  { key: ({ position }) => position },
  { key: ({ gist }) => gist },
  { key: fileOf, leastSimilarity: 0.8 }
]

/** How many neighbours in the source are weighed against each other, which keeps the cost linear. */
const BATCH = 50

/** Says of each diagnostic that differs whether it is new, gone, reworded or moved. */
export function pairDiagnostics(removed: Diagnostic[], added: Diagnostic[]): Pairing[] {
  const olds = new Set(removed.map(candidate))
  const news = new Set(added.map(candidate))
  const pairings: Pairing[] = []
  for (const rule of RULES) {
    for (const [before, after] of rankedPairs(rule, [...olds], [...news])) {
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

function* rankedPairs({ key, leastSimilarity = 0 }: Rule, olds: Candidate[], news: Candidate[]): Generator<Pair> {
  const grouped = (side: Candidate[]): Map<string, Candidate[]> =>
    groupBy(
      side.toSorted((a, b) => lineOf(a) - lineOf(b)),
      key
    )
  const newGroups = grouped(news)
  for (const [shared, befores] of grouped(olds)) {
    const afters = newGroups.get(shared) ?? []
    for (let start = 0; start < Math.min(befores.length, afters.length); start += BATCH) {
      yield* rank(befores.slice(start, start + BATCH), afters.slice(start, start + BATCH), leastSimilarity)
    }
  }
}

/** The most alike first, and then the nearest. Equal numbers keep source order, since they may all have shifted. */
function rank(befores: Candidate[], afters: Candidate[], leastSimilarity: number): Pair[] {
  return befores
    .flatMap((before) =>
      afters.map((after) => ({
        pair: [before, after] satisfies Pair,
        alike: before.gist === after.gist ? 1 : similarity(before.words, after.words),
        distance: befores.length === afters.length ? 0 : Math.abs(lineOf(before) - lineOf(after))
      }))
    )
    .filter(({ alike }) => alike >= leastSimilarity)
    .sort((a, b) => b.alike - a.alike || a.distance - b.distance)
    .map(({ pair }) => pair)
}

function candidate(diagnostic: Diagnostic): Candidate {
  const gist = diagnostic.message.replace(RELATED_LOCATION, ' [$1]')
  return { diagnostic, position: positionOf(diagnostic), gist, words: wordsOf(gist) }
}

function lineOf({ diagnostic }: Candidate): number {
  return diagnostic.span?.line ?? 0
}
