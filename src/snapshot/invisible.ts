import { isUtf8 } from 'node:buffer'
import { unique } from '../common/collections.js'
import { codePoint, unseenCharacters } from '../common/printable.js'
import { isBinary } from './compare.js'
import type { LineDiff } from './line-diff.js'

const MOST_BYTES = 1024 * 1024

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

/** Ways to blur a text, narrowest first. The first that makes both sides equal names the difference. */
const BLURS: [(text: string) => string, string][] = [
  [(text) => (text.endsWith('\n') || text === '' ? text : `${text}\n`), 'Only the last newline differs.'],
  [
    (text) =>
      linesOf(text)
        .filter((line) => line.trim() !== '')
        .join('\n'),
    'Only blank lines differ.'
  ],
  [
    (text) =>
      linesOf(text)
        .map((line) => line.trimEnd())
        .join('\n'),
    'Only trailing whitespace differs.'
  ],
  [
    (text) =>
      linesOf(text)
        .map((line) => line.trim())
        .join('\n'),
    'Only indentation differs.'
  ],
  [(text) => text.replace(/[ \t]+/g, ''), 'Only spaces or tabs differ.'],
  [(text) => text.replace(/\s+/g, ''), 'Only whitespace and line breaks differ.'],
  [(text) => text.normalize(), 'The same letters are composed differently in Unicode (NFC against NFD).'],
  [(text) => linesOf(text).sort().join('\n'), 'The same lines come in another order.']
]

function linesOf(text: string): string[] {
  return text.replace(/\n$/, '').split('\n')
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

  const changed = diff.runs.filter((run) => 'removed' in run)
  const sides = [changed.flatMap((run) => run.removed), changed.flatMap((run) => run.added)]
  const [before = '', after = ''] = sides.map((lines) =>
    Buffer.concat(lines).toString('utf8', 0, MOST_BYTES).replaceAll('\r\n', '\n')
  )
  const characters = [...onlyIn(before, after, 'expectation'), ...onlyIn(after, before, 'output')]
  if (characters.length > 0) return characters.slice(0, 3)
  if (diff.partial || Math.max(expected.length, actual.length) > MOST_BYTES) return []
  const blur = BLURS.find(([apply]) => apply(before) === apply(after))
  return blur ? [blur[1]] : []
}

function onlyIn(text: string, other: string, side: string): string[] {
  return unique(unseenCharacters(text))
    .filter((character) => !other.includes(character))
    .map(
      (character) =>
        `The ${side} has ${CHARACTER_NAMES[character] ?? 'an invisible character'} (${codePoint(character)}).`
    )
}
