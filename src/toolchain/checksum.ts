// Tells a whole folder in the tool cache from one that was restored or removed only in part.
import fs from 'node:fs'
import path from 'node:path'
import { compareBytewise } from '../common/collections.js'
import { isFile, isFolder, remove } from '../common/files.js'
import { shortHash } from '../common/hash.js'

/** Written last into a folder. It holds a hash of the names and sizes of the other files. */
const CHECKSUM_FILE = '.seal'

export function filesIn(folder: string, recursive: boolean): string[] {
  return fs
    .readdirSync(folder, { recursive, encoding: 'utf8' })
    .filter((name) => name !== CHECKSUM_FILE && isFile(path.join(folder, name)))
    .sort(compareBytewise)
}

function checksumOf(folder: string): string {
  return shortHash(filesIn(folder, true).map((name) => [name, fs.statSync(path.join(folder, name)).size]))
}

export function writeChecksum(folder: string): void {
  fs.writeFileSync(path.join(folder, CHECKSUM_FILE), checksumOf(folder))
}

/** Whether the whole folder is there. It is then marked as recently used; an incomplete one is removed. */
export function keepIfComplete(folder: string): boolean {
  if (!isFolder(folder)) return false
  const checksum = path.join(folder, CHECKSUM_FILE)
  const isComplete = isFile(checksum) && fs.readFileSync(checksum, 'utf8') === checksumOf(folder)
  if (isComplete) fs.utimesSync(folder, new Date(), new Date())
  else remove(folder)
  return isComplete
}
