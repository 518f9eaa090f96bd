import * as core from '@actions/core'
import { codePoint, printable } from '../common/printable.js'
import { hide } from '../common/secrets.js'

/** Has the runner show an annotation. */
export function issueCommand(
  level: 'error' | 'warning' | 'notice',
  message: string,
  properties?: core.AnnotationProperties
): void {
  const file = properties?.file && hide(properties.file)
  core[level](withoutPairs(printable(hide(message))), file ? { ...properties, file } : properties)
}

/**
 * The runner cuts a message at 256 UTF-16 units, and aborts the job if that splits a surrogate pair.
 * It masks its own secrets first, which can move any character to that place, so no pair is safe.
 */
function withoutPairs(text: string): string {
  return text.replace(/[\u{10000}-\u{10ffff}]/gu, (character) => `⟨${codePoint(character)}⟩`)
}
