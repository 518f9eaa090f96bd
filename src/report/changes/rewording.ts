import { RELATED_LOCATION, similarity } from '../../snapshot/diagnostics.js'

/** Rewordings that few tests share are grouped by their kind, under these titles. */
export const REWORDING_TITLES = {
  locations: 'Related locations changed',
  punctuation: 'Quotes or punctuation changed',
  names: 'Names or numbers changed in messages',
  shortened: 'Messages cut short',
  trimmed: 'Words dropped from messages',
  extended: 'Words added to messages',
  rewritten: 'Messages rewritten'
}

type RewordingKind = keyof typeof REWORDING_TITLES

/** How a diagnostic's message changed. */
export interface Rewording {
  kind: RewordingKind
  /** The tokens that were removed (`-word`) and added (`+word`). */
  tokens: Set<string>
  /** The lower-case words of each message. */
  before: Set<string>
  after: Set<string>
}

const WORD = /[\p{L}\p{N}_]+(?:\.[\p{L}\p{N}_]+)*/gu

function wordsIn(text: string): string[] {
  return text.match(WORD) ?? []
}

/** The compiler's own words are in lower case. Other words are names from the test, which vary between tests. */
function isLowerCase(word: string): boolean {
  return /^\p{Ll}+$/u.test(word)
}

export function lowerCaseWords(message: string): Set<string> {
  return new Set(wordsIn(message.replace(RELATED_LOCATION, '')).filter(isLowerCase))
}

/** The tokens that occur less often (`-token`) or more often (`+token`) after a change. */
function changedTokens(before: string[], after: string[]): string[] {
  const growth = new Map<string, number>()
  for (const token of before) growth.set(token, (growth.get(token) ?? 0) - 1)
  for (const token of after) growth.set(token, (growth.get(token) ?? 0) + 1)
  return [...growth].filter(([, count]) => count !== 0).map(([token, count]) => (count < 0 ? '-' : '+') + token)
}

export function rewordingOf(beforeMessage: string, afterMessage: string): Rewording {
  const [before = '', after = ''] = [beforeMessage, afterMessage].map((text) => text.replace(RELATED_LOCATION, ''))
  const rewording = (kind: RewordingKind, tokens: string[]): Rewording => ({
    kind,
    tokens: new Set(tokens),
    before: lowerCaseWords(before),
    after: lowerCaseWords(after)
  })
  const words = changedTokens(wordsIn(before), wordsIn(after))
  const lowerCase = words.filter((token) => isLowerCase(token.slice(1)))
  if (lowerCase.length > 0) return rewording(kindOfRewording(lowerCase, wordsIn(before), wordsIn(after)), lowerCase)
  if (words.length > 0) return rewording('names', words)
  const punctuation = changedTokens(before.match(/[^\p{L}\p{N}\s]/gu) ?? [], after.match(/[^\p{L}\p{N}\s]/gu) ?? [])
  if (punctuation.length > 0) return rewording('punctuation', punctuation)
  if (before !== after) return rewording('rewritten', ['reordered'])
  const locations = (text: string): number => text.match(RELATED_LOCATION)?.length ?? 0
  const growth = locations(afterMessage) - locations(beforeMessage)
  return rewording('locations', [growth === 0 ? 'changed' : growth > 0 ? 'added' : 'removed'])
}

function kindOfRewording(tokens: string[], before: string[], after: string[]): RewordingKind {
  if (tokens.every((token) => token.startsWith('+'))) return 'extended'
  if (!tokens.every((token) => token.startsWith('-'))) return 'rewritten'
  return after.every((word, index) => word === before[index]) ? 'shortened' : 'trimmed'
}

export function isSameRewording(left: Rewording, right: Rewording): boolean {
  if (left.kind === 'locations' || right.kind === 'locations') {
    return left.kind === right.kind && similarity(left.tokens, right.tokens) === 1
  }
  const shared = similarity(left.tokens, right.tokens)
  // A name from the test may be in lower case too, so two rewordings of one message may differ by a word or two.
  const isOneMessage = similarity(left.before, right.before) >= 0.6 && similarity(left.after, right.after) >= 0.6
  return shared >= 0.85 || (shared >= 0.5 && isOneMessage && left.kind !== 'names')
}

/** The tokens that a diff removes and adds. IL labels are ignored, because any change shifts them. */
export function diffSignature(diff: string[]): string {
  const lines = diff.map((line) => line.replace(/\bIL_[0-9a-f]{4}/g, 'IL'))
  const tokensOf = (line: string): string[] => line.slice(1).match(/[\p{L}\p{N}_]+|\S/gu) ?? []
  const side = (sign: string): string[] => lines.filter((line) => line.startsWith(sign)).flatMap(tokensOf)
  return changedTokens(side('-'), side('+')).sort().join(' ')
}
