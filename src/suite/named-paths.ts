// Finds the paths in a file's text. It prefers finding too many to missing one.
import { unique } from '../common/collections.js'

/** The paths in a text, with forward slashes. A path that is completed later is cut to its last whole folder. */
export interface NamedPaths {
  /** Paths with a `..` in them, and `.` for the file's whole folder. */
  outward: string[]
  /** Whole quoted texts with a `..` and a space, each with its `outward` paths in case it is not one path. */
  quoted: [string, string[]][]
  /** Other words that look like a file's name or path. */
  plain: string[]
  /** Paths that follow a variable, which may stand for any folder. */
  afterVariable: string[]
  /** Whether it climbs to a folder that cannot be told, as `cd ..` does. */
  climbs: boolean
}

const WORD = /[^\s"'`<>|;,=&()[\]{}$%*?\ufffd]+/g
const QUOTED = /(["'>])([^"'<>\r\n]{1,1000})(?=["'<])/g
const FILE_NAME = /\/|\.[a-z]\w*$/i
/** What follows the start of a longer path: a wildcard, a variable, or the end of a string that is added to. */
const CONTINUES = /^([*?[{$%]|["']\s*\+)/
/** Calls and variables that lead out of a folder without a `..`. A script's own folder is no such case. */
const FINDS_PARENT =
  /\bget_?parent\b|get_?directory_?name|FileAbove|GITHUB_WORKSPACE|show-toplevel|\bdirname\b(?! "?\$0)/i
/** Ways to name the whole of the file's own folder, and all the files of a folder that a variable stands for. */
const OWN_FOLDER = /\$\(MSBuildThisFileDirectory\)\/?\*|dirname "?\$0/
const ANY_FOLDER = /\$(?!\(MSBuild)[({]?\w+[)}]?"?\/?\*/
const ENTITIES: Record<string, string> = { quot: '"', apos: "'", amp: '&' }

/** `checkout` is the folder that absolute paths are looked for in. */
export function namedPaths(saved: string, isGhul: boolean, checkout: string): NamedPaths {
  const found: NamedPaths = { outward: [], quoted: [], plain: [], afterVariable: [], climbs: false }
  const top = checkout.replaceAll('\\', '/').replace(/[^\w/]/g, '\\$&')
  for (const reading of readingsOf(saved)) {
    const text = reading.replace(new RegExp(`${top}(?![\\w.-])(/[^\\s"'<>]?)?`, 'gi'), (_, rest: string = '') => {
      found.climbs ||= rest.length < 2
      return '${checkout}' + rest
    })
    found.climbs ||= FINDS_PARENT.test(text) || ANY_FOLDER.test(text) || hasBareParent(text, isGhul)
    if (OWN_FOLDER.test(text)) found.outward.push('.')
    const unquoted = text.replace(QUOTED, (whole, quote: string, inside: string, index: number) => {
      if (!inside.includes('../') || !inside.includes(' ')) return whole
      const end = index + whole.length
      const own: NamedPaths = { ...found, outward: [] }
      addWords(inside + text.slice(end, end + 1), own, isGhul)
      found.quoted.push([inside, own.outward])
      found.climbs ||= own.climbs
      return quote
    })
    addWords(unquoted, found, isGhul)
    for (const [, , inside = ''] of text.matchAll(QUOTED)) {
      const rest = /^(?:\$\(\w+\)|\$?\{\w+\}|\$\w+)(.* .*)$/.exec(inside)?.[1]
      if (rest !== undefined && FILE_NAME.test(rest)) found.afterVariable.push(rest)
    }
  }
  return found
}

/** The text without JSON, XML and URL escapes. A backslash may be a separator or start `\n`, so both are read. */
function readingsOf(saved: string): string[] {
  const character = (hex: string): string => String.fromCharCode(parseInt(hex, 16))
  const text = saved
    // This reads the ASCII in UTF-16 that has no byte-order mark, as in an assembly's strings.
    .replaceAll('\0', '')
    .replace(/\\u([\da-f]{4})/gi, (_, hex: string) => character(hex))
    .replace(/&#x([\da-f]+);/gi, (_, hex: string) => character(hex))
    .replace(/&#(\d+);/g, (_, decimal: string) => String.fromCharCode(Number(decimal)))
    .replace(/&(quot|apos|amp);/g, (whole, name: string) => ENTITIES[name] ?? whole)
    .replace(/%(2[0ef]|5c)/gi, (_, hex: string) => character(hex))
  const withEscapes = text.replace(/\\(.)/g, (whole, next: string) =>
    /[nrt]/.test(next) ? '\n' : /["' ]/.test(next) ? next : whole
  )
  return unique([text, withEscapes]).map((each) => each.replace(/[\\/]+/g, '/'))
}

/** In ghūl `..` is also the range operator, so there it counts only in a string, and outside its `{}`. */
function hasBareParent(text: string, isGhul: boolean): boolean {
  if (!isGhul) return /(?<=^|[\s"'`=>,;:()}])\.\.(?=$|[\s"'`<,;&|)])/.test(text)
  const strings = (text.match(/"[^"\n]*"/g) ?? []).join('\n')
  return text.includes('".."') || /[\s"]\.\.[\s";&|]/.test(strings.replace(/\{[^{}\n]*\}/g, '_'))
}

function addWords(text: string, found: NamedPaths, isGhul: boolean): void {
  for (const { 0: word, index } of text.matchAll(WORD)) {
    if (!FILE_NAME.test(word)) continue
    const end = index + word.length
    const continues = CONTINUES.test(text.slice(end, end + 20))
    const name = continues ? word.replace(/[^/]*$/, '') : word
    const before = text.slice(Math.max(0, index - 2), index)
    const followsVariable = (isGhul ? /\w\}$/ : /\$$|[\w"][)}%]$/).test(before)
    if (followsVariable) found.afterVariable.push(before.endsWith('$') ? name.replace(/^\w*/, '') : name)
    // An option or a variable may be joined to the path, as in `-I../x` and `@../x`.
    const joined = /^[^/]*?[^./](\.\.\/.*)/.exec(name)?.[1] ?? name
    const isOutward = /(^|\/)\.\.(\/|$)/.test(joined)
    if (isOutward) found.outward.push(joined.replace(/^\//, ''))
    else if (!isGhul || name.startsWith('/') || before.endsWith('"')) found.plain.push(name.replace(/^@|^file:/, ''))
    // More steps upward may be added to one that ends in `..`.
    if (isOutward && /\.\.\/?$/.test(joined) && !/[*?]/.test(text.charAt(end))) found.climbs = true
  }
}
