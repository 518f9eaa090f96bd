// The capture pull request: whether a run may keep it, and what it then says.
import type { CapturePlan } from '../../../capture/plan.js'
import { isComplete } from '../../../model/totals.js'
import { isForbidden } from '../../api.js'
import type { GitHub } from '../../connection.js'
import { explainApiError } from '../../faults.js'
import { familyFor } from '../names.js'
import { captureBranches } from '../refs.js'
import { type CaptureRequest, INCOMPLETE, INSTEAD, obstacleTo } from '../request.js'
import type { Reconciled, Session } from './publish.js'
import { EVENTS_OF_A_MERGE, reconcile } from './reconcile.js'
import { tidy } from './tidy.js'

/** Events whose commit is the tip of a branch that the repository's own people control. */
const EVENTS = [...EVENTS_OF_A_MERGE, 'workflow_dispatch', 'schedule', 'repository_dispatch']
/** Each lost race is another job's gain, so this many legs of a matrix can finish at once. */
const MAX_ATTEMPTS = 12
const PERMISSIONS = ['contents: write', 'pull-requests: write']
const NOTHING: CapturePlan = { accepted: [], refusals: [] }

interface Offer {
  /** What this run has put into the pull request, where there is one. */
  plan: CapturePlan
  pullRequest?: { number: number; url: string }
  notices: string[]
}

/** Keeps one pull request in step with the plan. It never throws, since no fault here may change the verdict. */
export async function syncCapturePullRequest(github: GitHub, request: CaptureRequest): Promise<Offer> {
  const { api, event } = github
  const { plan, report, checkName } = request
  const declined = (reason: string | undefined): string[] =>
    reason !== undefined && plan.accepted.length > 0
      ? [`No pull request is opened or updated: ${reason} ${INSTEAD}`]
      : []
  const obstacle = EVENTS.includes(event.name)
    ? obstacleTo(event, report)
    : `a ${event.name} event has no branch that is safe to capture for.`
  const { branch } = event
  if (obstacle !== undefined || !api || branch === undefined) {
    return { plan, notices: declined(obstacle ?? 'there is no token.') }
  }
  // An incomplete run judges nothing, but still moves the open capture off commits that a rebase has dropped.
  const isWhole = isComplete(report)
  const judged = isWhole ? {} : { report: { ...report, tests: [] }, plan: NOTHING }
  try {
    const done = await keepCurrent({
      ...github,
      ...request,
      ...judged,
      api,
      branch,
      family: familyFor(branch, checkName)
    })
    const notices = [...declined(isWhole ? done.declined : INCOMPLETE), ...(done.notices ?? [])]
    const pullRequest = isWhole && done.pull ? { number: done.pull.number, url: done.pull.url } : undefined
    return { plan: (isWhole ? done.plan : undefined) ?? plan, pullRequest, notices }
  } catch (error) {
    const fault = explainApiError(error, ...PERMISSIONS)
    if (isForbidden(error)) return { plan, notices: declined(fault) }
    const instead = plan.accepted.length > 0 ? ` ${INSTEAD}` : ''
    return { plan, notices: [`The pull request of expectations could not be brought up to date: ${fault}${instead}`] }
  }
}

/** No run may start on a commit of ours, so the run that made it takes its changes out of the pull request. */
export function followCommit(github: GitHub, request: CaptureRequest, commit: string): Promise<Offer> {
  const report = { ...request.report, commit, tests: [] }
  return syncCapturePullRequest(
    { ...github, event: { ...github.event, head: commit } },
    { ...request, report, plan: NOTHING }
  )
}

async function keepCurrent(session: Session): Promise<Reconciled> {
  for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
    const branches = await captureBranches(session.api)
    const done = await reconcile(session, branches)
    if (done === 'raced') continue
    if (branches.every(({ name }) => name === done.settled)) return done
    try {
      await tidy(session, done.settled)
      return done
    } catch (error) {
      // A token that may only read has nothing to clear up.
      const notices = isForbidden(error)
        ? []
        : [`Old capture branches could not be tidied away: ${explainApiError(error)}`]
      return { ...done, notices: [...(done.notices ?? []), ...notices] }
    }
  }
  return { declined: 'other jobs kept changing its branch. Give each its own `check-name`.' }
}
