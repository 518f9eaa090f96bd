// Writes commands that mean the same in bash and in PowerShell, since we cannot know where one will be pasted.
import { printable, printableLine } from '../common/printable.js'

/** PowerShell gives a meaning to a bare `@` or comma, and may take a leading digit for a number. */
const PLAIN = /^[a-z_./-][\w+=:./-]*$/i
/** PowerShell also ends a string at a typographic quote. */
const ENDS_SINGLE_QUOTES = /['‘-‛]/
const SPECIAL_IN_DOUBLE_QUOTES = /["“-„$`\\!]/

export function portableCommand(words: string[]): string {
  return words.map((word) => quoted(word) ?? quotedInParts(word)).join(' ')
}

/** As `printable`, but every kind of space stays, since a command must name the same file when it is pasted. */
export function printableCommand(command: string): string {
  return command.replace(/\P{Zs}+/gu, printable)
}

/** A pattern for a test's folder. What could not be shown or quoted becomes a wildcard. */
export function portablePattern(folder: string): string {
  return isPortable(folder) ? folder : withWildcards(folder, /['‘-‛*?[\]{}()\\]/)
}

/** Both shells expand wildcards for `cd`. Windows PowerShell has no `&&`. */
export function inFolder(folder: string, command: string): string {
  if (folder === '.') return command
  const word = folder.replace(/^-/, './-')
  const isLiteral = isPortable(word) && !/[[\]]/.test(word)
  return `cd ${isLiteral ? portableCommand([word]) : withWildcards(word, /[^\w./-]/)}; ${command}`
}

function isPortable(word: string): boolean {
  return printableLine(word) === word && quoted(word) !== undefined
}

function quoted(word: string): string | undefined {
  if (PLAIN.test(word)) return word
  if (!ENDS_SINGLE_QUOTES.test(word)) return `'${word}'`
  return SPECIAL_IN_DOUBLE_QUOTES.test(word) ? undefined : `"${word}"`
}

/** PowerShell joins the parts only after a bare first character. Without one they are several words, but stay text. */
function quotedInParts(word: string): string {
  const [first = ''] = /^[a-z./]/i.exec(word) ?? []
  const parts = word.slice(first.length).match(/['‘-‛]+|[^'‘-‛]+/g) ?? []
  return first + parts.map((part) => (ENDS_SINGLE_QUOTES.test(part) ? `"${part}"` : `'${part}'`)).join('')
}

/** Outside ASCII, shells and locales disagree on what one character is, so `?` would not do. */
function withWildcards(name: string, unsafe: RegExp): string {
  const wildcard = (character: string): string => (character < '\x80' ? '?' : '*')
  const characters = Array.from(name, (each) =>
    unsafe.test(each) || printableLine(each) !== each ? wildcard(each) : each
  )
  return characters.join('').replace(/\*+/g, '*')
}
