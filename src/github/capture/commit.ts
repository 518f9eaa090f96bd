// Creates capture commits. `capture: commit` and the label put one on the pull request's own branch.
import { blobSha } from '../../capture/committed.js'
import { type CapturePlan, pathOf } from '../../capture/plan.js'
import type { Tree } from '../../common/git.js'
import { plural } from '../../common/text.js'
import type { ContentStore } from '../../model/content-store.js'
import { isComplete } from '../../model/report.js'
import type { GitHub, GitHubWithToken } from '../connection.js'
import { explainApiError, RefRejectedError } from '../errors.js'
import type { Label } from '../event.js'
import { readPull } from '../pulls/pulls.js'
import { fastForwardBranch, tipOf } from '../refs.js'
import { createTree, type NewBlobs, type TreeDiff } from '../trees.js'
import { JUST_CAPTURED, refuseJustCaptured } from './history.js'
import { captureBranchName, commitSubject, commitTrailer, diffTrailer, treeTrailer } from './names.js'
import { type CaptureRequest, planForCommit, reasonNotToCommit, RUN_INCOMPLETE, USE_THE_PATCH } from './request.js'

const EVENTS = ['pull_request', 'pull_request_target']
const DEFAULT_AUTHOR = 'github-actions[bot]'
const CLOSED = 'the pull request is closed.'

interface CommitResult {
  plan: CapturePlan
  commit?: string
  notices: string[]
}

/** `label` is the label that asked for the commit, if any. Never throws, because an API error must not change the verdict. */
export async function commitToBranch(github: GitHub, request: CaptureRequest, label?: Label): Promise<CommitResult> {
  const { api, event } = github
  const { plan, report } = request
  const hasUpdates = plan.accepted.length > 0
  const skipped = (reason: string): CommitResult => ({
    plan,
    notices: hasUpdates || label ? [`Nothing is committed: ${reason}${hasUpdates ? ` ${USE_THE_PATCH}` : ''}`] : []
  })
  if (!EVENTS.includes(event.name)) return skipped(`a ${event.name} event has no pull request to commit to.`)
  const reason =
    reasonNotToCommit(event, report) ??
    (event.pullRequest?.isClosed ? CLOSED : undefined) ??
    (isComplete(report) ? undefined : RUN_INCOMPLETE) ??
    (hasUpdates ? undefined : 'this run has nothing that can be accepted.')
  if (reason !== undefined || !api || event.branch === undefined) return skipped(reason ?? 'there is no token.')
  try {
    const done = await commit({ ...github, api }, request, event.branch, label)
    return typeof done === 'string' ? skipped(done) : done
  } catch (error) {
    return skipped(explainApiError(error, 'contents: write'))
  }
}

/** Returns the reason if it makes no commit. */
async function commit(
  github: GitHubWithToken,
  request: CaptureRequest,
  branch: string,
  label?: Label
): Promise<CommitResult | string> {
  const { api, event, objects } = github
  const { checkName, store } = request
  if (label && !(await mayWrite(github, label.sender))) {
    return `${label.sender} added the label, but may not write to this repository.`
  }
  if (await hasClosedSince(github)) return CLOSED
  const moved = `${branch} has moved on since the commit that was tested. ${label ? 'Add the label again.' : 'A later run will do it.'}`
  if ((await tipOf(api, branch)) !== event.head) return moved

  const valid = await planForCommit(github, request)
  // A person adds the label each time, so it cannot cause an endless chain of captures.
  const recent = { branchName: captureBranchName(branch, checkName), tips: [], pulls: [] }
  const plan = label ? valid.plan : await refuseJustCaptured(github, valid.plan, recent)
  if (plan.accepted.length === 0) {
    if (valid.plan.accepted.length > 0) return `${JUST_CAPTURED}.`
    return {
      plan,
      notices: ['Nothing is committed: no change can be made on the branch, for the reasons in the summary.']
    }
  }
  const { sha, author } = await createCaptureCommit(github, branch, checkName, contentOf(plan, valid.tree, store))
  const result = await fastForwardBranch(api, { name: branch, sha: event.head }, sha)
  if (result instanceof RefRejectedError) throw result
  // The commit may be on the branch despite a conflict, if the reply was lost and someone then pushed on top.
  if (result === 'conflict' && !(await objects.contains((await tipOf(api, branch)) ?? event.head, sha))) return moved
  const done = `The expectations of ${plural(plan.accepted.length, 'test')} are committed to ${branch} as ${sha.slice(0, 7)}.`
  return { plan, commit: sha, notices: [`${done} ${aboutChecks(author)}`] }
}

function aboutChecks(author: string): string {
  return author === DEFAULT_AUTHOR
    ? "Checks will not start on it by themselves, since `GITHUB_TOKEN` made it: approve the pull request's waiting runs, or push again. With the token of a GitHub App they start at once."
    : 'Checks will start on it.'
}

/** The pull request can be merged while the tests run. If the token may not read it, it counts as open. */
async function hasClosedSince({ api, event }: GitHubWithToken): Promise<boolean> {
  const number = event.pullRequest?.number
  const pull = number === undefined ? undefined : await readPull(api, number).catch(() => undefined)
  return pull?.state === 'closed'
}

/** The triage role can add a label but not write. The API reports it as `read`. */
async function mayWrite({ api }: GitHubWithToken, username: string): Promise<boolean> {
  const found = await api.find(({ rest }) => rest.repos.getCollaboratorPermissionLevel({ ...api.repository, username }))
  return ['admin', 'write'].includes(found?.data.permission ?? 'none')
}

export interface CommitContent {
  diff: TreeDiff
  blobs: NewBlobs
  trailers: string[]
}

/** `plan` comes from `planForCommit`. */
export function contentOf({ accepted }: CapturePlan, head: Tree, store: ContentStore): CommitContent {
  const content: CommitContent = { diff: new Map(), blobs: new Map(), trailers: [] }
  for (const { test, changes } of accepted) {
    for (const { file, after } of changes) {
      const path = pathOf(test, file)
      if (after === null) content.diff.set(path, null)
      else {
        const sha = blobSha(store.get(after))
        content.diff.set(path, { mode: head.get(path)?.mode ?? '100644', sha })
        content.blobs.set(sha, () => store.get(after))
      }
    }
  }
  return content
}

/** Creates a commit whose only parent is the head. Its `author` is the token's owner. */
export async function createCaptureCommit(
  { api, objects, event }: GitHubWithToken,
  branch: string,
  checkName: string,
  { diff, blobs, trailers }: CommitContent
): Promise<{ sha: string; author: string }> {
  const tree = await createTree(api, (await objects.commit(event.head)).tree, diff, blobs)
  const commit = { tree, parents: [event.head] }
  const hashes = [commitTrailer(captureBranchName(branch, checkName), commit), treeTrailer(tree), diffTrailer(diff)]
  const message = `${commitSubject(branch, checkName)}\n\n${[...hashes, ...trailers].join('\n')}\n`
  const { data } = await api.call(({ rest }) => rest.git.createCommit({ ...api.repository, message, ...commit }))
  return { sha: data.sha, author: data.author.name }
}
