import { unique } from '../../common/collections.js'
import { alignWords, isEdit } from '../../snapshot/edits.js'
import { isProse, RELATED_LOCATION } from '../../snapshot/messages.js'

/** Rewordings of one kind are one group, under its title. Only those that are `altered` may say something else. */
export const REWORDING_TITLES = {
  'locations-added': 'Related locations added',
  'locations-removed': 'Related locations removed',
  'locations-changed': 'Related locations changed',
  punctuation: 'Quotes or punctuation changed',
  case: 'Capitals or underscores changed in messages',
  unqualified: 'Qualifiers dropped from names',
  qualified: 'Qualifiers added to names',
  shortened: 'Messages cut short',
  trimmed: 'Words dropped from messages',
  extended: 'Words added to messages',
  altered: 'The same words changed'
}

/** How a diagnostic's message changed. */
export interface Rewording {
  kind: keyof typeof REWORDING_TITLES
  /** The words that were removed (`-word`) and added (`+word`). */
  words: string[]
}

/** A word, or a symbol that is part of a type or an operator. */
const WORD = /[\p{L}\p{N}_]+|\[\]|[^\s\p{L}\p{N}`'"‘’“”,;:.()[\]—–]/gu
const QUALIFIER = /(?<![\p{L}\p{N}_])(?:[\p{L}_][\p{L}\p{N}_]*)?\.(?=[\p{L}_])/gu
const NEGATION = /^(?:no|not|never|cannot|non)$/

export function rewordingOf(beforeMessage: string, afterMessage: string): Rewording {
  const [before, after] = [beforeMessage.replace(RELATED_LOCATION, ''), afterMessage.replace(RELATED_LOCATION, '')]
  if (before === after) return { kind: kindOfLocations(beforeMessage, afterMessage), words: [] }
  const words = changedWords(wordsIn(before), wordsIn(after))
  const isSameAfter = (rewrite: (text: string) => string): boolean =>
    wordsIn(rewrite(before)).join(' ') === wordsIn(rewrite(after)).join(' ')
  const unqualified = (text: string): string => text.replace(QUALIFIER, '')
  if (isSameAfter((text) => text)) return { kind: 'punctuation', words }
  if (isSameAfter((text) => text.toLowerCase().replaceAll('_', ''))) return { kind: 'case', words }
  if (isSameAfter(unqualified) && isWithin(after, before)) return { kind: 'unqualified', words }
  if (isSameAfter(unqualified) && isWithin(before, after)) return { kind: 'qualified', words }
  const kind = kindOfEdit(before, after, words)
  if (kind !== 'altered') return { kind, words }
  // Qualifiers that went with the edit differ from test to test, and would split its group.
  const unqualifiedWords = changedWords(wordsIn(unqualified(before)), wordsIn(unqualified(after)))
  // Words that only changed places are told apart by the whole message.
  const [own = [`-${before}`, `+${after}`]] = [unqualifiedWords, words].filter(({ length }) => length > 0)
  return { kind, words: own }
}

function kindOfLocations(before: string, after: string): Rewording['kind'] {
  const count = (text: string): number => text.match(RELATED_LOCATION)?.length ?? 0
  const growth = count(after) - count(before)
  return growth === 0 ? 'locations-changed' : growth > 0 ? 'locations-added' : 'locations-removed'
}

function kindOfEdit(before: string, after: string, changed: string[]): Rewording['kind'] {
  const words = changed.map((word) => word.slice(1))
  // Names or symbols alone, as from `int?` to `int`, or a negation in a short edit, change what a message says.
  if (!words.some(isProse) || (words.length <= 3 && words.some((word) => NEGATION.test(word)))) return 'altered'
  if (isWithin(before, after)) return 'extended'
  if (!isWithin(after, before)) return 'altered'
  return `${wordsIn(before).join(' ')} `.startsWith(`${wordsIn(after).join(' ')} `) ? 'shortened' : 'trimmed'
}

function wordsIn(text: string): string[] {
  return text.match(WORD) ?? []
}

/** Whether all the words of `part` are in `whole`, in the same order. */
function isWithin(part: string, whole: string): boolean {
  const words = wordsIn(whole)
  let next = 0
  return wordsIn(part).every((word) => (next = words.indexOf(word, next) + 1) > 0)
}

/** The words that occur less often (`-word`) or more often (`+word`) after a change. */
function changedWords(before: string[], after: string[]): string[] {
  const growth = new Map<string, number>()
  for (const word of before) growth.set(word, (growth.get(word) ?? 0) - 1)
  for (const word of after) growth.set(word, (growth.get(word) ?? 0) + 1)
  return [...growth].flatMap(([word, count]) => (count === 0 ? [] : [(count < 0 ? '-' : '+') + word])).sort()
}

/** The distinct edits that a diff makes. Undefined if the diff leaves anything out, since that may be any edit. */
export function editsOf(diff: string[]): string[] | undefined {
  const isCut = (line: string): boolean => /^\\|^[-+](?:…|.*…$)/s.test(line)
  if (diff.length === 0 || diff.some(isCut)) return undefined
  // IL labels are ignored, because any change shifts them.
  const text = diff.map((line) => `${line.replace(/\bIL_[0-9a-f]{4}/g, 'IL')}\n`).join('')
  const edits = (text.match(/(?:(?<![^\n])[-+][^\n]*\n)+/g) ?? []).flatMap((block) => {
    const side = (sign: string): string =>
      block
        .split('\n')
        .flatMap((line) => (line.startsWith(sign) ? [`${line.slice(1)}\n`] : []))
        .join('')
    return alignWords(side('-'), side('+')).filter(isEdit)
  })
  return unique(edits.map((edit) => JSON.stringify(edit))).sort()
}
