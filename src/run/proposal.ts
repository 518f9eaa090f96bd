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
import { type Case, hasNoExpectations } from '../suite/case.js'
import { fileIn, fingerprintsIn, has, withFingerprints } from '../suite/folder.js'
import { ownFilesOf } from '../suite/generated-files.js'
import { type InputFingerprints, withoutRewrittenData } from '../suite/inputs.js'

/** The updates that would make one case pass. */
export interface CaseUpdates {
  testCase: Case
  updates: StoredUpdate[]
  /** Why its updates were dropped. */
  refusalReason?: string
}

/**
 * What would make a case pass without failing another target.
 * `all` are the folder's cases that ran, this one too. `inputs` were read before the run.
 */
export function proposalOf(
  thisCase: CaseUpdates,
  all: CaseUpdates[],
  root: string,
  inputs: InputFingerprints
): Proposal | undefined {
  const { testCase, updates, refusalReason } = thisCase
  const age = hasNoExpectations(testCase) ? 'blank' : 'established'
  if (refusalReason !== undefined)
    return { changes: [], linkedSources: [], linkedExpectations: [], obstacle: refusalReason, age }
  const writes = updates
    .flatMap((update) => writesFor(testCase, update, all))
    .filter(({ before, after }) => before !== after)
  if (writes.length === 0) return undefined
  const sharedOnly = writes.some(({ file, after }) => testCase.isVariant && file === BUILD_MUST_FAIL && after === null)
    ? testCase.readers.plain.filter((target) => !hasUpdate(all, target, BUILD_MUST_FAIL, null))
    : []
  return {
    changes: writes,
    linkedSources: testCase.sources
      .filter((name) => isLink(fileIn(testCase, name)) && isFile(fileIn(testCase, name)))
      .map((name) => realPath(fileIn(testCase, name)))
      .filter((file) => isWithin(root, file))
      .map((file) => relativePosix(root, file)),
    linkedExpectations: writes
      .map(({ file }) => file)
      .filter((file) => isLink(fileIn(testCase, file)) || testCase.trackedLinks?.has(file)),
    obstacle:
      sharedOnly[0] &&
      `another configuration builds it for ${sharedOnly[0]}, and reads only the shared ${BUILD_MUST_FAIL}; give the test its own build_targets`,
    expectations: readableFingerprints(testCase),
    inputs: withoutRewrittenData(testCase.folder, inputs),
    age
  }
}

export function readableFingerprints(testCase: Case): Proposal['expectations'] {
  try {
    return fingerprintsIn(testCase.folder)
  } catch {
    // Another target's file may be unreadable, which must not cost the run its report.
    return undefined
  }
}

/** A variant writes the shared file if every target that reads it has the same update, and else its own. */
function writesFor(testCase: Case, { shared, targetSpecific }: StoredUpdate, all: CaseUpdates[]): FileUpdate[] {
  if (!targetSpecific) return [shared]
  const { file: expectation, after } = shared
  const disagreeing = readersOf(testCase, expectation, all).filter(
    (target) => !hasUpdate(all, target, expectation, after)
  )
  if (expectation === BUILD_MUST_FAIL && after === null) {
    // No file can override a shared fail.expected, so it is replaced by a copy for each target that still needs it.
    const stillNeeded = disagreeing
      .map((target) => forTarget(expectation, target))
      .filter((file) => !has(testCase, file))
    const fingerprints = shared.fingerprints && { before: null, after: shared.fingerprints.before }
    const copy = { before: null, after: shared.before, executable: false, fingerprints }
    return [targetSpecific, shared, ...stillNeeded.map((file) => ({ file, ...copy }))]
  }
  return [targetSpecific.before === null && disagreeing.length === 0 ? shared : targetSpecific]
}

/** The targets that read a shared expectation, whether or not they ran. */
function readersOf(testCase: Case, expectation: string, all: CaseUpdates[]): Target[] {
  const { variants, plain } = testCase.readers
  const mustFail = (target: Target): boolean =>
    (has(testCase, BUILD_MUST_FAIL) || has(testCase, forTarget(BUILD_MUST_FAIL, target))) &&
    !hasUpdate(all, target, BUILD_MUST_FAIL, null)
  return unique([...variants.filter((target) => !has(testCase, forTarget(expectation, target))), ...plain]).filter(
    (target) => !describesRun(expectation) || !mustFail(target)
  )
}

function hasUpdate(all: CaseUpdates[], target: Target, expectation: string, content: string | null): boolean {
  const updates = all.filter(({ testCase }) => testCase.target === target).flatMap((each) => each.updates)
  return updates.some(({ shared }) => shared.file === expectation && shared.after === content)
}

/** An update whose contents are in the store, so that a run need not hold them until its end. */
interface StoredUpdate {
  /** The update as made to the file that every target reads. */
  shared: FileUpdate
  /** The same update as made to the file of a variant's own target. */
  targetSpecific?: FileUpdate
}

export function storeUpdates(testCase: Case, updates: ExpectationUpdate[], store: ContentStore): StoredUpdate[] {
  const stored = (file: string, content: Buffer | null): FileUpdate => {
    const saved = fileIn(testCase, file)
    const before = isFile(saved) ? store.put(readBytes(saved)) : null
    const executable = before !== null && (fs.statSync(saved).mode & 0o100) !== 0
    return withFingerprints({ file, before, after: content && store.put(content), executable }, store)
  }
  return updates.map(({ expectation, content }) => {
    // A variant overrides a shared expectation with text that means the same as no file. fail.expected has none.
    const empty = expectation === BUILD_MUST_FAIL ? null : Buffer.from(expectation === EXIT_STATUS ? '0\n' : '')
    const targetSpecific = testCase.isVariant
      ? stored(forTarget(expectation, testCase.target), content ?? empty)
      : undefined
    return { shared: stored(expectation, content), targetSpecific }
  })
}

/** Keeps removals, updates to snapshots that failed, and other updates that are identical in both attempts. */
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
  return secret ?? unfetchedData(attempt.testCase) ?? (pointer ? printedPointer : attempt.refusalReason)
}

function secretOf({ testCase, redactor }: Attempt, { expectation, content }: ExpectationUpdate): string | undefined {
  const printed = content && redactor.secretIn(content)
  if (printed) return `${expectation} would hold ${printed}, which is secret; keep it out of the test's output`
  // A patch and the report folder hold the old text too.
  for (const name of [expectation, forTarget(expectation, testCase.target)].filter((each) =>
    isFile(fileIn(testCase, each))
  )) {
    const saved = redactor.secretIn(readBytes(fileIn(testCase, name)))
    if (saved !== undefined) return `${name} holds ${saved}, which is secret; remove it from that file`
  }
  return undefined
}

/** Names a Git LFS pointer among the test's files. Output that was made from one is wrong. */
export function unfetchedData(testCase: Case): string | undefined {
  const pointer = [...testCase.files, ...ownFilesOf(testCase, testCase.folder)].find(
    (name) =>
      isFile(fileIn(testCase, name)) && isLfsPointer(fileIn(testCase, name), fs.statSync(fileIn(testCase, name)).size)
  )
  return pointer && `${pointer} is a Git LFS pointer, whose content was not fetched. ${LFS_REMEDY}`
}
