// The values that nothing this process writes or sends may hold. Text passes through `hide` before it is cut or rewritten.
import { unique } from './collections.js'
import { encodingsOf } from './spellings.js'
import { clip } from './wording.js'

const MASK = Buffer.from('***')
const LF = 0x0a
/** A shorter value would be found in ordinary text by chance. */
const LEAST_CHARACTERS = 8
const LEAST_CUT_BYTES = 3

const SECRET_NAME =
  /(SECRET|TOKEN|PASSWORD|PASSWD|PASSPHRASE|CREDENTIAL|AUTHORIZATION|(API|ACCESS|PRIVATE|SECRET)_?KEY|CONNECTION_?STRING)S?(_|\d|$)|_(KEY|PAT|PASS|PWD|AUTH)$/
const HARMLESS_NAME = /_(FILE|PATH|DIR|NAME|USER|USERNAME)$|(^|_)(CACHE|PUBLIC)_KEY$/

interface Secret {
  /** How a message refers to it. */
  name: string
  spellings: Buffer[]
}

const secrets: Secret[] = Object.entries(process.env).flatMap(([name, value = '']) =>
  marksSecret(name) && value.trim().length >= LEAST_CHARACTERS ? [secretOf(`the value of ${name}`, value)] : []
)

function marksSecret(variable: string): boolean {
  const name = variable.replace(/(?<=[a-z])(?=[A-Z][a-z])|[-.:]/g, '_').toUpperCase()
  return SECRET_NAME.test(name) && !HARMLESS_NAME.test(name) && !name.startsWith('INPUT_')
}

/** Hides a value from now on, whatever its length. */
export function addSecret(name: string, value: string): void {
  if (value.trim() !== '') secrets.push(secretOf(name, value))
}

function secretOf(name: string, given: string): Secret {
  const value = given.trim()
  const lines = value.split(/[\r\n]+/).map((line) => line.trim())
  const long = unique([value, ...['\n', '\r\n'].map((end) => value.replace(/\r?\n/g, end)), ...lines]).filter(
    (text) => text.length >= LEAST_CHARACTERS
  )
  const texts = unique([value, ...long, ...long.flatMap(encodingsOf)])
  return {
    name,
    spellings: [...texts.map((text) => Buffer.from(text)), ...long.map((text) => Buffer.from(text, 'utf16le'))]
  }
}

/** The name of a secret that the content holds, if it holds one. */
export function secretIn(content: Buffer | string): string | undefined {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content
  return secrets.find(({ spellings }) => spellings.some((spelling) => bytes.includes(spelling)))?.name
}

/** The content with `***` in the place of each secret. Its lines keep their numbers. */
export function hide(content: string): string
export function hide(content: Buffer): Buffer
export function hide(content: Buffer | string): Buffer | string {
  if (secretIn(content) === undefined) return content
  return typeof content === 'string' ? masked(Buffer.from(content)).toString() : masked(content)
}

/** For output that was cut off, and so may end in the first part of a secret. */
export function withoutCutSecret(output: Buffer): Buffer {
  let cut: { length: number; rest: Buffer } | undefined
  for (const spelling of secrets.flatMap(({ spellings }) => spellings)) {
    for (let length = cut?.length ?? LEAST_CUT_BYTES; length < Math.min(spelling.length, output.length + 1); length++) {
      if (output.subarray(-length).equals(spelling.subarray(0, length)))
        cut = { length, rest: spelling.subarray(length) }
    }
  }
  return cut ? masked(Buffer.concat([output, cut.rest])) : output
}

/** Someone else's text, to go into a message of ours. */
export function hideAndClip(text: string, length: number): string {
  return clip(hide(text), length)
}

/** Rewrites a text that is still to be compared. A secret that this alters is hidden in its new form too. */
export function rewriteFollowingSecrets(text: Buffer, rewrite: (text: Buffer) => Buffer): Buffer {
  const result = rewrite(text)
  if (result === text) return text
  for (const { spellings } of secrets) {
    for (const altered of spellings
      .filter((spelling) => text.includes(spelling))
      .map((spelling) => rewrite(spelling))) {
      if (altered.length >= LEAST_CHARACTERS && !spellings.some((known) => known.equals(altered)))
        spellings.push(altered)
    }
  }
  return result
}

function masked(bytes: Buffer): Buffer {
  // Everything is marked before anything is replaced, since secrets may overlap.
  const isSecret = new Uint8Array(bytes.length)
  for (const spelling of secrets.flatMap(({ spellings }) => spellings)) {
    for (let at = bytes.indexOf(spelling); at >= 0; at = bytes.indexOf(spelling, at + 1)) {
      isSecret.fill(1, at, at + spelling.length)
    }
  }
  const isMasked = (index: number): boolean => isSecret[index] === 1 && bytes[index] !== LF
  // At worst, every other byte is a secret.
  const result = Buffer.allocUnsafe(2 * bytes.length + MASK.length)
  let length = 0
  for (let index = 0; index < bytes.length; index++) {
    if (!isMasked(index)) result[length++] = bytes[index] ?? 0
    else if (!isMasked(index - 1)) length += MASK.copy(result, length)
  }
  return result.subarray(0, length)
}
