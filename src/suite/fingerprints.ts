import path from 'node:path'
import { isFile, listFolder } from '../common/files.js'
import { sha256 } from '../common/hash.js'
import { readBytes } from '../common/read-file.js'
import { withoutCrBeforeLf } from '../snapshot/compare.js'
import { isExpectation } from '../snapshot/kinds.js'

/** A hash that ignores line endings, so that it is the same in every checkout. */
export function fingerprintOf(name: string, content: Buffer): string {
  return sha256(name.includes('.png.') ? content : withoutCrBeforeLf(content))
}

/** Every expectation in a test's folder, by name. */
export function fingerprintsIn(folder: string): Record<string, string> {
  const names = listFolder(folder).filter((name) => isExpectation(name) && isFile(path.join(folder, name)))
  return Object.fromEntries(names.map((name) => [name, fingerprintOf(name, readBytes(path.join(folder, name)))]))
}
