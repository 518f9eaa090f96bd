import path from 'node:path'
import { findCheckout, relativePosix, toPosix } from '../common/paths.js'

/** Latin-1 maps bytes to characters one to one, so text tools can work on output without altering it. */
function asLatin1(text: string): string {
  return Buffer.from(text).toString('latin1')
}

function replaceFolder(text: Buffer, folder: string, replacement: string): Buffer {
  let result = text
  for (const spelling of new Set([folder + path.sep, `${toPosix(folder)}/`])) {
    if (!result.includes(spelling)) continue
    result = Buffer.from(
      result.toString('latin1').replaceAll(asLatin1(spelling), () => asLatin1(replacement)),
      'latin1'
    )
  }
  return result
}

/** Makes paths under the test's folder and its checkout relative to the test. */
export function normalisePaths(text: Buffer, testFolder: string): Buffer {
  if (text.length === 0) return text
  const local = replaceFolder(text, testFolder, '')
  const checkout = findCheckout(testFolder)
  return checkout ? replaceFolder(local, checkout, `${relativePosix(testFolder, checkout)}/`) : local
}

// As in ghul-test, the closing \s* takes following blank lines with it; committed snapshots depend on that.
// The optional drive letter is ours, so that traces from Windows lose their paths too.
const FRAME_WITH_SOURCE =
  /(?<![^\n])( {3}at [^\n]{1,4000}) in (?:[A-Za-z]:)?[^:]{0,4000}:line [0-9]+[ \t-\r]*(?![^\n])/g

/** Drops the source positions from .NET stack traces. */
export function withoutFramePositions(text: Buffer): Buffer {
  return text.includes(':line ')
    ? Buffer.from(text.toString('latin1').replace(FRAME_WITH_SOURCE, '$1'), 'latin1')
    : text
}
