const SPACE = '[ \\t\\r\\f\\v]'
const AFTER_SEVERITY = `(?::|${SPACE}+[a-z0-9-]*:)`

const SEVERITIES = {
  errors: new RegExp(`:${SPACE}*error${AFTER_SEVERITY}`, 'g'),
  warnings: new RegExp(`:${SPACE}*warn(?:ing)?${AFTER_SEVERITY}`, 'g')
}

/** The compiler's output up to MSBuild's closing recap, which repeats every diagnostic. */
export function withoutRecap(output: Buffer): Buffer {
  const recap = output.toString('latin1').search(/(?<![^\n])Build (FAILED|succeeded)/)
  return recap < 0 ? output : output.subarray(0, recap)
}

/**
 * The lines of one severity, sorted bytewise, as ghul-test's grep and sort give them.
 * With `bareErrors`, a line that starts with `error:` counts too.
 */
export function selectDiagnostics(output: Buffer, severity: keyof typeof SEVERITIES, bareErrors = true): Buffer {
  const text = output.toString('latin1')
  const pattern = new RegExp(
    SEVERITIES[severity].source + (severity === 'errors' && bareErrors ? '|(?<![^\\n])error:' : ''),
    'g'
  )
  const lines: string[] = []
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const end = text.indexOf('\n', match.index)
    pattern.lastIndex = end < 0 ? text.length : end
    lines.push(text.slice(text.lastIndexOf('\n', match.index) + 1, pattern.lastIndex))
  }
  return Buffer.from(
    lines
      .sort()
      .map((line) => `${line}\n`)
      .join(''),
    'latin1'
  )
}

export interface Span {
  file: string
  line: number
  column: number
  endLine: number
  /** Exclusive, as the compiler prints it. */
  endColumn: number
}

export interface Diagnostic {
  /** Missing for a line from the compiler's driver, such as `error: ilasm failed`. */
  span?: Span
  /** It starts with the diagnostic's `[slug]`, if there is one. */
  message: string
}

const DEFAULT_FORM = /^(.+?): (\d+),(\d+)\.\.(\d+),(\d+): (?:error|warn|warning): ?(.*)$/s
const MSBUILD_FORM = /^(.+?)\((\d+)(?:,(\d+))?(?:,(\d+),(\d+))?\) ?: (?:error|warning) ?([\w-]*): ?(.*)$/s
const PROJECT_SUFFIX = / \[[^[\]]*proj(?:::[^[\]]*)?\]$/

export function parseDiagnostic(printed: string): Diagnostic {
  const text = printed.trim()
  const plain = DEFAULT_FORM.exec(text)
  const msbuild = MSBUILD_FORM.exec(text)
  // A message may quote a diagnostic of the other form; the outer one has the shorter file name.
  if (plain && (!msbuild || String(plain[1]).length < String(msbuild[1]).length)) {
    return { span: spanOf(plain), message: plain[6] ?? '' }
  }
  if (!msbuild) return { message: text }
  const message = (msbuild[7] ?? '').replace(PROJECT_SUFFIX, '')
  return { span: spanOf(msbuild), message: msbuild[6] ? `[${msbuild[6]}] ${message}` : message }
}

function spanOf([, file = '', line, column = '1', endLine = line, endColumn = column]: RegExpExecArray): Span {
  return { file, line: Number(line), column: Number(column), endLine: Number(endLine), endColumn: Number(endColumn) }
}

export function positionOf({ span }: Diagnostic): string {
  return span ? `${span.file}: ${span.line},${span.column}..${span.endLine},${span.endColumn}` : ''
}

/** A related location at the end of a message, in either form. */
export const RELATED_LOCATION = / \[([^[\]]*?): [^:[\]]+?(?:: \d+,\d+\.\.\d+,\d+|\(\d+,\d+\))\]/g

import { groupBy } from '../common/collections.js'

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
