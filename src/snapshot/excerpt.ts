import { isUtf8 } from 'node:buffer'
import { printable } from '../common/printable.js'
import type { ProcessResult } from '../common/process.js'
import type { Redactor } from '../common/redactor.js'
import { CR, LF } from './compare.js'

const LINE_BYTES = 400
const END_BYTES = 1500

/** Bytes as text to show. Invalid UTF-8 is shown in hex, so that different bytes never look alike. */
export function showBytes(bytes: Buffer): string {
  const text = isUtf8(bytes) ? bytes.toString() : bytes.toString('latin1').replace(/[\x80-\xff]+/g, showNonAscii)
  return printable(text.replaceAll('\r\n', '\n'))
}

function showNonAscii(run: string): string {
  const bytes = Buffer.from(run, 'latin1')
  return isUtf8(bytes) ? bytes.toString() : [...bytes].map((byte) => `⟨0x${byte.toString(16).toUpperCase()}⟩`).join('')
}

/** Moves an offset back to the start of the character it falls in. */
function characterStart(bytes: Buffer, offset: number): number {
  let start = offset
  while (start > 0 && start > offset - 3 && ((bytes[start] ?? 0) & 0xc0) === 0x80) start--
  return start
}

/** One line without its line end. A long line is cut to the part around the byte at `focus`. */
export function showLine(line: Buffer, focus = 0): string {
  const body = line.at(-1) === LF ? line.subarray(0, line.at(-2) === CR ? -2 : -1) : line
  const start = focus < LINE_BYTES - 40 ? 0 : characterStart(body, focus - 40)
  const end = characterStart(body, start + LINE_BYTES)
  return `${start > 0 ? '…' : ''}${showBytes(body.subarray(start, end))}${end < body.length ? '…' : ''}`
}

/** The start and end of each stream, where a failure's cause usually is. The caller must hide secrets first. */
export function excerpt(...streams: Buffer[]): string {
  return streams
    .map((bytes) => {
      if (bytes.length <= 2 * END_BYTES) return showBytes(bytes).trimEnd()
      const head = bytes.subarray(0, characterStart(bytes, END_BYTES))
      const tail = bytes.subarray(characterStart(bytes, bytes.length - END_BYTES))
      return `${showBytes(head)}\n… ${bytes.length - head.length - tail.length} bytes left out …\n${showBytes(tail).trimEnd()}`
    })
    .filter((text) => text !== '')
    .join('\n')
}

/** An excerpt of both streams of a process that may have been killed in the middle of a write. */
export function excerptOfOutput({ stdout, stderr }: ProcessResult, redactor: Redactor): string {
  return excerpt(redactor.hideTruncated(stdout), redactor.hideTruncated(stderr))
}
