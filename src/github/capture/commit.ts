// Commits a capture to the pull request's own branch.
import type { CapturePlan } from '../../capture/plan.js'
import { plural } from '../../common/text.js'
import { isComplete } from '../../model/totals.js'
import type { GitHub, GitHubWithToken } from '../connection.js'
import type { Label } from '../event.js'
import { BranchRefusal, explainApiError } from '../faults.js'
import { readPull } from '../pulls/pulls.js'
import { JUST_CAPTURED, withoutRepeats } from './loops.js'
import { familyFor } from './names.js'
import { committable } from './on-head.js'
import { advanceBranch, tipOf } from './refs.js'
import { type CaptureRequest, INCOMPLETE, INSTEAD, obstacleTo } from './request.js'
import { contentOf, createCommit } from './tree.js'

const EVENTS = ['pull_request', 'pull_request_target']
const DEFAULT_TOKENS_AUTHOR = 'github-actions[bot]'
const CLOSED = 'the pull request is closed.'

interface Committed {
  plan: CapturePlan
  commit?: string
  notices: string[]
}

/** `label` asked for the commit, if one did. It never throws, since no fault here may change the verdict. */
export async function commitToBranch(github: GitHub, request: CaptureRequest, label?: Label): Promise<Committed> {
  const { api, event } = github
  const { plan, report } = request
  const hasChanges = plan.accepted.length > 0
  const declined = (reason: string): Committed => ({
    plan,
    notices: hasChanges || label ? [`Nothing is committed: ${reason}${hasChanges ? ` ${INSTEAD}` : ''}`] : []
  })
  if (!EVENTS.includes(event.name)) return declined(`a ${event.name} event has no pull request to commit to.`)
  const obstacle =
    obstacleTo(event, report) ??
    (event.pullRequest?.isClosed ? CLOSED : undefined) ??
    (isComplete(report) ? undefined : INCOMPLETE) ??
    (hasChanges ? undefined : 'this run has nothing that can be accepted.')
  if (obstacle !== undefined || !api || event.branch === undefined) return declined(obstacle ?? 'there is no token.')
  try {
    const done = await commit({ ...github, api }, request, event.branch, label)
    return typeof done === 'string' ? declined(done) : done
  } catch (error) {
    return declined(explainApiError(error, 'contents: write'))
  }
}

/** Returns the reason if it makes no commit. */
async function commit(
  github: GitHubWithToken,
  request: CaptureRequest,
  branch: string,
  label?: Label
): Promise<Committed | string> {
  const { api, event, objects } = github
  const { checkName, store } = request
  if (label && !(await mayWrite(github, label.sender))) {
    return `${label.sender} added the label, but may not write to this repository.`
  }
  if (await hasClosedSince(github)) return CLOSED
  const moved = `${branch} has moved on since the commit that was tested. ${label ? 'Add the label again.' : 'A later run will do it.'}`
  if ((await tipOf(api, branch)) !== event.head) return moved

  const valid = await committable(github, request)
  // A label is a person's word each time, so it cannot loop.
  const known = { family: familyFor(branch, checkName), tips: [], pulls: [] }
  const plan = label ? valid.plan : await withoutRepeats(github, valid.plan, known)
  if (plan.accepted.length === 0) {
    if (valid.plan.accepted.length > 0) return `${JUST_CAPTURED}.`
    return {
      plan,
      notices: ['Nothing is committed: no change can be made on the branch, for the reasons in the summary.']
    }
  }
  const { sha, author } = await createCommit(github, { branch, checkName }, contentOf(plan, valid.tree, store))
  const outcome = await advanceBranch(api, { name: branch, sha: event.head }, sha)
  if (outcome.is === 'refused') throw new BranchRefusal(outcome.error)
  // Our reply may have been lost, and someone may have pushed on top.
  if (outcome.is === 'raced' && !(await objects.contains((await tipOf(api, branch)) ?? event.head, sha))) return moved
  const done = `The expectations of ${plural(plan.accepted.length, 'test')} are committed to ${branch} as ${sha.slice(0, 7)}.`
  return { plan, commit: sha, notices: [`${done} ${aboutChecks(author)}`] }
}

function aboutChecks(author: string): string {
  return author === DEFAULT_TOKENS_AUTHOR
    ? "Checks will not start on it by themselves, since `GITHUB_TOKEN` made it: approve the pull request's waiting runs, or push again. With the token of a GitHub App they start at once."
    : 'Checks will start on it.'
}

/** It can be merged while the tests run. A token that may not read pull requests has only the event to go by. */
async function hasClosedSince({ api, event }: GitHubWithToken): Promise<boolean> {
  const number = event.pullRequest?.number
  const pull = number === undefined ? undefined : await readPull(api, number).catch(() => undefined)
  return pull?.isOpen === false
}

/** Triage is enough to add a label, and counts as `read`. */
async function mayWrite({ api }: GitHubWithToken, username: string): Promise<boolean> {
  const found = await api.find((rest) => rest.repos.getCollaboratorPermissionLevel({ ...api.repository, username }))
  return ['admin', 'write'].includes(found?.data.permission ?? 'none')
}
