import type { CapturePlan } from '../capture/plan.js'
import { messageOf } from '../common/errors.js'
import { clip } from '../common/wording.js'
import type { ContentStore } from '../model/content-store.js'
import type { Report } from '../model/report.js'
import { isComplete } from '../model/totals.js'
import { renderPullRequestBody } from '../report/markdown/pull-request-body.js'
import { type Api, describeFault, isForbidden } from './api.js'
import {
  captureBranchOf,
  isCaptureBranch,
  isMergedCapture,
  readCommit,
  readTip,
  tipOf,
  updateCaptureBranch
} from './capture-branch.js'
import { createTree, validOnHead } from './capture-tree.js'
import type { GitHub } from './connection.js'
import type { RunEvent } from './event.js'
import { closePull, ensurePull, findPull, type PullRequest } from './pulls.js'

/** Merging a capture sets these off, so they could answer each capture with another. */
const EVENTS_OF_A_MERGE = ['push', 'pull_request']
/** Events whose commit is the tip of a branch that the repository's own people control. */
const EVENTS = [...EVENTS_OF_A_MERGE, 'workflow_dispatch', 'schedule', 'repository_dispatch']
const PERMISSIONS = 'Give the job the permissions `contents: write` and `pull-requests: write`.'

interface CaptureRequest {
  report: Report
  plan: CapturePlan
  store: ContentStore
  checkName: string
}

export interface Offer {
  /** What the pull request holds, where there is one. */
  plan: CapturePlan
  pullRequest?: PullRequest
  notice?: string
}

interface Session extends CaptureRequest, GitHub {
  api: Api
  branch: string
  captureBranch: string
}

/** Keeps one pull request in step with the plan. It never throws, since no fault here may change the verdict. */
export async function offerPullRequest(github: GitHub, request: CaptureRequest): Promise<Offer> {
  const { api, event } = github
  const { plan, report, checkName } = request
  const obstacle = obstacleTo(event, report)
  if (obstacle !== undefined || !api || event.branch === undefined) {
    return declined(plan, obstacle ?? 'there is no token.')
  }
  const session = {
    ...github,
    ...request,
    api,
    branch: event.branch,
    captureBranch: captureBranchOf(event.branch, checkName)
  }
  try {
    return await keepCurrent(session)
  } catch (error) {
    if (isForbidden(error))
      return declined(plan, `the token may not write to the repository (${describeFault(error)}). ${PERMISSIONS}`)
    return {
      plan,
      notice: `The pull request of expectations could not be brought up to date: ${describeFault(error)}.`
    }
  }
}

function declined(plan: CapturePlan, reason: string): Offer {
  const instead = 'Apply `expectations.patch`, or run `ghul-test capture`.'
  return {
    plan,
    notice: plan.accepted.length > 0 ? `No pull request is opened or updated: ${reason} ${instead}` : undefined
  }
}

function obstacleTo(event: RunEvent, report: Report): string | undefined {
  if (!EVENTS.includes(event.name)) return `a ${event.name} event has no branch that is safe to capture for.`
  if (event.pullRequest?.isFork) return 'the branch is in a fork.'
  if (event.branch === undefined) return 'a tag has no branch to open it against.'
  if (event.branch.startsWith('gh-readonly-queue/')) return 'the branch belongs to a merge queue.'
  if (isCaptureBranch(event.branch)) return 'this branch is itself a capture.'
  if (report.shard) return 'this is one shard. Set `capture` in the job that merges the shards.'
  if (!isComplete(report)) return 'the run is incomplete.'
  const tested = report.commit ?? event.commit
  return [event.commit, event.head].includes(tested)
    ? undefined
    : `the checkout, ${tested}, is not the commit of this event.`
}

async function keepCurrent(session: Session): Promise<Offer> {
  const { api, event, objects, report, store, branch, captureBranch, checkName } = session
  const { head } = event
  if (session.plan.accepted.length === 0) return closed(session, session.plan)
  const now = await tipOf(api, branch)
  if (now === undefined) return declined(session.plan, `${branch} is gone, or the token may not see the repository.`)
  const stale = declined(session.plan, `${branch} has moved on since this run began, and a later run will do it.`)
  if (now !== head) return stale

  const paths = session.plan.accepted.flatMap(({ test, linkedSources }) => [test, ...linkedSources])
  const tested = report.commit ?? event.commit
  const headTree = await objects.tree(head, paths)
  const plan = validOnHead(
    session.plan,
    tested === head ? headTree : await objects.tree(tested, paths),
    headTree,
    store
  )
  if (plan.accepted.length === 0) return closed(session, plan)

  const commit = await readCommit(api, head)
  if (EVENTS_OF_A_MERGE.includes(event.name) && (await isMergedCapture(api, captureBranch, commit))) {
    return declined(
      session.plan,
      'a capture was just merged and nothing else changed, so the output varies with time or place.'
    )
  }
  const tree = await createTree(api, commit.tree, headTree, plan.accepted, store)
  const title = clip(`Update the expectations of ${checkName} on ${branch}`, 200)
  const outcome = await updateCaptureBranch(api, { branch, captureBranch, head, tree, subject: title })
  if (outcome === 'current') return opened(session, plan, title)
  const taken = `${captureBranch} has someone else's commits, and is left alone. Once they are merged or unwanted, delete it to have it made afresh.`
  return outcome === 'stale' ? stale : declined(session.plan, taken)
}

async function opened(
  { api, event, report, branch, captureBranch }: Session,
  plan: CapturePlan,
  title: string
): Promise<Offer> {
  const { repositoryUrl } = event
  const accepted = plan.accepted.map(({ test }) => test)
  const body = renderPullRequestBody({
    report,
    accepted,
    refusals: plan.refusals,
    repositoryUrl,
    branch,
    original: event.pullRequest?.number
  })
  try {
    return { plan, pullRequest: await ensurePull(api, { head: captureBranch, base: branch, title, body }) }
  } catch (error) {
    const remedy = /not permitted to create/i.test(messageOf(error))
      ? 'Turn on "Allow GitHub Actions to create and approve pull requests" in the repository\'s Settings, under Actions, General.'
      : isForbidden(error)
        ? 'Give the job the permission `pull-requests: write`.'
        : `${describeFault(error)}.`
    const url = `${repositoryUrl}/tree/${captureBranch}`
    return {
      plan,
      notice: `The expectations are on the branch ${url} but its pull request could not be opened or updated. ${remedy}`
    }
  }
}

/** The branch stays: deleting it could take a commit with it that someone is pushing at that moment. */
async function closed({ api, event, branch, captureBranch }: Session, plan: CapturePlan): Promise<Offer> {
  const pull = await findPull(api, captureBranch)
  if (!pull) return { plan }
  const tip = await readTip(api, captureBranch, event.head)
  if ((await tipOf(api, branch)) !== event.head) return { plan }
  if (tip?.state === 'taken')
    return {
      plan,
      notice: `Nothing is left to accept, but pull request #${pull.number} has someone else's commits, and stays open.`
    }
  try {
    await closePull(api, pull)
    return { plan, notice: `Pull request #${pull.number} is closed, since nothing is left to accept.` }
  } catch (error) {
    const remedy = isForbidden(error) ? PERMISSIONS : `${describeFault(error)}.`
    return {
      plan,
      notice: `Pull request #${pull.number} has nothing left to accept, but could not be closed. ${remedy}`
    }
  }
}
