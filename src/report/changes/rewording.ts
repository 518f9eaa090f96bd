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
/** Such as `Collections.` or `LIST[int].` before a name. */
const QUALIFIER = /(?<![\p{L}\p{N}_])(?:[\p{L}_][\p{L}\p{N}_]*(?:\[[^[\]]*\])?)?\.(?=[\p{L}_])/gu
const NEGATION = /^(?:no|not|never|cannot|non)$/

export function rewordingOf(beforeMessage: string, afterMessage: string): Rewording {
  const [before, after] = [beforeMessage.replace(RELATED_LOCATION, ''), afterMessage.replace(RELATED_LOCATION, '')]
  if (before === after) return { kind: kindOfLocations(beforeMessage, afterMessage), words: [] }
  const kind = kindOfEdit(before, after)
  const words = changedWords(wordsIn(before), wordsIn(after))
  // Words that only changed places are told apart by the whole message.
  return { kind, words: kind === 'altered' && words.length === 0 ? [`-${before}`, `+${after}`] : words }
}

function kindOfLocations(before: string, after: string): Rewording['kind'] {
  const count = (text: string): number => text.match(RELATED_LOCATION)?.length ?? 0
  const growth = count(after) - count(before)
  return growth === 0 ? 'locations-changed' : growth > 0 ? 'locations-added' : 'locations-removed'
}

function kindOfEdit(before: string, after: string): Rewording['kind'] {
  const [old, fresh] = [wordsIn(before), wordsIn(after)]
  const folded = (words: string[]): string => words.join(' ').toLowerCase().replaceAll('_', '')
  if (old.join(' ') === fresh.join(' ')) return 'punctuation'
  if (folded(old) === folded(fresh)) return 'case'
  const hasGrown = fresh.length > old.length
  const [short, long] = hasGrown ? [before, after] : [after, before]
  const unqualified = (text: string): string[] => wordsIn(text.replace(QUALIFIER, ''))
  const phrases = extraPhrases(wordsIn(short), wordsIn(long)) && extraPhrases(unqualified(short), unqualified(long))
  if (!phrases || phrases.some(changesMeaning)) return 'altered'
  if (phrases.length === 0) return hasGrown ? 'qualified' : 'unqualified'
  if (hasGrown) return 'extended'
  return fresh.every((word, index) => word === old[index]) ? 'shortened' : 'trimmed'
}

/** A name or a symbol alone, as from `int` to `int?`, changes what a message says. So does a bare negation. */
function changesMeaning(phrase: string[]): boolean {
  return !phrase.some(isProse) || (phrase.length <= 2 && phrase.some((word) => NEGATION.test(word)))
}

function wordsIn(text: string): string[] {
  return text.match(WORD) ?? []
}

/** The runs of words that `whole` has beyond `part`. Undefined unless it has all of `part`, in the same order. */
function extraPhrases(part: string[], whole: string[]): string[][] | undefined {
  const phrases: string[][] = []
  let next = 0
  for (const word of part) {
    const index = whole.indexOf(word, next)
    if (index < 0) return undefined
    phrases.push(whole.slice(next, index))
    next = index + 1
  }
  return [...phrases, whole.slice(next)].filter((phrase) => phrase.length > 0)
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
