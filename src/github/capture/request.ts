// What a run asks to capture, and the part of it that applies to the head of the branch.
import path from 'node:path'
import { asCommitted, blobSha, type CaptureForm } from '../../capture/committed.js'
import { foldersOf } from '../../capture/history.js'
import { commitReader, entryFilesOf, planWithEntryBytes } from '../../capture/known-failures.js'
import { headCommit, type Tree } from '../../common/git.js'
import type { ContentStore } from '../../model/content-store.js'
import type { Report } from '../../model/report.js'
import { type CapturePlan, pathOf, refuseWhere } from '../../report/capture-plan.js'
import { isExpectation } from '../../snapshot/kinds.js'
import { MARKERS } from '../../suite/folder.js'
import type { GitHub, GitHubWithToken } from '../connection.js'
import { CaptureSkippedError } from '../errors.js'
import { testedCommit } from '../event.js'
import { diffTrees } from '../trees.js'
import { captureBranchName, isCaptureBranch } from './names.js'

export interface CaptureRequest {
  report: Report
  plan: CapturePlan
  store: ContentStore
  checkName: string
}

const FILE_MODES = ['100644', '100755']
export const USE_THE_PATCH = 'Apply `expectations.patch`, or run `ghul-test capture`.'
export const RUN_INCOMPLETE = 'the run is incomplete.'

/** All that is needed to make a capture commit. */
export interface CaptureContext extends CaptureRequest, GitHubWithToken {
  /** The branch under test. */
  branch: string
  /** The name of its capture branch, without a number. */
  branchName: string
}

export function skip(reason: string): never {
  throw new CaptureSkippedError(reason)
}

/** Skips the capture if this run may make no commit. `objection` is the caller's own reason to skip it, if any. */
export function captureContext(github: GitHub, request: CaptureRequest, objection?: string): CaptureContext {
  const { api, event } = github
  const { report, checkName } = request
  const { branch } = event
  if (event.pullRequest?.isFork) skip('the branch is in a fork.')
  if (branch === undefined) skip('a tag has no branch to take it.')
  if (branch.startsWith('gh-readonly-queue/')) skip('the branch belongs to a merge queue.')
  if (isCaptureBranch(branch)) skip('this branch is itself a capture.')
  if (report.shard) skip('this is one shard. Capture in the job that merges the shards.')
  if (report.cancelled) skip(RUN_INCOMPLETE)
  const tested = testedCommit(event, report)
  const isEventCommit = tested === event.head || (tested === event.commit && event.name !== 'pull_request_target')
  if (!isEventCommit) skip(`the checkout, ${tested}, is not the commit of this event.`)
  if (objection !== undefined) skip(objection)
  if (!api) skip('there is no token.')
  return { ...github, ...request, api, branch, branchName: captureBranchName(branch, checkName) }
}

export function testOf(file: string): string {
  return path.posix.dirname(file)
}

/** The one other file that a capture changes is the known-failures file. */
export function isExpectationPath(file: string): boolean {
  return isExpectation(path.posix.basename(file))
}

export function isTestFolder(tree: Tree, test: string): boolean {
  return MARKERS.some((marker) => tree.has(pathOf(test, marker)))
}

/** Converts the plan to the bytes that git stores, and refuses tests that differ between the tested commit and the head. */
export async function planForHead(
  { event, objects, report, plan, store }: GitHub & CaptureRequest,
  use: CaptureForm
): Promise<{ plan: CapturePlan; tree: Tree }> {
  const tested = testedCommit(event, report)
  const paths = plan.accepted.flatMap(({ test, linkedSources, changes }) => [
    test,
    ...linkedSources,
    ...entryFilesOf(test, changes)
  ])
  const tree = await objects.tree(event.head, paths)
  const differing = tested === event.head ? [] : [...diffTrees(await objects.tree(tested, paths), tree).keys()]
  const valid = refuseWhere(plan, ({ test, linkedSources }) => {
    const other = differing.find((file) => test === '.' || file.startsWith(`${test}/`) || linkedSources.includes(file))
    return (
      other && `${other} differs between the merge commit that was tested and the branch; bring the branch up to date`
    )
  })
  const isCheckedOut = [tested, event.head].includes((await headCommit(objects.root)) ?? '')
  const attributes = isCheckedOut ? { checkout: objects.root } : { readBlob: (sha: string) => objects.blob(sha) }
  const converted = await asCommitted(valid, { tree, attributes, store, use })
  const read = await commitReader(converted, tree, (sha) => objects.blob(sha))
  return { plan: planWithEntryBytes(converted, read, store), tree }
}

/** As `planForHead`, and refuses all but plain files in test folders, because a report from another job can name any path. */
export async function planForCommit(context: CaptureContext): Promise<{ plan: CapturePlan; tree: Tree }> {
  const { plan: converted, tree } = await planForHead(context, 'commit')
  const folders = foldersOf(tree)
  const plan = refuseWhere(converted, ({ test, changes }) => {
    if (!isTestFolder(tree, test)) return 'it is not a test folder of the branch'
    for (const { file, before } of changes) {
      const entry = tree.get(pathOf(test, file))
      const isPlain = entry ? FILE_MODES.includes(entry.mode) : !folders.has(pathOf(test, file))
      if (!isPlain) return `${file} is not a plain file on the branch`
      const sha = before === null ? undefined : blobSha(context.store.get(before))
      if (sha !== entry?.sha) return `${file} was not as it is on the branch when the test ran`
    }
    return undefined
  })
  return { plan, tree }
}
