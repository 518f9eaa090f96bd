// A text file with one test a line, in any encoding and with any line ends.
import path from 'node:path'

export interface ListLine {
  /** From 1. */
  line: number
  /** Without its comment and the space around it. Never empty. */
  text: string
  comment: string
}

interface SplitFile {
  byteOrderMark: Buffer
  /** Each with its line end, so that together they are the file. */
  lines: { bytes: Buffer; text: string }[]
}

/** The lines that are neither blank nor only a comment. */
export function listLinesOf(saved: Buffer): ListLine[] {
  return splitFile(saved).lines.flatMap(({ text: whole }, index) => {
    // Files that were joined have a byte-order mark on a later line, which `trim` drops. DOS ends a file with Ctrl-Z.
    const [, text = '', comment = ''] = /^(.*?)(?:(?<=^|[\s\]])#(.*))?$/s.exec(whole.replace('\x1a', '')) ?? []
    return text.trim() === '' ? [] : { line: index + 1, text: text.trim(), comment: comment.trim() }
  })
}

/** The file without the lines of these numbers, and with every other byte as it was. */
export function withoutLines(saved: Buffer, numbers: number[]): Buffer {
  const { byteOrderMark, lines } = splitFile(saved)
  return Buffer.concat([
    byteOrderMark,
    ...lines.flatMap(({ bytes }, index) => (numbers.includes(index + 1) ? [] : bytes))
  ])
}

/** A listed path without quotes, with forward slashes, and with none at its end. */
export function listedPath(text: string): string {
  const unquoted = text.replace(/^(["'])(.*)\1$/, '$2')
  return path.posix.normalize(unquoted.replaceAll('\\', '/')).replace(/(?<=.)\/$/, '')
}

function splitFile(saved: Buffer): SplitFile {
  const encoding = encodingOf(saved)
  const markLength = (/^(efbbbf|fffe|feff)/.exec(saved.toString('hex', 0, 3))?.[0].length ?? 0) / 2
  const decoder = new TextDecoder(encoding)
  // One character of `units` stands for a fixed number of bytes, even where the text is not valid.
  const body = saved.subarray(markLength)
  const width = encoding === 'utf-8' ? 1 : 2
  const units = width === 1 ? body.toString('latin1') : new TextDecoder(encoding, { ignoreBOM: true }).decode(body)
  const lines = [...units.matchAll(/[^\r\n]*(?:\r*\n|\r)|[^\r\n]+/g)].map(({ 0: line, index }) => {
    const bytes = body.subarray(index * width, (index + line.length) * width)
    return { bytes, text: decoder.decode(bytes) }
  })
  return { byteOrderMark: saved.subarray(0, markLength), lines }
}

/** Without a byte-order mark, UTF-16 shows by a zero byte in its first character. */
function encodingOf(saved: Buffer): string {
  const start = saved.toString('hex', 0, 2)
  if (/^(fffe|..00)$/.test(start)) return 'utf-16le'
  return /^(feff|00..)$/.test(start) ? 'utf-16be' : 'utf-8'
}
