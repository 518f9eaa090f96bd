// What is wrong with a JSON file, in plain words.
import { type ParseError, printParseErrorCode } from 'jsonc-parser'
import type * as v from 'valibot'
import { hide, hideAndClip } from './secrets.js'
import { clip, listOf } from './wording.js'

export type KeyPath = (string | number)[]
type Issue = v.BaseIssue<unknown>

const MOST_QUOTED = 60
const VALUE = 'a value, such as a text in double quotes, a number, true or false,'

const WANTED_SYNTAX: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  PropertyNameExpected: 'a key in double quotes',
  ValueExpected: VALUE,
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

export function describeSyntaxError({ error, offset }: ParseError, text: string): string {
  const code = printParseErrorCode(error)
  if (/^[<=>]{7}/.test(text.slice(offset, offset + 7)))
    return "it holds a merge conflict's markers. Resolve the conflict."
  const broken = BROKEN_SYNTAX[code]
  if (broken !== undefined) return broken
  const found = quotedFrom(text, offset)
  const wanted = WANTED_SYNTAX[code]
  if (wanted === undefined)
    return `JSON has no ${found}. Keys and texts go in straight double quotes, and true and false in lower case.`
  return `${wanted} is wanted ${found === '' ? 'before the end of the file' : `before ${found}`}.`
}

/** The rest of the line. A secret may begin before the offset, so a line that holds one is quoted whole. */
function quotedFrom(text: string, offset: number): string {
  const start = text.lastIndexOf('\n', offset) + 1
  const [line = ''] = text.slice(start).split(/[\r\n]/, 1)
  const hidden = hide(line)
  return clip((hidden === line ? line.slice(offset - start) : hidden).trim(), MOST_QUOTED)
}

const WANTED_VALUE: Record<string, string> = {
  string: 'a text in double quotes',
  number: 'a number',
  integer: 'a whole number',
  safe_integer: 'a whole number',
  boolean: 'true or false',
  array: 'a list in [ ]',
  object: 'an object in { }',
  strict_object: 'an object in { }',
  loose_object: 'an object in { }',
  record: 'an object in { }',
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

export function keysOf(issue: Issue): KeyPath {
  return deepest(issue).keys
}

/** A schema's own messages begin with "must". */
export function describeIssue(outer: Issue, schema: object): string {
  const { issue, keys } = deepest(outer)
  const name = keys.map((key, index) => (typeof key === 'number' ? `[${key}]` : index > 0 ? `.${key}` : key)).join('')
  const subject = name === '' ? 'it' : name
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
  return WANTED_VALUE[type] ?? (choices.length > 1 ? `one of ${choices.join(', ')}` : choices.join())
}

function shown(value: unknown): string {
  if (typeof value === 'string') return `the text "${hideAndClip(value, MOST_QUOTED)}"`
  if (typeof value === 'number' || typeof value === 'boolean' || value === null) return String(value)
  return Array.isArray(value) ? 'a list' : 'an object'
}
