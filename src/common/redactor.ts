import { unique } from './collections.js'

const MASK = Buffer.from('***')
const LF = 0x0a
/** A shorter value would be found in ordinary text by chance. */
const MIN_CHARACTERS = 8
const MIN_CUT_BYTES = 3

const SECRET_NAME =
  /(SECRET|TOKEN|PASSWORD|PASSWD|PASSPHRASE|CREDENTIAL|AUTHORIZATION|(API|ACCESS|PRIVATE|SECRET)_?KEY|CONNECTION_?STRING)S?(_|\d|$)|_(KEY|PAT|PASS|PWD|AUTH)$/
const HARMLESS_NAME = /_(FILE|PATH|DIR|NAME|USER|USERNAME)$|(^|_)(CACHE|PUBLIC)_KEY$/

interface Secret {
  /** How a message refers to it. */
  name: string
  spellings: Buffer[]
}

/** Replaces secrets with `***`. Hide a text before cutting or rewriting it, or a part of a secret can get through. */
export class Redactor {
  private readonly secrets: Secret[] = []

  /** Starts with the values of the variables whose names suggest a secret. */
  constructor(env: NodeJS.ProcessEnv) {
    for (const [name, value = ''] of Object.entries(env)) {
      if (isSecretName(name) && value.trim().length >= MIN_CHARACTERS) this.add(`the value of ${name}`, value)
    }
  }

  /** Hides a value from now on, whatever its length. Messages call it `name`. */
  add(name: string, value: string): void {
    if (value.trim() !== '') this.secrets.push({ name, spellings: spellingsOf(value.trim()) })
  }

  /** The name of a secret that the content holds, if it holds one. */
  secretIn(content: Buffer | string): string | undefined {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content
    return this.secrets.find(({ spellings }) => spellings.some((spelling) => bytes.includes(spelling)))?.name
  }

  /** The content with `***` in place of each secret. Its lines keep their numbers. */
  hide(content: string): string
  hide(content: Buffer): Buffer
  hide(content: Buffer | string): Buffer | string {
    if (this.secretIn(content) === undefined) return content
    const hidden = mask(Buffer.from(content), this.spellings)
    return typeof content === 'string' ? hidden.toString() : hidden
  }

  /** As `hide`, for the output of a process that was killed, which may end in the first part of a secret. */
  hideTruncated(output: Buffer): Buffer {
    let cut: { length: number; rest: Buffer } | undefined
    for (const spelling of this.spellings) {
      const longest = Math.min(spelling.length - 1, output.length)
      for (let length = cut?.length ?? MIN_CUT_BYTES; length <= longest; length++) {
        if (output.subarray(-length).equals(spelling.subarray(0, length)))
          cut = { length, rest: spelling.subarray(length) }
      }
    }
    return this.hide(cut ? Buffer.concat([output, cut.rest]) : output)
  }

  /** Rewrites a text that cannot be hidden yet. A secret that this alters is hidden in its new form from now on. */
  rewrite(text: Buffer, rewrite: (text: Buffer) => Buffer): Buffer {
    const result = rewrite(text)
    if (result === text) return text
    for (const { spellings } of this.secrets) {
      const present = spellings.filter((spelling) => text.includes(spelling))
      for (const altered of present.map((spelling) => rewrite(spelling))) {
        if (altered.length >= MIN_CHARACTERS && !spellings.some((known) => known.equals(altered)))
          spellings.push(altered)
      }
    }
    return result
  }

  private get spellings(): Buffer[] {
    return this.secrets.flatMap(({ spellings }) => spellings)
  }
}

function isSecretName(variable: string): boolean {
  const name = variable.replace(/(?<=[a-z])(?=[A-Z][a-z])|[-.:]/g, '_').toUpperCase()
  return SECRET_NAME.test(name) && !HARMLESS_NAME.test(name) && !name.startsWith('INPUT_')
}

function spellingsOf(value: string): Buffer[] {
  const lines = value.split(/[\r\n]+/).map((line) => line.trim())
  const withEachLineEnd = ['\n', '\r\n'].map((end) => value.replace(/\r?\n/g, end))
  const long = unique([value, ...withEachLineEnd, ...lines]).filter((text) => text.length >= MIN_CHARACTERS)
  const texts = unique([value, ...long, ...long.flatMap(encodingsOf)])
  return [...texts.map((text) => Buffer.from(text)), ...long.map((text) => Buffer.from(text, 'utf16le'))]
}

function mask(bytes: Buffer, spellings: Buffer[]): Buffer {
  // Everything is marked before anything is replaced, since secrets may overlap.
  const isSecret = new Uint8Array(bytes.length)
  for (const spelling of spellings) {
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

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&apos;' }

/** The ways in which a program is likely to pass a value on. .NET's encoders differ from JavaScript's in each. */
export function encodingsOf(text: string): string[] {
  const bytes = Buffer.from(text)
  const hex = bytes.toString('hex')
  return [...inJson(text), ...inUrl(bytes.toString()), ...inMarkup(text), ...inBase64(bytes), hex, hex.toUpperCase()]
}

function hexOf(character: string, digits: number): string {
  return character.charCodeAt(0).toString(16).toUpperCase().padStart(digits, '0')
}

function inJson(text: string): string[] {
  const plain = JSON.stringify(text).slice(1, -1)
  const dotnet = plain.replace(/\\["\\]|[<>&'+`\x7f-\uffff]/g, (found) =>
    found === '\\\\' ? found : `\\u${hexOf(found.slice(-1), 4)}`
  )
  return [plain, dotnet]
}

function inUrl(text: string): string[] {
  const plain = encodeURIComponent(text)
  const alsoEscaping = (characters: RegExp): string => plain.replace(characters, (found) => `%${hexOf(found, 2)}`)
  return [plain, alsoEscaping(/[!'()*]/g), alsoEscaping(/['~]/g).replaceAll('%20', '+')]
}

function inMarkup(text: string): string[] {
  const escaping = (characters: RegExp): string => text.replace(characters, (found) => ENTITIES[found] ?? found)
  return [escaping(/[&<>]/g), escaping(/[&<>"']/g), escaping(/[&<>"]/g).replaceAll("'", '&#39;')]
}

function inBase64(bytes: Buffer): string[] {
  // Inside a longer text, the value starts at any of three places in a group, and shares its ends with its neighbours.
  const inside = [0, 1, 2].map((offset) =>
    Buffer.concat([Buffer.alloc(offset), bytes])
      .toString('base64')
      .slice(Math.ceil((offset * 8) / 6), Math.floor(((offset + bytes.length) * 8) / 6))
  )
  const forUrls = inside.map((each) => each.replaceAll('+', '-').replaceAll('/', '_'))
  return [bytes.toString('base64'), bytes.toString('base64url'), ...inside, ...forUrls]
}
