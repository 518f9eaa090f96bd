import path from 'node:path'
import { unique } from '../common/collections.js'
import { findCheckout, isWithin, relativePosix, toPosix } from '../common/paths.js'

/** Latin-1 maps bytes to characters one to one, so text tools can work on output without altering it. */
function asLatin1(text: string): string {
  return Buffer.from(text).toString('latin1')
}

/** A folder, and what to write in its place. */
export type PathAlias = [folder: string, replacement: string]

const WORD_BEFORE = /[\p{L}\p{N}_.~/\\%}*-]*$/u
/** A URL that has not reached its query yet. A query may hold a real file path. */
const URL_BEFORE = /(?<!file):\/\/[^\s"'<>,;?=]*$/i
// eslint-disable-next-line no-control-regex -- A colour code may end just before a path.
const PATH_PREFIX = /(file:\/\/\/?|(^|\s)-+[a-z]?|\\[nt]|\x1b\[[\d;]*m)$/i

/** Whether a path can start after this text. In `https://example.org/srv` or `/var/srv`, none starts at `/srv`. */
function canPrecedePath(latin1: string): boolean {
  const before = Buffer.from(latin1, 'latin1').toString()
  return (WORD_BEFORE.exec(before)?.[0] === '' && !URL_BEFORE.test(before)) || PATH_PREFIX.test(before)
}

/**
 * Text that ends a path, so that `/srv/app` is not replaced in `/srv/app2` or `/srv/app.old`. A space does not end it
 * if the next word has a slash, as in `/srv/app two/file`, unless that word starts like a path or an option.
 */
const AFTER_PATH = /^(?:$|[\r\n\t"'`)\]>,;:]|\.(?:\s|$)| (?:[/"'-]|\.+[/\\]|[a-z]:[/\\]|(?!\S*[/\\])))/i

/** A folder may be written as the system writes it, with forward slashes, or as in a URL. */
function replaceFolder(text: Buffer, [folder, replacement]: PathAlias): Buffer {
  const native = replaceSpelling(text, folder, path.sep, replacement)
  const posix = replaceSpelling(native, toPosix(folder), '/', replacement)
  return replaceSpelling(posix, encodeURI(toPosix(folder)), '/', replacement)
}

function replaceSpelling(text: Buffer, folder: string, separator: string, replacement: string): Buffer {
  if (!text.includes(folder)) return text
  const whole = text.toString('latin1')
  const replace = (found: string, separated: string | undefined, at: number): string => {
    if (!canPrecedePath(whole.slice(Math.max(0, at - 64), at))) return found
    if (separated !== undefined) return asLatin1(replacement)
    const end = at + found.length
    const isClosingTag = /^<\/[^/]+>$/.test(whole.slice(Math.max(0, at - 1), end + 1))
    if (isClosingTag || !AFTER_PATH.test(whole.slice(end, end + 200))) return found
    return asLatin1(replacement.slice(0, -1) || '.')
  }
  const pattern = new RegExp(`${escapeRegExp(asLatin1(folder))}(${escapeRegExp(separator)})?`, 'g')
  return Buffer.from(whole.replace(pattern, replace), 'latin1')
}

function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
}

/**
 * Makes paths under the test's folder and its checkout relative to the test, after applying the aliases.
 * `root` is for a test in a submodule, or in a checkout that has no `.git`.
 */
export function normalisePaths(text: Buffer, testFolder: string, aliases: PathAlias[] = [], root?: string): Buffer {
  if (text.length === 0) return text
  const checkouts = unique([findCheckout(testFolder), root]).filter((folder) => folder !== undefined)
  const all: PathAlias[] = [
    // An alias for a folder that contains the test is skipped, so that the test's own paths stay relative.
    ...aliases.filter(([folder]) => !isWithin(folder, testFolder)).sort(([a], [b]) => b.length - a.length),
    [testFolder, ''],
    ...checkouts.map((folder): PathAlias => [folder, `${relativePosix(testFolder, folder)}/`])
  ]
  return all.filter(([folder]) => path.dirname(folder) !== folder).reduce(replaceFolder, text)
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
