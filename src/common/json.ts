import { isUtf8 } from 'node:buffer'
import fs from 'node:fs'
import stripJsonComments from 'strip-json-comments'
import * as v from 'valibot'
import { messageOf, SetupError } from './errors.js'
import { cleanBytes } from './saved-text.js'
import { clip } from './wording.js'

/** Checks a value against a schema; the error names `source` and the key at fault. */
export function validate<T>(schema: v.GenericSchema<unknown, T>, value: unknown, source: string): T {
  const result = v.safeParse(schema, value, { abortEarly: true })
  if (result.success) return result.output
  const [issue] = result.issues
  const key = v.getDotPath(issue)
  const reason = issue.expected === 'never' ? 'not a known key; correct or remove it' : issue.message
  throw new SetupError(clip(`${source}: ${key === null ? '' : `${key}: `}${reason}`, 1000))
}

/** Reads JSON as .NET's tools do, with comments and trailing commas. */
export function readJson<T>(file: string, schema: v.GenericSchema<unknown, T>, source = file): T {
  let value: unknown
  try {
    const bytes = cleanBytes(fs.readFileSync(file))
    const text = stripJsonComments(bytes.toString(), { trailingCommas: true })
    // A legacy code page does no harm in a comment.
    if (text.includes('\0') || (!isUtf8(bytes) && text.includes('\ufffd'))) {
      throw new Error('it is not UTF-8 text. Save it as UTF-8.')
    }
    if (text.trim() === '') throw new Error('it is empty. Write {} in it.')
    value = JSON.parse(text)
  } catch (error) {
    throw new SetupError(`${source} cannot be read as JSON: ${messageOf(error)}`)
  }
  if (Array.isArray(value)) throw new SetupError(`${source} must hold a JSON object, not a list`)
  return validate(schema, value, source)
}
