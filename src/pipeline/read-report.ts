import fs from 'node:fs'
import path from 'node:path'
import { pipeline } from 'node:stream/promises'
import yauzl, { type Entry, type ZipFile } from 'yauzl'
import { sum, unique } from '../common/collections.js'
import { messageOf, SetupError } from '../common/errors.js'
import { isFile } from '../common/files.js'
import { readJson } from '../common/json.js'
import { MIB } from '../common/read-file.js'
import { formatCount } from '../common/text.js'
import { ContentStore } from '../model/content-store.js'
import { imagesOf } from '../model/failure.js'
import { type Report, reportSchema, type TestResult } from '../model/report.js'
import { withFingerprints } from '../suite/folder.js'
import { REPORT_FILE } from './report-folder.js'

/**
 * Reads one untrusted report folder, and copies the content that its report names into `store`.
 * Errors call its report.json `source`. The caller hides its secrets, since a merge first needs the tests' real names.
 */
export function readReportFolder(folder: string, store: ContentStore, source: string): Report {
  const file = path.join(folder, REPORT_FILE)
  if (!isFile(file)) throw new SetupError(`${source} does not exist.`)
  checkSize(MAX_BYTES.file, sizeOf(file), source)
  const report = readJson(file, reportSchema, source, MAX_BYTES.file)

  const own = new ContentStore(folder, store.redactor)
  const hashes = unique(report.tests.flatMap((test) => [...proposalHashes(test), ...imageHashes(test)]))
  const sizes = hashes.map((hash) => sizeOf(path.join(own.folder, hash)))
  for (const size of sizes) checkSize(MAX_BYTES.file, size, `A snapshot of ${source}`)
  checkSize(MAX_BYTES.folder, sum(sizes), `The snapshots of ${source}`)
  const copied = new Set<string>()
  const secrets = new Map<string, string>()
  for (const hash of hashes) {
    const content = own.find(hash)
    const secret = content && store.redactor.secretIn(content)
    if (secret !== undefined) secrets.set(hash, secret)
    else if (content) copied.add(store.put(content))
  }
  for (const test of report.tests) {
    const secret = proposalHashes(test).flatMap((hash) => secrets.get(hash) ?? [])[0]
    if (secret !== undefined && test.proposal)
      test.proposal = { ...test.proposal, changes: [], obstacle: `a snapshot of it holds ${secret}, which is secret` }
    // Without its content a proposal is dropped, and capture then refuses its test.
    if (!proposalHashes(test).every((hash) => copied.has(hash))) test.proposal = undefined
    // Ids rest on the fingerprints, which an older report lacks and a forged one could misstate.
    if (test.proposal)
      test.proposal.changes = test.proposal.changes.map((update) => ({
        ...withFingerprints(update, store),
        entries: update.entries
      }))
  }
  return report
}

export function sizeOf(file: string): number {
  return isFile(file) ? fs.statSync(file).size : 0
}

function proposalHashes({ proposal }: TestResult): string[] {
  return (proposal?.changes ?? []).flatMap(({ before, after }) => [before, after]).filter((hash) => hash !== null)
}

function imageHashes({ failures }: TestResult): string[] {
  return failures.flatMap((failure) => Object.values(imagesOf(failure) ?? {}))
}

/** A report may come from a fork, so each size is checked before the bytes are read. */
export const MAX_BYTES = {
  /** One report.json, or one file of snapshot-content/. */
  file: 128 * MIB,
  /** Every report.json of a merge, which are in memory together. */
  reports: 256 * MIB,
  /** All that is downloaded, all that is unpacked, and one report's snapshot-content/. */
  folder: 1024 * MIB
}

export function checkSize(limit: number, bytes: number, what: string): void {
  if (bytes <= limit) return
  const size = (amount: number): string => `${formatCount(Math.ceil(amount / MIB))} MiB`
  throw new SetupError(
    `${what}: ${size(bytes)} is over the limit of ${size(limit)}. Split the suite into smaller ones.`
  )
}

const MAX_ENTRIES = 100_000

/**
 * Unpacks an untrusted archive into an empty folder, and returns how many bytes that took. It writes only plain files,
 * and none before every name and size is checked: yauzl refuses a path that leaves the folder, and a size that lies.
 */
export async function unzip(file: string, folder: string, maxBytes = MAX_BYTES.folder): Promise<number> {
  let archive: ZipFile | undefined
  try {
    archive = await yauzl.openPromise(file, { autoClose: false })
    const entries = await filesOf(archive)
    const bytes = sum(entries.map((entry) => entry.uncompressedSize))
    checkSize(maxBytes, bytes, 'its files')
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
