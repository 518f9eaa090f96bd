// `capture: pull-request`: keeps one pull request of updated expectations for each branch and check name.
import type { CapturePlan } from '../../capture/plan.js'
import { unique } from '../../common/collections.js'
import { truncate } from '../../common/text.js'
import { isComplete } from '../../model/report.js'
import { renderPullRequestBody } from '../../report/markdown/pull-request-body.js'
import type { Api } from '../api.js'
import type { GitHub, GitHubWithToken } from '../connection.js'
import { describeApiError, explainApiError, isForbidden } from '../errors.js'
import { branchOf, ensurePull, type Pull, pullsFrom } from '../pulls/pulls.js'
import { type Branch, createBranch, deleteBranch, forceBranch, listBranches, tipOf } from '../refs.js'
import { includesDiff, type TreeDiff } from '../trees.js'
import { withCarriedOver } from './carry-over.js'
import { closeCapture, closedCapturePulls, closeObsoleteCaptures, finalPullOf, findRejectedPull } from './close.js'
import { type CommitContent, contentOf, createCaptureCommit } from './commit.js'
import { type CaptureBranch, inspectBranch, JUST_CAPTURED, refuseJustCaptured } from './history.js'
import {
  BRANCH_FOLDER,
  captureBranchName,
  commitSubject,
  isUnmodifiedCapture,
  newestBranch,
  withNextNumber,
  withoutNumber
} from './names.js'
import {
  type CaptureRequest,
  planForCommit,
  reasonNotToCommit,
  RUN_INCOMPLETE,
  testOf,
  USE_THE_PATCH
} from './request.js'

/** The events that merging a capture triggers. */
const MERGE_EVENTS = ['push', 'pull_request']
/** Events whose commit is the tip of a branch that only the repository's writers can change. */
const SUPPORTED_EVENTS = [...MERGE_EVENTS, 'workflow_dispatch', 'schedule', 'repository_dispatch']
/** A conflict means that another job succeeded, so this many matrix legs can finish at once. */
const MAX_TRIES = 12
const EMPTY_PLAN: CapturePlan = { accepted: [], refusals: [] }

interface PullRequestResult {
  /** What this run put into the pull request, if there is one. */
  plan: CapturePlan
  pullRequest?: { number: number; url: string }
  notices: string[]
}

interface SyncContext extends CaptureRequest, GitHubWithToken {
  /** The branch under test. */
  branch: string
  /** The name of its capture branch, without a number. */
  branchName: string
}

interface SyncResult {
  plan?: CapturePlan
  pull?: Pull
  /** Why this run's updates are in no pull request. */
  skipReason?: string
  notices?: string[]
  /** The capture branch that was handled, which the clean-up can skip. */
  handled?: string
}

/** Never throws, because an API error must not change the verdict. */
export async function syncCapturePullRequest(github: GitHub, request: CaptureRequest): Promise<PullRequestResult> {
  const { api, event } = github
  const { plan, report, checkName } = request
  const hasUpdates = plan.accepted.length > 0
  const skipped = (reason: string | undefined): string[] =>
    reason !== undefined && hasUpdates ? [`No pull request is opened or updated: ${reason} ${USE_THE_PATCH}`] : []
  const reason = SUPPORTED_EVENTS.includes(event.name)
    ? reasonNotToCommit(event, report)
    : `a ${event.name} event has no branch that is safe to capture for.`
  const { branch } = event
  if (reason !== undefined || !api || branch === undefined) {
    return { plan, notices: skipped(reason ?? 'there is no token.') }
  }
  const context = { ...github, ...request, api, branch, branchName: captureBranchName(branch, checkName) }
  try {
    if (!isComplete(report)) {
      // The results of an incomplete run are ignored, but the open capture is still rebased onto the head.
      const { notices = [] } = await syncWithRetries({ ...context, report: { ...report, tests: [] }, plan: EMPTY_PLAN })
      return { plan, notices: [...skipped(RUN_INCOMPLETE), ...notices] }
    }
    const { pull, skipReason, notices = [], ...result } = await syncWithRetries(context)
    const pullRequest = pull && { number: pull.number, url: pull.html_url }
    return { plan: result.plan ?? plan, pullRequest, notices: [...skipped(skipReason), ...notices] }
  } catch (error) {
    const explanation = explainApiError(error, 'contents: write', 'pull-requests: write')
    if (isForbidden(error)) return { plan, notices: skipped(explanation) }
    const remedy = hasUpdates ? ` ${USE_THE_PATCH}` : ''
    return {
      plan,
      notices: [`The pull request of expectations could not be brought up to date: ${explanation}${remedy}`]
    }
  }
}

/** Removes from the pull request what this run has just committed, because that commit may start no run of its own. */
export function syncAfterCommit(github: GitHub, request: CaptureRequest, commit: string): Promise<PullRequestResult> {
  const report = { ...request.report, commit, tests: [] }
  return syncCapturePullRequest(
    { ...github, event: { ...github.event, head: commit } },
    { ...request, report, plan: EMPTY_PLAN }
  )
}

/** Starts again whenever another job changes the capture branch first. Then cleans up other capture branches. */
async function syncWithRetries(context: SyncContext): Promise<SyncResult> {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const branches = await listBranches(context.api, BRANCH_FOLDER)
    const result = await sync(context, newestBranch(branches, context.branchName))
    if (result === 'conflict') continue
    try {
      if (branches.some(({ name }) => name !== result.handled)) await closeObsoleteCaptures(context, result.handled)
    } catch (error) {
      const notice = `Old capture branches could not be tidied away: ${explainApiError(error)}`
      if (!isForbidden(error)) return { ...result, notices: [...(result.notices ?? []), notice] }
    }
    return result
  }
  return { skipReason: 'other jobs kept changing its branch. Give each its own `check-name`.' }
}

async function sync(context: SyncContext, newest: Branch | undefined): Promise<SyncResult | 'conflict'> {
  const { api, event, branch, plan } = context
  if (!newest && plan.accepted.length === 0) return {}
  // The tip is read after the capture branch. If a later run finishes in between, our update then conflicts with it.
  const tip = await tipOf(api, branch)
  if (tip === undefined) return { skipReason: `${branch} is gone, or the token may not see the repository.` }
  if (tip !== event.head) return { skipReason: branchHasMoved(branch), handled: newest?.name }
  const final = MERGE_EVENTS.includes(event.name) && (await finalPullOf(context, { name: branch, sha: tip }))
  if (final) return { skipReason: `pull request #${final.number} is no longer open.` }
  const existing = newest && (await inspectBranch(context, newest))
  if (existing?.state !== 'edited') return rebuild(context, existing)
  const { name, openPull } = existing
  return {
    handled: name,
    skipReason: `${name} has someone else's commits, and is left alone. Merge or close its pull request, or delete it, to have it made afresh.`,
    notices:
      plan.accepted.length === 0 && openPull
        ? [
            `Nothing is left to accept, but pull request #${openPull.number} has someone else's commits, and stays open.`
          ]
        : []
  }
}

function branchHasMoved(branch: string): string {
  return `${branch} has moved on since this run began, and a later run will do it.`
}

/** Works out what the pull request should hold: this run's updates, and the earlier ones that are carried over. */
async function rebuild(context: SyncContext, existing: CaptureBranch | undefined): Promise<SyncResult | 'conflict'> {
  const { api, event, store, branchName, branch } = context
  const hasUpdates = context.plan.accepted.length > 0
  const closed = hasUpdates ? await closedCapturePulls(api, branch) : []
  const ownPulls = [
    ...(existing?.pulls ?? (await pullsFrom(api, branchName))),
    ...closed.filter(({ head }) => withoutNumber(head.ref) === branchName)
  ]
  const tips = [...(existing ? [existing] : []), ...ownPulls.slice(0, 1).map(branchOf)]

  const { plan: committable, tree } = await planForCommit(context, context)
  const plan =
    hasUpdates && MERGE_EVENTS.includes(event.name)
      ? await refuseJustCaptured(context, committable, { branchName, tips, pulls: closed })
      : committable
  const content = await withCarriedOver(context, contentOf(plan, tree, store), tree, existing?.capture)

  const isEmpty = content.diff.size === 0
  const rejected = isEmpty || existing?.openPull ? undefined : await findRejectedPull(context, content.diff, ownPulls)
  const result = isEmpty || rejected ? await close(api, existing) : await publish(context, existing, plan, content)
  if (result === 'conflict' || result.skipReason !== undefined) return result
  // A result without a plan makes the summary show the whole plan, which the patch and the command can still apply.
  if (plan.accepted.length === 0 && plan.refusals.some(({ reason }) => reason === JUST_CAPTURED)) {
    return { ...result, skipReason: `${JUST_CAPTURED}.` }
  }
  if (!rejected) return { ...result, plan }
  const skipReason = `#${rejected.number} had the same changes, and was closed. Restore its branch and reopen it to have them offered again.`
  return { ...result, skipReason }
}

async function close(api: Api, existing: CaptureBranch | undefined): Promise<SyncResult | 'conflict'> {
  if (!existing || existing.state === 'edited-closed') return { handled: existing?.name }
  const { name: handled, openPull } = existing
  try {
    const result = await closeCapture(api, existing, 'Closed, since nothing is left to accept.')
    if (result === 'conflict') return result
    if (!openPull) return { handled }
    const rejection =
      result === 'updated'
        ? ''
        : ` Its branch stays, since GitHub would not delete it safely: ${describeApiError(result.cause)}.`
    return {
      handled,
      notices: [`Pull request #${openPull.number} is closed, since nothing is left to accept.${rejection}`]
    }
  } catch (error) {
    if (!openPull) throw error
    const explanation = explainApiError(error, 'pull-requests: write')
    const notice = `Pull request #${openPull.number} has nothing left to accept, but could not be closed. ${explanation}`
    return { handled, notices: [notice] }
  }
}

/** Pushes the content unless the capture branch has it already, and opens or updates the pull request. */
async function publish(
  context: SyncContext,
  existing: CaptureBranch | undefined,
  plan: CapturePlan,
  content: CommitContent
): Promise<SyncResult | 'conflict'> {
  const isCurrent = existing && (await isUpToDate(context, existing, content.diff))
  // A run that adds nothing keeps the description that the earlier run wrote.
  if (isCurrent && existing.openPull && plan.accepted.every(({ changes }) => changes.length === 0)) {
    return { handled: existing.name, pull: existing.openPull }
  }
  const pushed = isCurrent
    ? { handled: existing.name }
    : await push(
        context,
        existing,
        (await createCaptureCommit(context, context.branch, context.checkName, content)).sha
      )
  if (pushed === 'conflict' || pushed.handled === undefined) return pushed

  const { api, event, branch, checkName } = context
  const head = pushed.handled
  const title = truncate(commitSubject(branch, checkName), 200)
  const fields = { head, base: branch, title, body: bodyOf(context, plan, content.diff) }
  try {
    return { ...pushed, pull: await ensurePull(api, fields, head === existing?.name ? existing.openPull : undefined) }
  } catch (error) {
    const explanation = explainApiError(error, 'pull-requests: write')
    const notice = `The expectations are on the branch ${event.repositoryUrl}/tree/${head} but its pull request could not be opened or updated. ${explanation}`
    return { handled: head, notices: [notice] }
  }
}

/** Whether the branch is one capture commit on top of the head, with exactly this diff. */
async function isUpToDate({ objects, event }: SyncContext, branch: CaptureBranch, diff: TreeDiff): Promise<boolean> {
  if (!branch.capture) return false
  const tip = await objects.commit(branch.sha)
  const present = await branch.capture.diff()
  const isOnHead = isUnmodifiedCapture(branch.name, tip) && tip.parents.join() === event.head
  return isOnHead && present.size === diff.size && includesDiff(diff, present)
}

/** Points the capture branch at the commit. If the existing branch cannot be moved, a new one replaces it. */
async function push(
  context: SyncContext,
  existing: CaptureBranch | undefined,
  sha: string
): Promise<SyncResult | 'conflict'> {
  const { api, event, branch } = context
  const notices: string[] = []
  if (existing && existing.state !== 'edited-closed') {
    const moved = await forceBranch(api, existing, sha)
    if (moved === 'conflict') return moved
    if (moved === 'updated') return { handled: existing.name }
    notices.push(
      `GitHub would not move ${existing.name} safely, so a new branch and pull request take its place: ${describeApiError(moved.cause)}.`
    )
  }
  const name = existing ? withNextNumber(existing.name) : context.branchName
  const created = await createBranch(api, { name, sha })
  if (created === 'conflict') return created
  if (created !== 'updated') throw created
  if ((await tipOf(api, branch)) === event.head) return { handled: name, notices }
  // Someone has pushed meanwhile. Their run may have ended before this branch existed, and would then never update it.
  await deleteBranch(api, { name, sha })
  return { skipReason: branchHasMoved(branch) }
}

function bodyOf({ event, report, branch }: SyncContext, plan: CapturePlan, diff: TreeDiff): string {
  const accepted = plan.accepted.map(({ test }) => test)
  const isAccepted = new Set(accepted)
  return renderPullRequestBody({
    report,
    accepted,
    kept: unique([...diff.keys()].map(testOf)).filter((test) => !isAccepted.has(test)),
    refusals: plan.refusals,
    repositoryUrl: event.repositoryUrl,
    branch,
    original: event.pullRequest?.number
  })
}
