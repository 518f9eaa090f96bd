import { isUtf8 } from 'node:buffer'
import { type Node, parse, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser'
import * as v from 'valibot'
import { messageOf, SetupError } from './errors.js'
import { readBytes, toUtf8 } from './read-file.js'
import { listOf } from './text.js'

/** As .NET's tools read it, with comments and trailing commas. */
const LENIENT = { allowTrailingComma: true }
/** Finding a line takes many times a file's size in memory. */
const LARGEST_LOCATED = 8 * 1024 * 1024

/** An error at a line of a JSON file. */
export class JsonError extends SetupError {
  constructor(
    readonly source: string,
    readonly line: number | undefined,
    words: string
  ) {
    super(`${source}${line === undefined ? '' : `, line ${line}`}: ${words}`)
  }
}

/** The line of the first of these keys that a file has, else that of the nearest value around the first. */
type LineOf = (...candidates: KeyPath[]) => number | undefined

/** Checks a value against a schema; the error names `source`, the key at fault and what it should hold. */
export function validate<T>(
  schema: v.GenericSchema<unknown, T>,
  value: unknown,
  source: string,
  lineOf?: (keys: KeyPath) => number | undefined
): T {
  // To valibot, a list is an object.
  if (Array.isArray(value)) throw new JsonError(source, lineOf?.([]), 'it must hold an object in { }, not a list.')
  const result = v.safeParse(schema, value, { abortEarly: true })
  if (result.success) return result.output
  const { issue, keys } = deepest(result.issues[0])
  throw new JsonError(source, lineOf?.(keys), describeIssue(issue, keys, schema))
}

export function readJson<T>(file: string, schema: v.GenericSchema<unknown, T>, source = file, maxBytes?: number): T {
  const { value, lineOf } = openJson(file, source, maxBytes)
  return validate(schema, value, source, lineOf)
}

export function openJson(file: string, source = file, maxBytes?: number): { value: unknown; lineOf: LineOf } {
  try {
    const bytes = toUtf8(readBytes(file, maxBytes))
    const text = bytes.toString()
    const value = valueOf(text, source)
    // A legacy code page does no harm in a comment.
    if (!isUtf8(bytes) && JSON.stringify(value).includes('\ufffd')) {
      throw new JsonError(source, lineAt(text, text.lastIndexOf('\ufffd')), NOT_UTF8)
    }
    return { value, lineOf: (...candidates) => lineOfKeys(text, candidates) }
  } catch (error) {
    if (error instanceof JsonError) throw error
    const reason = error instanceof RangeError ? 'it is nested too deeply.' : messageOf(error)
    throw new JsonError(source, undefined, reason)
  }
}

const NOT_UTF8 = 'it is not UTF-8 text. Save it as UTF-8.'

function valueOf(text: string, source: string): unknown {
  if (text.includes('\0')) throw new JsonError(source, 1, NOT_UTF8)
  if (text.trim() === '') throw new JsonError(source, 1, 'it is empty. Write {} in it.')
  try {
    // A report is large and plain, and this is many times quicker.
    return JSON.parse(text)
  } catch {
    const errors: ParseError[] = []
    const value: unknown = parse(text, errors, LENIENT)
    const [first] = errors
    if (!first) return value
    const line = lineAt(text, Math.min(first.offset, text.trimEnd().length))
    throw new JsonError(source, line, describeSyntaxError(first, text))
  }
}

function lineAt(text: string, offset: number): number {
  return (text.slice(0, offset).match(/\r\n?|\n/g)?.length ?? 0) + 1
}

function lineOfKeys(text: string, candidates: KeyPath[]): number | undefined {
  const tree = text.length <= LARGEST_LOCATED ? parseTree(text, [], LENIENT) : undefined
  if (!tree) return undefined
  const [first = []] = candidates
  const around = first.map((_, index) => first.slice(0, first.length - index - 1))
  const node = [...candidates, ...around].map((keys) => keys.reduce<Node | undefined>(childOf, tree)).find(Boolean)
  return node && lineAt(text, (node.parent?.type === 'property' ? node.parent : node).offset)
}

function childOf(node: Node | undefined, key: string | number): Node | undefined {
  if (node?.type === 'array') return node.children?.[Number(key)]
  // Of a key that is given twice, the last counts.
  return node?.children?.findLast((property) => property.children?.[0]?.value === key)?.children?.[1]
}

type KeyPath = (string | number)[]
type Issue = v.BaseIssue<unknown>

/** A longer text is not quoted at all. Quoting a part of it could show a part of a secret, which nothing would hide. */
const MAX_QUOTED = 120

const EXPECTED_SYNTAX: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  PropertyNameExpected: 'a key in double quotes',
  ValueExpected: 'a value, such as a text in double quotes, a number, true or false,',
  ColonExpected: 'a colon',
  CommaExpected: 'a comma',
  CloseBraceExpected: 'a closing }',
  CloseBracketExpected: 'a closing ]',
  EndOfFileExpected: 'the end of the file'
}

const BROKEN_SYNTAX: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  UnexpectedEndOfString: 'a text lacks its closing double quote.',
  UnexpectedEndOfComment: 'a comment lacks its closing */.',
  UnexpectedEndOfNumber: 'a number needs a digit after its point or its e.',
  InvalidEscapeCharacter: 'a backslash in a text must be doubled, or replaced by a forward slash.',
  InvalidUnicode: 'a backslash in a text must be doubled, unless \\u and four hex digits are meant.',
  InvalidCharacter: 'a text holds a tab or another control character. Write a tab as \\t.'
}

function describeSyntaxError({ error, offset }: ParseError, text: string): string {
  const code = printParseErrorCode(error)
  if (/^[<=>]{7}/.test(text.slice(offset, offset + 7)))
    return "it holds a merge conflict's markers. Resolve the conflict."
  const broken = BROKEN_SYNTAX[code]
  if (broken !== undefined) return broken
  const place = describePlace(text, offset)
  const wanted = EXPECTED_SYNTAX[code]
  if (wanted !== undefined) return `${wanted} is wanted before ${place}.`
  return `JSON does not allow ${place}. Keys and texts go in straight double quotes, and true and false in lower case.`
}

function describePlace(text: string, offset: number): string {
  if (offset >= text.trimEnd().length) return 'the end of the file'
  const start = text.lastIndexOf('\n', offset) + 1
  const [row = ''] = text.slice(start).split(/[\r\n]/, 1)
  const line = row.trim()
  const column = `column ${offset - start + 1}`
  if (line.length > MAX_QUOTED) return column
  return text.slice(start, offset).trim() === '' ? line : `${column} of ${line}`
}

const EXPECTED_VALUE: Record<string, string> = {
  string: 'a text in double quotes',
  number: 'a number',
  integer: 'a whole number',
  safe_integer: 'a whole number',
  boolean: 'true or false',
  array: 'a list in [ ]',
  regex: 'in its usual form'
}

/** A union's own issue says only that nothing fits. Where one choice got further, its issue says more. */
function deepest(issue: Issue): { issue: Issue; keys: KeyPath } {
  const keys = (issue.path ?? []).map(({ key }) => (typeof key === 'number' ? key : String(key)))
  const [only, ...others] = (issue.issues ?? []).filter(({ path, kind }) => path !== undefined || kind === 'validation')
  if (!only || others.length > 0) return { issue, keys }
  const inner = deepest(only)
  return { issue: inner.issue, keys: [...keys, ...inner.keys] }
}

/** A schema's own messages begin with "must". */
function describeIssue(issue: Issue, keys: KeyPath, schema: object): string {
  const name = keys.map((key, index) => (typeof key === 'number' ? `[${key}]` : index > 0 ? `.${key}` : key)).join('')
  const subject = name.length > MAX_QUOTED ? 'a long key' : name || 'it'
  if (issue.expected === 'never') {
    const known = 'entries' in schema && keys.length === 1 ? Object.keys(schema.entries as object) : []
    return `${subject} is not a known key. Correct or remove it.${known.length > 0 ? ` The keys are ${listOf(known)}.` : ''}`
  }
  if (issue.input === undefined) return `${subject} is missing. Add it.`
  if (issue.message.startsWith('must ')) return `${subject} ${issue.message}.`
  const isKey = issue.path?.at(-1)?.origin === 'key'
  return `${isKey ? `the key ${subject}` : subject} must be ${wantedBy(issue)}, not ${shown(issue.input)}.`
}

function wantedBy({ type, expected, requirement }: Issue): string {
  if (type === 'min_value') return `at least ${String(requirement)}`
  if (type === 'max_value') return `at most ${String(requirement)}`
  if (expected === 'Object') return 'an object in { }'
  const choices = (expected ?? 'something else').replace(/^\((.*)\)$/, '$1').split(' | ')
  return EXPECTED_VALUE[type] ?? (choices.length > 1 ? `one of ${choices.join(', ')}` : choices.join())
}

function shown(value: unknown): string {
  if (typeof value === 'string') return value.length > MAX_QUOTED ? 'a text' : `the text "${value}"`
  if (typeof value === 'number' || typeof value === 'boolean' || value === null) return String(value)
  return Array.isArray(value) ? 'a list' : 'an object'
}
