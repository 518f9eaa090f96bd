import { isUtf8 } from 'node:buffer'
import { sum, unique } from '../common/collections.js'
import { codePoint, invisibleCharacters } from '../common/printable.js'
import { isBinary } from './compare.js'
import type { LineDiff } from './diff.js'

const MAX_BYTES = 1024 * 1024
const MAX_NOTES = 3

const CHARACTER_NAMES: Record<string, string> = {
  '\0': 'a NUL byte',
  '\x1b': 'an escape character',
  '\r': 'a carriage return',
  '\u00a0': 'a no-break space',
  '\u202f': 'a narrow no-break space',
  '\u00ad': 'a soft hyphen',
  '\u200b': 'a zero-width space',
  '\ufeff': 'a byte-order mark'
}

/** Each entry removes one kind of difference, and names it. The first that makes both sides equal is reported. */
const DIFFERENCE_KINDS: [remove: (text: string) => string, name: string][] = [
  [(text) => text.replace(/(?<=[^\n])\n$/, ''), 'the last newline'],
  [(text) => withLines(text, (lines) => lines.filter((line) => line.trim() !== '')), 'blank lines'],
  [(text) => withLines(text, (lines) => lines.map((line) => line.trimEnd())), 'trailing whitespace'],
  [(text) => withLines(text, (lines) => lines.map((line) => line.trim())), 'indentation'],
  [(text) => text.replace(/[ \t]+/g, ''), 'spaces or tabs'],
  [(text) => text.replace(/\s+/g, ''), 'whitespace and line breaks'],
  [(text) => text.normalize(), 'how accented letters are composed in Unicode (NFC against NFD)'],
  [(text) => withLines(text, (lines) => lines.sort()), 'the order of the lines']
]

function withLines(text: string, change: (lines: string[]) => string[]): string {
  return change(text.replace(/\n$/, '').split('\n')).join('\n')
}

/** Names, in words, the differences that a reader would not see in a diff. */
export function invisibleDifferences(expected: Buffer, actual: Buffer, diff: LineDiff): string[] {
  if (isBinary(expected) && !isBinary(actual)) {
    return ['The expectation holds NUL bytes, as UTF-16 without a byte-order mark does. Save it as UTF-8.']
  }
  if (!isUtf8(expected) && isUtf8(actual)) {
    return ['The expectation is not UTF-8: it seems to be in a legacy code page. Save it as UTF-8.']
  }
  if (isUtf8(expected) && !isUtf8(actual)) return ['The output is not UTF-8: it may be in a legacy code page.']

  const changed = diff.blocks.filter((block) => 'removed' in block)
  const before = textOf(changed.flatMap((block) => block.removed))
  const after = textOf(changed.flatMap((block) => block.added))
  const characters = [...onlyIn(before, after, 'expectation'), ...onlyIn(after, before, 'output')]
  if (characters.length > 0) return characters.slice(0, MAX_NOTES)

  const whole = diff.partial ? undefined : nameDifference(sideOf(diff, 'removed'), sideOf(diff, 'added'))
  if (whole) return [`The only difference is in ${whole}.`]
  // The texts also differ visibly. Explain any changed lines that look the same on both sides.
  const some = changed.flatMap(({ removed, added }) =>
    removed.length === added.length
      ? removed.flatMap((line, index) => nameDifference([line], added.slice(index, index + 1)) ?? [])
      : (nameDifference(removed, added) ?? [])
  )
  return unique(some)
    .slice(0, MAX_NOTES)
    .map((difference) => `One difference is in ${difference}.`)
}

function sideOf({ blocks }: LineDiff, side: 'removed' | 'added'): Buffer[] {
  return blocks.flatMap((block) => ('same' in block ? block.same : block[side]))
}

function textOf(lines: Buffer[]): string {
  return Buffer.concat(lines).toString('utf8', 0, MAX_BYTES).replaceAll('\r\n', '\n')
}

function nameDifference(removed: Buffer[], added: Buffer[]): string | undefined {
  if (sum([...removed, ...added].map((line) => line.length)) > MAX_BYTES) return undefined
  const [before, after] = [textOf(removed), textOf(added)]
  return before === after ? undefined : DIFFERENCE_KINDS.find(([remove]) => remove(before) === remove(after))?.[1]
}

function onlyIn(text: string, other: string, side: string): string[] {
  const characters = unique(invisibleCharacters(text)).filter((character) => !other.includes(character))
  const nameOf = (character: string): string => CHARACTER_NAMES[character] ?? 'an invisible character'
  return characters.map((character) => `The ${side} has ${nameOf(character)} (${codePoint(character)}).`)
}
