// Creates capture commits. `capture: commit` and the label put one on the pull request's own branch.
import { blobSha } from '../../capture/committed.js'
import { type CapturePlan, pathOf } from '../../report/capture-plan.js'
import type { Tree } from '../../common/git.js'
import { plural } from '../../common/text.js'
import type { ContentStore } from '../../model/content-store.js'
import { isComplete } from '../../model/report.js'
import { DEFAULT_LOGIN } from '../api.js'
import type { GitHub, GitHubWithToken } from '../connection.js'
import { explainApiError, ignoreConflict } from '../errors.js'
import type { Label, RunEvent } from '../event.js'
import { readPull } from '../pulls/pulls.js'
import { fastForwardBranch, tipOf } from '../refs.js'
import { createTree, type NewBlobs, type TreeDiff } from '../trees.js'
import { JUST_CAPTURED, refuseJustCaptured } from './history.js'
import { commitSubject, commitTrailer, diffTrailer, treeTrailer } from './names.js'
import {
  captureContext,
  type CaptureContext,
  type CaptureRequest,
  planForCommit,
  RUN_INCOMPLETE,
  skip,
  USE_THE_PATCH
} from './request.js'

const EVENTS = ['pull_request', 'pull_request_target']
const CLOSED = 'the pull request is closed.'
const CHECKS_WILL_WAIT =
  "Checks will not start on it by themselves, since `GITHUB_TOKEN` made it: approve the pull request's waiting runs, or push again. With the token of a GitHub App they start at once."

interface CommitResult {
  plan: CapturePlan
  commit?: string
  notices: string[]
}

/** `label` is the label that asked for the commit, if any. Never throws, because an API error must not change the verdict. */
export async function commitToBranch(github: GitHub, request: CaptureRequest, label?: Label): Promise<CommitResult> {
  const { event } = github
  const { plan } = request
  const hasUpdates = plan.accepted.length > 0
  try {
    if (!EVENTS.includes(event.name)) skip(`a ${event.name} event has no pull request to commit to.`)
    return await commit(captureContext(github, request, whyNotCommit(event, request)), label)
  } catch (error) {
    const reason = explainApiError(error, 'contents: write')
    const notice = `Nothing is committed: ${reason}${hasUpdates ? ` ${USE_THE_PATCH}` : ''}`
    return { plan, notices: hasUpdates || label ? [notice] : [] }
  }
}

function whyNotCommit(event: RunEvent, { report, plan }: CaptureRequest): string | undefined {
  if (event.pullRequest?.isClosed) return CLOSED
  if (!isComplete(report)) return RUN_INCOMPLETE
  return plan.accepted.length > 0 ? undefined : 'this run has nothing that can be accepted.'
}

async function commit(context: CaptureContext, label?: Label): Promise<CommitResult> {
  const { api, event, objects, branch, store } = context
  if (label && !(await mayWrite(context, label.sender))) {
    skip(`${label.sender} added the label, but may not write to this repository.`)
  }
  // The pull request can be merged while the tests run. If the token may not read it, it counts as open.
  const number = event.pullRequest?.number
  const pull = number === undefined ? undefined : await readPull(api, number).catch(() => undefined)
  if (pull?.state === 'closed') skip(CLOSED)
  const moved = `${branch} has moved on since the commit that was tested. ${label ? 'Add the label again.' : 'A later run will do it.'}`
  if ((await tipOf(api, branch)) !== event.head) skip(moved)

  const valid = await planForCommit(context)
  // A person adds the label each time, so it cannot cause an endless chain of captures.
  const plan = label ? valid.plan : await refuseJustCaptured(context, valid.plan)
  if (plan.accepted.length === 0) {
    if (valid.plan.accepted.length > 0) skip(`${JUST_CAPTURED}.`)
    const notice = 'Nothing is committed: no change can be made on the branch, for the reasons in the summary.'
    return { plan, notices: [notice] }
  }
  const { sha, author } = await createCaptureCommit(context, contentOf(plan, valid.tree, store))
  try {
    await fastForwardBranch(api, { name: branch, sha: event.head }, sha)
  } catch (error) {
    ignoreConflict(error)
    // The commit may be on the branch despite a conflict, if the reply was lost and someone then pushed on top.
    if (!(await objects.contains((await tipOf(api, branch)) ?? event.head, sha))) skip(moved)
  }
  const done = `The expectations of ${plural(plan.accepted.length, 'test')} are committed to ${branch} as ${sha.slice(0, 7)}.`
  const checks = author === DEFAULT_LOGIN ? CHECKS_WILL_WAIT : 'Checks will start on it.'
  return { plan, commit: sha, notices: [`${done} ${checks}`] }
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
  { api, objects, event, branch, branchName, checkName }: CaptureContext,
  { diff, blobs, trailers }: CommitContent
): Promise<{ sha: string; author: string }> {
  const tree = await createTree(api, (await objects.commit(event.head)).tree, diff, blobs)
  const commit = { tree, parents: [event.head] }
  const hashes = [commitTrailer(branchName, commit), treeTrailer(tree), diffTrailer(diff)]
  const message = `${commitSubject(branch, checkName)}\n\n${[...hashes, ...trailers].join('\n')}\n`
  const { data } = await api.call(({ rest }) => rest.git.createCommit({ ...api.repository, message, ...commit }))
  return { sha: data.sha, author: data.author.name }
}
