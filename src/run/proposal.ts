import fs from 'node:fs'
import type { Attempt, ExpectationUpdate } from '../attempt/attempt.js'
import { unique } from '../common/collections.js'
import { isFile, isLink } from '../common/files.js'
import { isWithin, realPath, relativePosix } from '../common/paths.js'
import { isLfsPointer, LFS_POINTER, LFS_REMEDY, readBytes } from '../common/read-file.js'
import type { ContentStore } from '../model/content-store.js'
import type { FileUpdate, Proposal } from '../model/report.js'
import type { Target } from '../model/target.js'
import { BUILD_MUST_FAIL, describesRun, EXIT_STATUS, forAnyTarget, forTarget } from '../snapshot/kinds.js'
import { ownFilesOf } from '../suite/artifacts.js'
import { type Case, hasNoExpectations } from '../suite/case.js'
import { fileIn, fingerprintsIn, has } from '../suite/folder.js'

/** The updates that would make one case pass. */
export interface CaseUpdates {
  test: Case
  updates: StoredUpdate[]
  /** Why its updates were dropped. */
  refusalReason?: string
}

/** What would make a case pass without failing another target. `all` are the folder's cases that ran, this one too. */
export function proposalOf(own: CaseUpdates, all: CaseUpdates[], root: string): Proposal | undefined {
  const { test, updates, refusalReason } = own
  const age = hasNoExpectations(test) ? 'blank' : 'established'
  if (refusalReason !== undefined)
    return { changes: [], linkedSources: [], linkedExpectations: [], obstacle: refusalReason, age }
  const writes = updates
    .flatMap((update) => writesFor(test, update, all))
    .filter(({ before, after }) => before !== after)
  if (writes.length === 0) return undefined
  const sharedOnly = writes.some(({ file, after }) => test.isVariant && file === BUILD_MUST_FAIL && after === null)
    ? test.readers.plain.filter((target) => !hasUpdate(all, target, BUILD_MUST_FAIL, null))
    : []
  return {
    changes: writes,
    linkedSources: test.sources
      .filter((name) => isLink(fileIn(test, name)) && isFile(fileIn(test, name)))
      .map((name) => realPath(fileIn(test, name)))
      .filter((file) => isWithin(root, file))
      .map((file) => relativePosix(root, file)),
    linkedExpectations: writes.map(({ file }) => file).filter((file) => isLink(fileIn(test, file))),
    obstacle:
      sharedOnly[0] &&
      `another configuration builds it for ${sharedOnly[0]}, and reads only the shared ${BUILD_MUST_FAIL}; give the test its own build_targets`,
    expectations: readableFingerprints(test),
    age
  }
}

function readableFingerprints(test: Case): Proposal['expectations'] {
  try {
    return fingerprintsIn(test.folder)
  } catch {
    // Another target's file may be unreadable, which must not cost the run its report.
    return undefined
  }
}

/** A variant writes the shared file if every target that reads it has the same update, and else its own. */
function writesFor(test: Case, { shared, own }: StoredUpdate, all: CaseUpdates[]): FileUpdate[] {
  if (!own) return [shared]
  const { file: expectation, after } = shared
  const disagreeing = readersOf(test, expectation, all).filter((target) => !hasUpdate(all, target, expectation, after))
  if (expectation === BUILD_MUST_FAIL && after === null) {
    // No file can override a shared fail.expected, so it is replaced by a copy for each target that still needs it.
    const stillNeeded = disagreeing.map((target) => forTarget(expectation, target)).filter((file) => !has(test, file))
    return [
      own,
      shared,
      ...stillNeeded.map((file) => ({ file, before: null, after: shared.before, executable: false }))
    ]
  }
  return [own.before === null && disagreeing.length === 0 ? shared : own]
}

/** The targets that read a shared expectation, whether or not they ran. */
function readersOf(test: Case, expectation: string, all: CaseUpdates[]): Target[] {
  const { variants, plain } = test.readers
  const mustFail = (target: Target): boolean =>
    (has(test, BUILD_MUST_FAIL) || has(test, forTarget(BUILD_MUST_FAIL, target))) &&
    !hasUpdate(all, target, BUILD_MUST_FAIL, null)
  return unique([...variants.filter((target) => !has(test, forTarget(expectation, target))), ...plain]).filter(
    (target) => !describesRun(expectation) || !mustFail(target)
  )
}

function hasUpdate(all: CaseUpdates[], target: Target, expectation: string, content: string | null): boolean {
  const updates = all.filter(({ test }) => test.target === target).flatMap((each) => each.updates)
  return updates.some(({ shared }) => shared.file === expectation && shared.after === content)
}

/** An update whose contents are in the store, so that a run need not hold them until its end. */
interface StoredUpdate {
  /** The update as made to the file that every target reads. */
  shared: FileUpdate
  /** The same update as made to the file of a variant's own target. */
  own?: FileUpdate
}

export function storeUpdates(test: Case, updates: ExpectationUpdate[], store: ContentStore): StoredUpdate[] {
  const stored = (file: string, content: Buffer | null): FileUpdate => {
    const saved = fileIn(test, file)
    const before = isFile(saved) ? store.put(readBytes(saved)) : null
    const executable = before !== null && (fs.statSync(saved).mode & 0o100) !== 0
    return { file, before, after: content && store.put(content), executable }
  }
  return updates.map(({ expectation, content }) => {
    // A variant overrides a shared expectation with text that means the same as no file. fail.expected has none.
    const empty = expectation === BUILD_MUST_FAIL ? null : Buffer.from(expectation === EXIT_STATUS ? '0\n' : '')
    const own = test.isVariant ? stored(forTarget(expectation, test.target), content ?? empty) : undefined
    return { shared: stored(expectation, content), own }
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
export function reasonToRefuse(attempt: Attempt, updates: ExpectationUpdate[]): string | undefined {
  if (updates.length === 0) return undefined
  const secret = updates.map((update) => secretOf(attempt, update)).find(Boolean)
  // The program may have read a pointer from outside the test's folder, and printed it.
  const pointer = updates.find(({ content }) => content?.includes(`${LFS_POINTER}oid sha256:`))?.expectation
  const printedPointer = `${pointer} would hold a Git LFS pointer, in the place of the file that it stands for. ${LFS_REMEDY}`
  return secret ?? unfetchedData(attempt.test) ?? (pointer ? printedPointer : attempt.refusalReason)
}

function secretOf({ test, redactor }: Attempt, { expectation, content }: ExpectationUpdate): string | undefined {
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
