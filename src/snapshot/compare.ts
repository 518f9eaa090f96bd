import { toUtf8 } from '../common/read-file.js'

/** `ignore-space` is `diff -b --strip-trailing-cr`; `exact` is the same without `-b`. */
export type Strictness = 'ignore-space' | 'exact'

export const LF = 0x0a
export const CR = 0x0d
const SPACE = 0x20

/** Rewrites a text so that texts which count as equal have equal bytes. Line numbers do not change. */
export function canonical(text: Buffer, strictness: Strictness): Buffer {
  return strictness === 'exact' ? withoutCrBeforeLf(text) : withSpacesFolded(text)
}

// This and `withSpacesFolded` loop over bytes, because a regular expression needs gigabytes for 64 MiB of short words.
export function withoutCrBeforeLf(text: Buffer): Buffer {
  if (!text.includes(CR)) return text
  const result = Buffer.allocUnsafe(text.length)
  let length = 0
  for (let index = 0; index < text.length; index++) {
    const byte = text[index] ?? 0
    if (byte !== CR || text[index + 1] !== LF) result[length++] = byte
  }
  return result.subarray(0, length)
}

function withSpacesFolded(text: Buffer): Buffer {
  const result = Buffer.allocUnsafe(text.length + 1)
  let length = 0
  let afterSpace = false
  for (let index = 0; index < text.length; index++) {
    const byte = text[index] ?? 0
    if (byte === SPACE || (byte >= 0x09 && byte <= CR && byte !== LF)) {
      afterSpace = true
      continue
    }
    if (afterSpace && byte !== LF) result[length++] = SPACE
    result[length++] = byte
    afterSpace = false
  }
  if (text.length > 0 && text.at(-1) !== LF) result[length++] = LF
  return result.subarray(0, length)
}

/** Joins lines, with a newline after each. */
export function terminated(lines: string[]): string {
  return lines.map((line) => `${line}\n`).join('')
}

export function isBinary(text: Buffer): boolean {
  return text.includes(0)
}

/** Whether GNU diff would find no difference. */
export function sameText(left: Buffer, right: Buffer, strictness: Strictness): boolean {
  if (left.equals(right)) return true
  return !isBinary(left) && !isBinary(right) && canonical(left, strictness).equals(canonical(right, strictness))
}

/** Undoes what an editor may have done to an expectation: another encoding, or a lost final newline. */
export function repairExpectation(saved: Buffer, actual: Buffer): Buffer {
  const clean = toUtf8(saved)
  const lostNewline = clean.length > 0 && clean.at(-1) !== LF && actual.at(-1) === LF && !isBinary(clean)
  return lostNewline ? Buffer.concat([clean, Buffer.of(LF)]) : clean
}

export function meetsExpectation(saved: Buffer, actual: Buffer, strictness: Strictness): boolean {
  // The unrepaired bytes may match too, because output can really begin with a byte-order mark.
  return sameText(saved, actual, strictness) || sameText(repairExpectation(saved, actual), actual, strictness)
}

/** The bytes of an expectation that matches `actual`, with the line ends of the file that it replaces. */
export function expectationFor(actual: Buffer, previous: Buffer | undefined, strictness: Strictness): Buffer {
  const old = toUtf8(previous ?? Buffer.alloc(0))
  const unix = withoutCrBeforeLf(actual)
  // In CR CR LF the first CR is content. After a conversion it would be read as part of the line end.
  if (unix.includes('\r\n')) return actual
  const usedCrlf = old[old.indexOf(LF) - 1] === CR
  const converted = usedCrlf ? Buffer.from(unix.toString('latin1').replaceAll('\n', '\r\n'), 'latin1') : unix
  return sameText(converted, actual, strictness) ? converted : actual
}
