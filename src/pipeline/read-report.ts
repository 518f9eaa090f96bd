import fs from 'node:fs'
import path from 'node:path'
import { sum, unique } from '../common/collections.js'
import { SetupError } from '../common/errors.js'
import { isFile } from '../common/files.js'
import { readJson } from '../common/json.js'
import { ContentStore } from '../model/content-store.js'
import { type Report, reportSchema, type TestResult } from '../model/report.js'
import { REPORT_FILE } from './report-folder.js'
import { checkSize, MAX_BYTES } from './size-limits.js'

/**
 * Reads one untrusted report folder, and copies the content that its report names into `store`.
 * Errors call its report.json `source`. Its secrets are still to be hidden, since a merge checks the tests' own names.
 */
export function readReportFolder(folder: string, store: ContentStore, source: string): Report {
  const file = path.join(folder, REPORT_FILE)
  if (!isFile(file)) throw new SetupError(`${source} does not exist.`)
  checkSize(MAX_BYTES.file, sizeOf(file), source)
  const report = readJson(file, reportSchema, source, MAX_BYTES.file)

  const own = new ContentStore(folder, store.redactor)
  const hashes = unique(report.tests.flatMap((test) => [...proposedBy(test), ...picturedBy(test)]))
  const sizes = hashes.map((hash) => sizeOf(path.join(own.folder, hash)))
  for (const size of sizes) checkSize(MAX_BYTES.file, size, `A snapshot of ${source}`)
  checkSize(MAX_BYTES.folder, sum(sizes), `The snapshots of ${source}`)
  const carried = new Set<string>()
  const secrets = new Map<string, string>()
  for (const hash of hashes) {
    const content = own.find(hash)
    const secret = content && store.redactor.secretIn(content)
    if (secret !== undefined) secrets.set(hash, secret)
    else if (content) carried.add(store.put(content))
  }
  for (const test of report.tests) {
    const secret = proposedBy(test)
      .map((hash) => secrets.get(hash))
      .find(Boolean)
    if (secret !== undefined && test.proposal) {
      test.proposal = { ...test.proposal, changes: [], obstacle: `a snapshot of it holds ${secret}, which is secret` }
    }
    // Without its content a proposal is dropped, and capture then refuses its test.
    if (!proposedBy(test).every((hash) => carried.has(hash))) test.proposal = undefined
  }
  return report
}

export function sizeOf(file: string): number {
  return isFile(file) ? fs.statSync(file).size : 0
}

function proposedBy({ proposal }: TestResult): string[] {
  return (proposal?.changes ?? []).flatMap(({ before, after }) => [before, after]).filter((hash) => hash !== null)
}

function picturedBy({ failures }: TestResult): string[] {
  return failures.flatMap((failure) => (failure.kind === 'snapshot' ? Object.values(failure.images ?? {}) : []))
}
