import fs from 'node:fs'
import path from 'node:path'
import { SetupError } from './errors.js'
import { formatCount } from './text.js'

export const MIB = 1024 * 1024
export const MAX_FILE_BYTES = 64 * MIB

export const LFS_POINTER = 'version https://git-lfs.github.com/spec/v1\n'
export const LFS_REMEDY = 'Run `git lfs pull`, or give actions/checkout `lfs: true`.'
const POINTER_BYTES = { least: 100, most: 1024 }

/** Reads a user's file. One that is too large, is no plain file or is a Git LFS pointer gets an error with the remedy. */
export function readBytes(file: string, maxBytes = MAX_FILE_BYTES): Buffer {
  const reason = whyUnreadable(file, maxBytes)
  if (reason !== undefined) throw new SetupError(reason)
  return fs.readFileSync(file)
}

export function whyUnreadable(file: string, maxBytes = MAX_FILE_BYTES): string | undefined {
  const name = path.basename(file)
  const stats = fs.statSync(file)
  // A pipe or a device may never end.
  if (!stats.isFile()) return `${name} is not a plain file. Replace it with one.`
  if (stats.size > maxBytes) {
    const size = (bytes: number): string => `${formatCount(Math.ceil(bytes / MIB))} MiB`
    return `${name} has ${size(stats.size)}, which is over the limit of ${size(maxBytes)}. Make it smaller, or split the test.`
  }
  if (!isLfsPointer(file, stats.size)) return undefined
  return `${name} is a Git LFS pointer, whose content was not fetched. ${LFS_REMEDY}`
}

export function isLfsPointer(file: string, size: number): boolean {
  if (size < POINTER_BYTES.least || size > POINTER_BYTES.most) return false
  const text = fs.readFileSync(file, 'latin1').replaceAll('\r\n', '\n')
  return text.startsWith(LFS_POINTER) && /\noid sha256:[0-9a-f]{64}\nsize \d+\n?$/.test(text)
}

/** Drops a byte-order mark, and converts UTF-16 to UTF-8. */
export function toUtf8(saved: Buffer): Buffer {
  const mark = saved.toString('hex', 0, 3)
  if (mark === 'efbbbf') return saved.subarray(3)
  if (mark.startsWith('fffe')) return Buffer.from(new TextDecoder('utf-16le').decode(saved))
  if (mark.startsWith('feff')) return Buffer.from(new TextDecoder('utf-16be').decode(saved))
  return saved
}

export function readText(file: string): string {
  return toUtf8(readBytes(file)).toString()
}
