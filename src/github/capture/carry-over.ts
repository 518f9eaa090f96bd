// A run may cover only some tests or targets. The earlier capture's updates to the others stay in the pull request.
import { blobSha } from '../../capture/committed.js'
import { withoutEntries } from '../../capture/known-failures.js'
import { groupBy, unique } from '../../common/collections.js'
import type { Tree } from '../../common/git.js'
import { shortHash } from '../../common/hash.js'
import type { TestResult } from '../../model/report.js'
import { type Target, targetOf, TARGETS } from '../../model/target.js'
import type { PlannedTest } from '../../report/capture-plan.js'
import { isEntryFor, parseEntries, textOfEntry } from '../../suite/known-failure-entries.js'
import { isSameEntry, type TreeDiff } from '../trees.js'
import type { CommitContent } from './commit.js'
import type { CaptureCommit } from './history.js'
import { type CaptureContext, isExpectationPath, isTestFolder, testOf } from './request.js'

const TARGETS_TRAILER = 'Ghul-Capture-Targets:'

/** Adds to this run's content the earlier updates that still apply, and the trailers that record their targets. */
export async function withCarriedOver(
  context: CaptureContext,
  own: CommitContent,
  head: Tree,
  earlier: CaptureCommit | undefined
): Promise<CommitContent> {
  const results = groupBy(context.report.tests, (result) => result.path)
  const resultsFor = (file: string): TestResult[] => results.get(testOf(file)) ?? []
  const recorded = parseTrailers(earlier?.message ?? '')
  const earlierTargets = (file: string): Target[] => recorded.get(hashOfPath(file)) ?? ['dotnet']

  const planned = new Map(context.plan.accepted.map((each) => [each.test, each]))
  const diff: TreeDiff = new Map()
  const blobs = new Map(own.blobs)
  if (earlier) {
    const wholeHead = await context.objects.tree(context.event.head)
    for (const [file, entry] of await stillApplicable(context, earlier, wholeHead)) {
      const targets = onlyTargetOf(file) ?? [
        ...earlierTargets(file),
        ...targetsReading(file, resultsFor(file), wholeHead)
      ]
      if (!targets.every((target) => isSettled(resultsFor(file), target, planned.get(testOf(file)))))
        diff.set(file, entry)
    }
    // GitHub already has the earlier commit's blobs.
    for (const entry of (await earlier.diff()).values()) if (entry) blobs.delete(entry.sha)
  }
  for (const [file, entry] of own.diff) diff.set(file, entry)
  if (earlier) await carryOverRemovals(context, earlier, { diff, blobs })

  const trailers = formatTrailers(diff, (file) =>
    own.diff.has(file) ? targetsReading(file, resultsFor(file), head) : earlierTargets(file)
  )
  return { diff, blobs, trailers }
}

/** The earlier updates that the head lacks. If a person has since edited an expectation, all its test's are dropped. */
async function stillApplicable({ objects }: CaptureContext, earlier: CaptureCommit, head: Tree): Promise<TreeDiff> {
  const base = await objects.tree(earlier.base)
  const pending = [...(await earlier.diff())].filter(
    ([file, entry]) => isExpectationPath(file) && !isSameEntry(head.get(file), entry)
  )
  const editedTests = new Set(
    pending.filter(([file]) => !isSameEntry(base.get(file), head.get(file))).map(([file]) => testOf(file))
  )
  return new Map(pending.filter(([file]) => isTestFolder(head, testOf(file)) && !editedTests.has(testOf(file))))
}

/** Keeps out of the known-failures file the entries that the earlier capture removed, unless this run judged their tests. */
async function carryOverRemovals(
  { objects, event, report }: CaptureContext,
  earlier: CaptureCommit,
  { diff, blobs }: Omit<CommitContent, 'trailers'>
): Promise<void> {
  const judged = report.tests.filter((result) => result.status !== 'skipped' || result.knownFailure)
  const [base, head] = [await objects.tree(earlier.base), await objects.tree(event.head)]
  for (const [file, after] of await earlier.diff()) {
    const [before, now] = [base.get(file), diff.get(file) ?? head.get(file)]
    if (isExpectationPath(file) || !before || !after || !now) continue
    const entriesIn = async (sha: string): Promise<string[]> =>
      parseEntries(await objects.blob(sha), file).map(textOfEntry)
    const kept = await entriesIn(after.sha)
    const removed = (await entriesIn(before.sha)).filter(
      (entry) => !kept.includes(entry) && !judged.some((result) => isEntryFor(entry, result))
    )
    const content = withoutEntries(blobs.get(now.sha)?.() ?? (await objects.blob(now.sha)), removed, file)
    const sha = blobSha(content)
    if (sha === now.sha) continue
    diff.set(file, { mode: now.mode, sha })
    blobs.delete(now.sha)
    blobs.set(sha, () => content)
  }
}

/** Whether this run saw the test pass, offers its own updates for it, or found that no update can make it pass. */
function isSettled(results: TestResult[], target: Target, planned: PlannedTest | undefined): boolean {
  const isReplaced = planned !== undefined && (planned.targets.length === 0 || planned.targets.includes(target))
  return results
    .filter((result) => targetOf(result) === target && (result.status !== 'skipped' || result.knownFailure))
    .some(({ failures }) => failures.length === 0 || isReplaced || failures.some(({ kind }) => kind === 'unstable'))
}

/** The target in a name such as run.wasm.expected. Undefined for a file that all targets share. */
function onlyTargetOf(file: string): [Target] | undefined {
  const target = TARGETS.find((each) => file.endsWith(`.${each}.expected`))
  return target && [target]
}

/** The targets that ran and that read this shared file, because they have no file of their own. */
function targetsReading(file: string, results: TestResult[], tree: Tree): Target[] {
  const targets = results.filter(({ status }) => status !== 'skipped').map(targetOf)
  return targets.filter((target) => !tree.has(file.replace(/expected$/, `${target}.expected`)))
}

function hashOfPath(file: string): string {
  return shortHash(file).slice(0, 8)
}

/** Records which targets produced each update to a shared file. No record means dotnet. */
function formatTrailers(diff: TreeDiff, targetsOf: (file: string) => Target[]): string[] {
  const shared = [...diff.keys()].filter((file) => !onlyTargetOf(file))
  return [...groupBy(shared, (file) => unique(targetsOf(file)).join())]
    .filter(([targets]) => targets !== 'dotnet' && targets !== '')
    .map(([targets, files]) => [TARGETS_TRAILER, targets, ...files.map(hashOfPath)].join(' '))
}

/** The recorded targets, by the hash of each file's path. */
function parseTrailers(message: string): Map<string, Target[]> {
  const lines = message.split('\n').filter((line) => line.startsWith(TARGETS_TRAILER))
  return new Map(
    lines.flatMap((line) => {
      const [, names = '', ...hashes] = line.split(' ')
      return hashes.map((hash) => [hash, TARGETS.filter((target) => names.split(',').includes(target))] as const)
    })
  )
}
