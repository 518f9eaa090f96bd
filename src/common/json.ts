import { isUtf8 } from 'node:buffer'
import { type Node, type ParseError, parse, parseTree } from 'jsonc-parser'
import * as v from 'valibot'
import { messageOf, SetupError } from './errors.js'
import { describeIssue, describeSyntaxError, type KeyPath, keysOf } from './json-words.js'
import { cleanBytes } from './saved-text.js'
import { hideAndClip } from './secrets.js'
import { readWhole } from './whole-file.js'

/** As .NET's tools read it, with comments and trailing commas. */
const LENIENT = { allowTrailingComma: true }
/** Finding a line takes many times a file's size in memory. */
const LARGEST_LOCATED = 8 * 1024 * 1024

/** A fault at a line of a JSON file. */
export class JsonError extends SetupError {
  constructor(
    readonly source: string,
    readonly line: number | undefined,
    words: string
  ) {
    super(hideAndClip(`${source}${line === undefined ? '' : `, line ${line}`}: ${words}`, 1000))
  }
}

export interface JsonFile {
  value: unknown
  /** The line of the first of these keys that the file has, else that of the nearest value around the first. */
  lineOf: (...candidates: KeyPath[]) => number | undefined
}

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
  const [issue] = result.issues
  throw new JsonError(source, lineOf?.(keysOf(issue)), describeIssue(issue, schema))
}

export function readJson<T>(file: string, schema: v.GenericSchema<unknown, T>, source = file, mostBytes?: number): T {
  const { value, lineOf } = openJson(file, source, mostBytes)
  return validate(schema, value, source, lineOf)
}

export function openJson(file: string, source = file, mostBytes?: number): JsonFile {
  try {
    const bytes = cleanBytes(readWhole(file, mostBytes))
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
    throw new JsonError(
      source,
      lineAt(text, Math.min(first.offset, text.trimEnd().length)),
      describeSyntaxError(first, text)
    )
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
