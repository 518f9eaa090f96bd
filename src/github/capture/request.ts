// What a run asks to capture, and the part of it that applies to the head of the branch.
import path from 'node:path'
import { asCommitted, blobSha, type CaptureForm } from '../../capture/committed.js'
import { foldersOf } from '../../capture/history.js'
import { type CapturePlan, pathOf, refuseWhere } from '../../capture/plan.js'
import { headCommit, type Tree } from '../../common/git.js'
import type { ContentStore } from '../../model/content-store.js'
import type { Report } from '../../model/report.js'
import { MARKERS } from '../../suite/folder.js'
import type { GitHub } from '../connection.js'
import { type RunEvent, testedCommit } from '../event.js'
import { diffTrees } from '../trees.js'
import { isCaptureBranch } from './names.js'

export interface CaptureRequest {
  report: Report
  plan: CapturePlan
  store: ContentStore
  checkName: string
}

const FILE_MODES = ['100644', '100755']
export const USE_THE_PATCH = 'Apply `expectations.patch`, or run `ghul-test capture`.'
export const RUN_INCOMPLETE = 'the run is incomplete.'

/** Why this run may make no commit, either on the branch or for a capture pull request. */
export function reasonNotToCommit(event: RunEvent, report: Report): string | undefined {
  if (event.pullRequest?.isFork) return 'the branch is in a fork.'
  if (event.branch === undefined) return 'a tag has no branch to take it.'
  if (event.branch.startsWith('gh-readonly-queue/')) return 'the branch belongs to a merge queue.'
  if (isCaptureBranch(event.branch)) return 'this branch is itself a capture.'
  if (report.shard) return 'this is one shard. Capture in the job that merges the shards.'
  if (report.cancelled) return RUN_INCOMPLETE
  const tested = testedCommit(event, report)
  const isEventCommit = tested === event.head || (tested === event.commit && event.name !== 'pull_request_target')
  return isEventCommit ? undefined : `the checkout, ${tested}, is not the commit of this event.`
}

export function testOf(file: string): string {
  return path.posix.dirname(file)
}

export function isTestFolder(tree: Tree, test: string): boolean {
  return MARKERS.some((marker) => tree.has(pathOf(test, marker)))
}

function treeFor({ objects }: GitHub, commit: string, { accepted }: CapturePlan): Promise<Tree> {
  return objects.tree(
    commit,
    accepted.flatMap(({ test, linkedSources }) => [test, ...linkedSources])
  )
}

/** Converts the plan to the bytes that git stores, and refuses tests that differ between the tested commit and the head. */
export async function planForHead(
  github: GitHub,
  { report, plan, store }: CaptureRequest,
  use: CaptureForm
): Promise<CapturePlan> {
  const { event, objects } = github
  const tested = testedCommit(event, report)
  const tree = await treeFor(github, event.head, plan)
  const differing = tested === event.head ? [] : [...diffTrees(await treeFor(github, tested, plan), tree).keys()]
  const valid = refuseWhere(plan, ({ test, linkedSources }) => {
    const other = differing.find((file) => test === '.' || file.startsWith(`${test}/`) || linkedSources.includes(file))
    return (
      other && `${other} differs between the merge commit that was tested and the branch; bring the branch up to date`
    )
  })
  const isCheckedOut = [tested, event.head].includes((await headCommit(objects.root)) ?? '')
  const attributes = isCheckedOut ? { checkout: objects.root } : { readBlob: (sha: string) => objects.blob(sha) }
  return asCommitted(valid, { tree, attributes, store, use })
}

/** As `planForHead`, and refuses all but plain files in test folders, because a report from another job can name any path. */
export async function planForCommit(
  github: GitHub,
  request: CaptureRequest
): Promise<{ plan: CapturePlan; tree: Tree }> {
  const tree = await treeFor(github, github.event.head, request.plan)
  const folders = foldersOf(tree)
  const plan = refuseWhere(await planForHead(github, request, 'commit'), ({ test, changes }) => {
    if (!isTestFolder(tree, test)) return 'it is not a test folder of the branch'
    for (const { file, before } of changes) {
      const entry = tree.get(pathOf(test, file))
      const isPlain = entry ? FILE_MODES.includes(entry.mode) : !folders.has(pathOf(test, file))
      if (!isPlain) return `${file} is not a plain file on the branch`
      const sha = before === null ? undefined : blobSha(request.store.get(before))
      if (sha !== entry?.sha) return `${file} was not as it is on the branch when the test ran`
    }
    return undefined
  })
  return { plan, tree }
}
