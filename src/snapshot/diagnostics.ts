import { groupBy } from '../common/collections.js'
import { terminated } from './compare.js'
import { isRewording, RELATED_LOCATION, similarity } from './messages.js'

const SPACE = '[ \\t\\r\\f\\v]'
const SEVERITIES = { errors: 'error', warnings: 'warn(?:ing)?' }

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
  const located = `[^\\n]*?:${SPACE}*${SEVERITIES[severity]}(?::|${SPACE}+[a-z0-9-]*:)`
  const start = severity === 'errors' && bareErrors ? `error:|${located}` : located
  const lines = output.toString('latin1').match(new RegExp(`(?<![^\\n])(?:${start})[^\\n]*`, 'g')) ?? []
  return Buffer.from(terminated(lines.sort()), 'latin1')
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

export type Pairing =
  | { change: 'new'; after: Diagnostic }
  | { change: 'gone'; before: Diagnostic }
  | { change: 'reworded' | 'moved'; before: Diagnostic; after: Diagnostic }

interface Candidate {
  diagnostic: Diagnostic
  file: string
  line: number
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

/** Ways to match an old diagnostic with a new one, the most certain first. The first matches unchanged ones. */
const MATCH_RULES: MatchRule[] = [
  { key: ({ diagnostic }) => `${positionOf(diagnostic)}\n${diagnostic.message}` },
  { key: ({ file, text }) => `${file}\n${text}` },
  { key: ({ diagnostic }) => positionOf(diagnostic) },
  { key: ({ text }) => text },
  { key: ({ file }) => file, minSimilarity: 0.8 }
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
      if (before.text !== after.text && !isRewording(before.diagnostic.message, after.diagnostic.message)) continue
      olds.delete(before)
      news.delete(after)
      const change = before.text === after.text ? 'moved' : 'reworded'
      if (rule !== MATCH_RULES[0]) pairings.push({ change, before: before.diagnostic, after: after.diagnostic })
    }
  }
  return [
    ...[...news].map(({ diagnostic }): Pairing => ({ change: 'new', after: diagnostic })),
    ...[...olds].map(({ diagnostic }): Pairing => ({ change: 'gone', before: diagnostic })),
    ...pairings
  ]
}

function* rankedPairs({ key, minSimilarity = 0 }: MatchRule, olds: Candidate[], news: Candidate[]): Generator<Pair> {
  const byLine = (a: Candidate, b: Candidate): number => a.line - b.line
  const newGroups = groupBy(news.toSorted(byLine), key)
  for (const [shared, befores] of groupBy(olds.toSorted(byLine), key)) {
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
        distance: befores.length === afters.length ? 0 : Math.abs(before.line - after.line)
      }))
    )
    .filter(({ alike }) => alike >= minSimilarity)
    .sort((a, b) => b.alike - a.alike || a.distance - b.distance)
    .map(({ pair }) => pair)
}

function candidate(diagnostic: Diagnostic): Candidate {
  const text = diagnostic.message.replace(RELATED_LOCATION, ' [$1]')
  const { file = '', line = 0 } = diagnostic.span ?? {}
  return { diagnostic, file, line, text, words: new Set(text.match(/[\p{L}\p{N}_]+/gu)) }
}
