import fs from 'node:fs'
import type { Attempt, ExpectationUpdate } from '../attempt/attempt.js'
import { isFile, isLink } from '../common/files.js'
import { isLfsPointer, LFS_POINTER, LFS_REMEDY, readBytes } from '../common/read-file.js'
import type { Redactor } from '../common/redactor.js'
import type { ContentStore } from '../model/content-store.js'
import type { FileUpdate } from '../model/report.js'
import { forAnyTarget, forTarget } from '../snapshot/kinds.js'
import { ownFilesOf } from '../suite/artifacts.js'
import type { Case } from '../suite/case.js'
import { fileIn } from '../suite/folder.js'

/** A file of the test's folder, as the test found it. */
export interface SavedFile extends Pick<FileUpdate, 'file' | 'before' | 'executable'> {
  isLink: boolean
}

/** An update whose contents are in the store, so that a run need not hold them until its end. */
export interface StoredUpdate {
  expectation: string
  content: string | null
  /** What the target's own file must hold to mean the same as no file. */
  emptyContent: string | null
  /** The file that every target reads. */
  shared: SavedFile
  /** The file of the case's own target. */
  own: SavedFile
}

export function storeUpdates(test: Case, updates: ExpectationUpdate[], store: ContentStore): StoredUpdate[] {
  const savedFile = (file: string): SavedFile => {
    const saved = fileIn(test, file)
    const before = isFile(saved) ? store.put(readBytes(saved)) : null
    return {
      file,
      before,
      executable: before !== null && (fs.statSync(saved).mode & 0o100) !== 0,
      isLink: isLink(saved)
    }
  }
  return updates.map(({ expectation, content, emptyContent }) => {
    const shared = savedFile(expectation)
    const needsEmptyContent = test.isVariant && content === null && emptyContent !== undefined
    return {
      expectation,
      content: content && store.put(content),
      emptyContent: needsEmptyContent ? store.put(Buffer.from(emptyContent)) : null,
      shared,
      own: test.isVariant ? savedFile(forTarget(expectation, test.target)) : shared
    }
  })
}

/** Of two attempts that agree, drops the updates that no check compared and that differ, such as a new test's stderr. */
export function repeatedUpdates(first: Attempt, second: Attempt): ExpectationUpdate[] {
  const compared = second.failures.flatMap(({ failure }) =>
    failure.kind === 'snapshot' ? [forAnyTarget(failure.file)] : []
  )
  return second.updates.filter(
    ({ expectation, content }) =>
      !content ||
      compared.includes(expectation) ||
      first.updates.some((update) => update.expectation === expectation && update.content?.equals(content))
  )
}

/** Why an attempt's updates must be neither stored nor captured. */
export function reasonToRefuse(
  { test, redactor, refusalReason }: Attempt,
  updates: ExpectationUpdate[]
): string | undefined {
  if (updates.length === 0) return undefined
  return (
    updates.map((update) => secretOf(test, update, redactor)).find(Boolean) ??
    unfetchedData(test) ??
    printedPointer(updates) ??
    refusalReason
  )
}

function secretOf(test: Case, { expectation, content }: ExpectationUpdate, redactor: Redactor): string | undefined {
  const printed = content && redactor.secretIn(content)
  if (printed) return `${expectation} would hold ${printed}, which is secret; keep it out of the test's output`
  // A patch and the report folder hold the old text too.
  for (const name of [expectation, forTarget(expectation, test.target)].filter((each) => isFile(fileIn(test, each)))) {
    const saved = redactor.secretIn(readBytes(fileIn(test, name)))
    if (saved !== undefined) return `${name} holds ${saved}, which is secret; remove it from that file`
  }
  return undefined
}

/** Names a Git LFS pointer among the test's files. Output that was made from one is wrong. */
export function unfetchedData(test: Case): string | undefined {
  const pointer = [...test.files, ...ownFilesOf(test, test.folder)].find(
    (name) => isFile(fileIn(test, name)) && isLfsPointer(fileIn(test, name), fs.statSync(fileIn(test, name)).size)
  )
  return pointer && `${pointer} is a Git LFS pointer, whose content was not fetched. ${LFS_REMEDY}`
}

/** Finds a pointer that the program read from outside the test's folder, and printed. */
function printedPointer(updates: ExpectationUpdate[]): string | undefined {
  const update = updates.find(({ content }) => content?.includes(`${LFS_POINTER}oid sha256:`))
  return (
    update &&
    `${update.expectation} would hold a Git LFS pointer, in the place of the file that it stands for. ${LFS_REMEDY}`
  )
}
