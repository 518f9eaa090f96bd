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
