import { readWhole } from './whole-file.js'

/** A text file's bytes as an editor means them: no byte-order mark, and UTF-8 in place of UTF-16. */
export function cleanBytes(saved: Buffer): Buffer {
  const mark = saved.toString('hex', 0, 3)
  if (mark === 'efbbbf') return saved.subarray(3)
  if (mark.startsWith('fffe')) return Buffer.from(new TextDecoder('utf-16le').decode(saved))
  if (mark.startsWith('feff')) return Buffer.from(new TextDecoder('utf-16be').decode(saved))
  return saved
}

export function readText(file: string): string {
  return cleanBytes(readWhole(file)).toString()
}
