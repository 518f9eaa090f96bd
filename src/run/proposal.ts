import { unique } from '../common/collections.js'
import { isFile, isLink } from '../common/files.js'
import { isWithin, realPath, relativePosix } from '../common/paths.js'
import type { FileUpdate, Proposal } from '../model/report.js'
import type { Target } from '../model/target.js'
import { BUILD_MUST_FAIL, describesRun, forTarget } from '../snapshot/kinds.js'
import { type Case, hasNoExpectations } from '../suite/case.js'
import { fileIn, fingerprintsIn, has } from '../suite/folder.js'
import type { SavedFile, StoredUpdate } from './updates.js'

/** The updates that would make one case pass. */
export interface CaseUpdates {
  test: Case
  updates: StoredUpdate[]
  /** Why its updates were dropped. */
  refusalReason?: string
}

type Write = SavedFile & Pick<FileUpdate, 'after'>

/** What would make a case pass without failing another target. `all` are the folder's cases that ran, this one too. */
export function proposalOf(
  { test, updates, refusalReason }: CaseUpdates,
  all: CaseUpdates[],
  root: string
): Proposal | undefined {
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
    changes: writes.map(({ file, before, after, executable }) => ({ file, before, after, executable })),
    linkedSources: test.sources
      .filter((name) => isLink(fileIn(test, name)) && isFile(fileIn(test, name)))
      .map((name) => realPath(fileIn(test, name)))
      .filter((file) => isWithin(root, file))
      .map((file) => relativePosix(root, file)),
    linkedExpectations: writes.filter((write) => write.isLink).map(({ file }) => file),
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
function writesFor(test: Case, update: StoredUpdate, all: CaseUpdates[]): Write[] {
  const { expectation, content, emptyContent, shared, own } = update
  if (!test.isVariant) return [{ ...shared, after: content }]
  const disagreeing = readersOf(test, expectation, all).filter(
    (target) => !hasUpdate(all, target, expectation, content)
  )
  if (expectation === BUILD_MUST_FAIL && content === null) {
    // No file can override a shared fail.expected, so it is replaced by a copy for each target that still needs it.
    const stillNeeded = disagreeing.map((target) => forTarget(expectation, target)).filter((file) => !has(test, file))
    const copies = stillNeeded.map((file) => ({
      file,
      before: null,
      after: shared.before,
      executable: false,
      isLink: false
    }))
    return [{ ...own, after: null }, { ...shared, after: null }, ...copies]
  }
  return own.before === null && disagreeing.length === 0
    ? [{ ...shared, after: content }]
    : [{ ...own, after: content ?? emptyContent }]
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
  return all.some(
    ({ test, updates }) =>
      test.target === target &&
      updates.some((update) => update.expectation === expectation && update.content === content)
  )
}
