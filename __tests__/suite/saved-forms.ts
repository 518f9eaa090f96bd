const utf16 = (text: string) => Buffer.from(text, 'utf16le')
const crlf = (text: string) => text.replaceAll('\n', '\r\n')

/** The ways in which people save a text file. */
export const SAVED_FORMS: [string, (text: string) => Buffer][] = [
  ['UTF-8', (text) => Buffer.from(text)],
  ['a byte-order mark and CRLF', (text) => Buffer.from(`\ufeff${crlf(text)}`)],
  ['CR', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['UTF-16', (text) => utf16(`\ufeff${crlf(text)}`)],
  ['big-endian UTF-16', (text) => utf16(`\ufeff${text}`).swap16()],
  ['UTF-16 with no mark', utf16]
]
