import { toUtf8 } from '../common/read-file.js'

/** `ignore-space` is `diff -b --strip-trailing-cr`; `exact` is the same without `-b`. */
export type Strictness = 'ignore-space' | 'exact'

export const LF = 0x0a
export const CR = 0x0d
const SPACE = 0x20

/** The form in which equal texts are equal bytes, with each line still on its own line. */
export function canonical(text: Buffer, strictness: Strictness): Buffer {
  return strictness === 'exact' ? withoutCrBeforeLf(text) : withSpacesFolded(text)
}

// Both are byte loops because a regular expression needs gigabytes for 64 MiB of short words.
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

export function isBinary(text: Buffer): boolean {
  return text.includes(0)
}

/** The verdict of GNU diff. */
export function sameText(left: Buffer, right: Buffer, strictness: Strictness): boolean {
  if (left.equals(right)) return true
  return !isBinary(left) && !isBinary(right) && canonical(left, strictness).equals(canonical(right, strictness))
}

/** An expectation as its author meant it, whatever their editor did to its encoding and its last newline. */
export function asMeant(saved: Buffer, actual: Buffer): Buffer {
  const clean = toUtf8(saved)
  const lostNewline = clean.length > 0 && clean.at(-1) !== LF && actual.at(-1) === LF && !isBinary(clean)
  return lostNewline ? Buffer.concat([clean, Buffer.of(LF)]) : clean
}

export function meetsExpectation(saved: Buffer, actual: Buffer, strictness: Strictness): boolean {
  // The saved bytes count too: output may really begin with a byte-order mark.
  return sameText(saved, actual, strictness) || sameText(asMeant(saved, actual), actual, strictness)
}

/** The bytes to save so that `actual` is met, in the line ends of the file they replace. */
export function expectationFor(actual: Buffer, previous: Buffer | undefined, strictness: Strictness): Buffer {
  const old = toUtf8(previous ?? Buffer.alloc(0))
  const unix = withoutCrBeforeLf(actual)
  // A carriage return that is still before a line feed is content, and would be taken for a line end next time.
  if (unix.includes('\r\n')) return actual
  const usedCrlf = old[old.indexOf(LF) - 1] === CR
  const converted = usedCrlf ? Buffer.from(unix.toString('latin1').replaceAll('\n', '\r\n'), 'latin1') : unix
  return sameText(converted, actual, strictness) ? converted : actual
}
