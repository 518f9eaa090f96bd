import { type CommitResult, commitToBranch } from '../github/capture/commit.js'
import type { CaptureRequest } from '../github/capture/request.js'
import { appliesTo } from '../github/comment/state.js'
import { readComment } from '../github/comment/update.js'
import type { GitHub } from '../github/connection.js'
import { explainApiError, ignoreForbidden } from '../github/errors.js'
import type { Label } from '../github/event.js'
import { acceptableGroups, narrowPlan } from '../report/capture-plan.js'
import { type Group, groupChanges } from '../report/changes/groups.js'
import { hashOfIds, nameGroups } from './accepted-groups.js'
import type { Job } from './job.js'

// The label commits what the comment showed before it was added, and this run confirms.
const NO_RECORD =
  'No comment records an earlier run of this commit, so the label accepted every change of this run, seen or not. With `comment: true`, it accepts only what the comment has shown.'

/** Never throws, because an API error must not change the verdict. */
export async function commitForLabel(
  { github, settings }: Job,
  request: CaptureRequest,
  label: Label
): Promise<CommitResult> {
  const groups = groupChanges(request.report)
  const acceptable = acceptableGroups(groups, request.plan)
  let shown: Group[] | undefined
  try {
    if (acceptable.length > 0) shown = await groupsShownBefore(github, settings.checkName, acceptable)
  } catch (error) {
    const notice = `Nothing is committed: the comment could not be read. ${explainApiError(error)} Add the label again.`
    return { plan: request.plan, notices: [notice] }
  }
  if (!shown) {
    const result = await commitToBranch(github, request, label)
    return result.commit === undefined ? result : { ...result, notices: [...result.notices, NO_RECORD] }
  }

  const left = acceptable.filter((group) => !shown.includes(group))
  if (left.length === 0) return commitToBranch(github, request, label)
  const notice = `The label left out what the earlier run did not show: ${nameGroups(left)}. If that is intended, add the label again.`
  const { plan } = narrowPlan(request.plan, groups, shown)
  if (plan.accepted.length === 0) return { plan: request.plan, notices: [`Nothing is committed. ${notice}`] }
  const result = await commitToBranch(github, { ...request, plan }, label)
  return {
    ...result,
    plan: result.commit === undefined ? request.plan : result.plan,
    notices: [...result.notices, notice]
  }
}

/** Those of the groups that an earlier run of this head showed. Undefined if there is no record of such a run. */
async function groupsShownBefore(
  { api, event }: GitHub,
  checkName: string,
  groups: Group[]
): Promise<Group[] | undefined> {
  const pull = event.pullRequest?.number
  if (!api || pull === undefined) return undefined
  const { state } = (await readComment({ api, pull, checkName }).catch(ignoreForbidden)) ?? {}
  const isOfHead = (head: string): boolean =>
    state !== undefined && (appliesTo(state, head, event.head) || appliesTo(state, event.head, head))
  if (state?.firstRun === undefined || state.firstRun >= event.runId || !isOfHead(state.head)) return undefined

  const records = state.jobs.flatMap(({ acceptable }) =>
    acceptable && acceptable.since < event.runId ? acceptable : []
  )
  // The comment has room for only the first ids of a job, but also holds a hash of them all.
  if (records.some(({ hash }) => hash === hashOfIds(groups))) return groups
  const ids = new Set([
    ...records.flatMap((each) => each.groups.map(({ id }) => id)),
    ...state.captures.flatMap((each) => each.ids)
  ])
  return groups.filter(({ id }) => ids.has(id))
}
