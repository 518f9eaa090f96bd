import { unique } from '../common/collections.js'
import { isFile, isLink } from '../common/files.js'
import { isWithin, realPath, relativePosix } from '../common/paths.js'
import type { FileUpdate, Proposal } from '../model/report.js'
import type { Target } from '../model/target.js'
import { BUILD_MUST_FAIL, describesRun, forTarget } from '../snapshot/kinds.js'
import { type Case, hasNoExpectations } from '../suite/case.js'
import { fingerprintsIn } from '../suite/fingerprints.js'
import { fileIn, has } from '../suite/folder.js'
import type { Held, StoredWish } from './wishes.js'

/** What one of a folder's cases wished for, time and again. */
export interface Wishing {
  test: Case
  wishes: StoredWish[]
  /** Why it has none, though it wished for something. */
  obstacle?: string
}

type Write = Held & Pick<FileUpdate, 'after'>

/** What would make a case pass without failing another target. `all` are the folder's cases that ran, this one too. */
export function proposalOf({ test, wishes, obstacle }: Wishing, all: Wishing[], root: string): Proposal | undefined {
  const age = hasNoExpectations(test) ? 'blank' : 'established'
  if (obstacle !== undefined) return { changes: [], linkedSources: [], linkedExpectations: [], obstacle, age }
  const writes = wishes.flatMap((wish) => writesFor(test, wish, all)).filter(({ before, after }) => before !== after)
  if (writes.length === 0) return undefined
  const blind = writes.some(({ file, after }) => test.isVariant && file === BUILD_MUST_FAIL && after === null)
    ? test.readers.plain.filter((target) => !wishesFor(all, target, BUILD_MUST_FAIL, null))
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
      blind[0] &&
      `another configuration builds it for ${blind[0]}, and reads only the shared ${BUILD_MUST_FAIL}; give the test its own build_targets`,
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

function writesFor(test: Case, wish: StoredWish, all: Wishing[]): Write[] {
  const { expectation, content, neutral, shared, own } = wish
  if (!test.isVariant) return [{ ...shared, after: content }]
  const dissenting = readersOf(test, expectation, all).filter((target) => !wishesFor(all, target, expectation, content))
  if (expectation === BUILD_MUST_FAIL && content === null) {
    // No file can cancel a shared fail.expected, so it goes to the targets that still need it.
    const heirs = dissenting.map((target) => forTarget(expectation, target)).filter((file) => !has(test, file))
    const inherited = heirs.map((file) => ({
      file,
      before: null,
      after: shared.before,
      executable: false,
      isLink: false
    }))
    return [{ ...own, after: null }, { ...shared, after: null }, ...inherited]
  }
  return own.before === null && dissenting.length === 0
    ? [{ ...shared, after: content }]
    : [{ ...own, after: content ?? neutral }]
}

/** The targets that read a shared expectation, whether or not they ran. */
function readersOf(test: Case, expectation: string, all: Wishing[]): Target[] {
  const { variants, plain } = test.readers
  const mustFail = (target: Target): boolean =>
    (has(test, BUILD_MUST_FAIL) || has(test, forTarget(BUILD_MUST_FAIL, target))) &&
    !wishesFor(all, target, BUILD_MUST_FAIL, null)
  return unique([...variants.filter((target) => !has(test, forTarget(expectation, target))), ...plain]).filter(
    (target) => !describesRun(expectation) || !mustFail(target)
  )
}

function wishesFor(all: Wishing[], target: Target, expectation: string, content: string | null): boolean {
  return all.some(
    ({ test, wishes }) =>
      test.target === target && wishes.some((wish) => wish.expectation === expectation && wish.content === content)
  )
}
