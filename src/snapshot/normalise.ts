import path from 'node:path'
import { findCheckout, isWithin, relativePosix, toPosix } from '../common/paths.js'

/** Latin-1 maps bytes to characters one to one, so text tools can work on output without altering it. */
function asLatin1(text: string): string {
  return Buffer.from(text).toString('latin1')
}

/** A folder, and what to write in its place. */
export type Alias = [folder: string, replacement: string]

const WORD_BEFORE = /[\p{L}\p{N}_.~/\\%-]*$/u
// eslint-disable-next-line no-control-regex -- A colour code may end just before a path.
const LEAD_IN = /(file:\/\/\/?|(^|\s)-+[a-z]?|\\[nt]|\x1b\[[\d;]*m)$/i

/** Whether a path can start after this text. In `https://example.org/srv` or `/var/srv`, none starts at `/srv`. */
function endsBeforePath(latin1: string): boolean {
  const before = Buffer.from(latin1, 'latin1').toString()
  return WORD_BEFORE.exec(before)?.[0] === '' || LEAD_IN.test(before)
}

function replaceFolder(text: Buffer, [folder, replacement]: Alias): Buffer {
  let result = text
  for (const spelling of new Set([folder + path.sep, `${toPosix(folder)}/`])) {
    if (!result.includes(spelling)) continue
    const replace = (found: string, at: number, whole: string): string =>
      endsBeforePath(whole.slice(Math.max(0, at - 32), at)) ? asLatin1(replacement) : found
    result = Buffer.from(result.toString('latin1').replaceAll(asLatin1(spelling), replace), 'latin1')
  }
  return result
}

/** Makes paths under the test's folder and its checkout relative to the test, after applying the aliases. */
export function normalisePaths(text: Buffer, testFolder: string, aliases: Alias[] = []): Buffer {
  if (text.length === 0) return text
  const checkout = findCheckout(testFolder)
  const all: Alias[] = [
    // A library's own tests lie inside its root, and their paths stay relative.
    ...aliases.filter(([folder]) => !isWithin(folder, testFolder)).sort(([a], [b]) => b.length - a.length),
    [testFolder, ''],
    ...(checkout ? [[checkout, `${relativePosix(testFolder, checkout)}/`] satisfies Alias] : [])
  ]
  return all.reduce(replaceFolder, text)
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
