import fs from 'node:fs'
import path from 'node:path'
import { pipeline } from 'node:stream/promises'
import yauzl, { type Entry, type ZipFile } from 'yauzl'
import { sum } from '../common/collections.js'
import { messageOf, SetupError } from '../common/errors.js'
import { formatCount } from '../common/text.js'
import { checkSize, MAX_BYTES } from './size-limits.js'

const MAX_ENTRIES = 100_000

/**
 * Unpacks an untrusted archive into an empty folder, and returns how many bytes that took. It writes only plain files,
 * and none before every name and size is checked: yauzl refuses a path that leaves the folder, and a size that lies.
 */
export async function unzip(file: string, folder: string, mostBytes = MAX_BYTES.folder): Promise<number> {
  let archive: ZipFile | undefined
  try {
    archive = await yauzl.openPromise(file, { autoClose: false })
    const entries = await filesOf(archive)
    const bytes = sum(entries.map((entry) => entry.uncompressedSize))
    checkSize(mostBytes, bytes, 'its files')
    for (const entry of entries) {
      const target = path.join(folder, entry.fileName)
      fs.mkdirSync(path.dirname(target), { recursive: true })
      await pipeline(await archive.openReadStreamPromise(entry), fs.createWriteStream(target, { flags: 'wx' }))
    }
    return bytes
  } catch (error) {
    throw new SetupError(`${path.basename(file)} cannot be unpacked: ${messageOf(error)}`)
  } finally {
    archive?.close()
  }
}

async function filesOf(archive: ZipFile): Promise<Entry[]> {
  if (archive.entryCount > MAX_ENTRIES) throw new Error(`it has over ${formatCount(MAX_ENTRIES)} entries`)
  const entries: Entry[] = []
  for await (const entry of archive.eachEntry()) {
    // On Windows a colon names a drive, or a hidden stream of a file.
    if (entry.fileName.includes(':')) throw new Error(`invalid characters in ${entry.fileName}`)
    if (!entry.fileName.endsWith('/')) entries.push(entry)
  }
  return entries
}
