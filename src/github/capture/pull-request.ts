// `capture: pull-request`: keeps one pull request of updated expectations for each branch and check name.
import { unique } from '../../common/collections.js'
import { truncate } from '../../common/text.js'
import { isComplete } from '../../model/report.js'
import type { CapturePlan } from '../../report/capture-plan.js'
import { renderPullRequestBody } from '../../report/markdown/pull-request-body.js'
import type { GitHub } from '../connection.js'
import {
  CaptureSkippedError,
  describeApiError,
  explainApiError,
  explainWriteError,
  ignoreConflict,
  isForbidden,
  RefConflictError
} from '../errors.js'
import { branchOf, ensurePull, pullsFrom } from '../pulls/pulls.js'
import { type Branch, createBranch, deleteBranch, listBranches, moveBranch, tipOf } from '../refs.js'
import { includesDiff, type TreeDiff } from '../trees.js'
import { withCarriedOver } from './carry-over.js'
import { closeCapture, closedCapturePulls, closeObsoleteCaptures, finalPullOf, findRejectedPull } from './close.js'
import { type CommitContent, contentOf, createCaptureCommit } from './commit.js'
import { type CaptureBranch, inspectBranch, JUST_CAPTURED, refuseJustCaptured } from './history.js'
import { BRANCH_FOLDER, commitSubject, commitTrailer, newestBranch, withNextNumber, withoutNumber } from './names.js'
import {
  type CaptureContext,
  captureContext,
  type CaptureRequest,
  isExpectationPath,
  planForCommit,
  RUN_INCOMPLETE,
  skip,
  testOf,
  USE_THE_PATCH
} from './request.js'

/** The events that merging a capture triggers. */
const MERGE_EVENTS = ['push', 'pull_request']
/** Events whose commit is the tip of a branch that only the repository's writers can change. */
const SUPPORTED_EVENTS = [...MERGE_EVENTS, 'workflow_dispatch', 'schedule', 'repository_dispatch']
/** A conflict means that another job succeeded, so this many matrix legs can finish at once. */
const MAX_TRIES = 12
const HAS_MOVED = 'has moved on since this run began, and a later run will do it.'
const EMPTY_PLAN: CapturePlan = { accepted: [], refusals: [] }

interface PullRequestResult {
  /** What this run put into the pull request, if there is one. */
  plan: CapturePlan
  pullRequest?: { number: number; url: string }
  notices: string[]
}

/** One try at bringing the pull request up to date. Its steps fill in the result. */
interface Sync extends CaptureContext {
  result: PullRequestResult
  existing?: CaptureBranch
  /** The capture branch that was handled, which the clean-up can skip. */
  handled?: string
}

/** Never throws, because an API error must not change the verdict. */
export async function syncCapturePullRequest(github: GitHub, request: CaptureRequest): Promise<PullRequestResult> {
  const { name } = github.event
  const { plan, report } = request
  try {
    if (!SUPPORTED_EVENTS.includes(name)) skip(`a ${name} event has no branch that is safe to capture for.`)
    const context = captureContext(github, request)
    if (isComplete(report)) return await syncWithRetries(context)
    // The results of an incomplete run are ignored, but the open capture is still rebased onto the head.
    const { notices } = await syncWithRetries({ ...context, report: { ...report, tests: [] }, plan: EMPTY_PLAN })
    return { plan, notices: [...skipNotices(plan, RUN_INCOMPLETE), ...notices] }
  } catch (error) {
    const explanation = explainWriteError(error, 'contents: write', 'pull-requests: write')
    if (error instanceof CaptureSkippedError || isForbidden(error))
      return { plan, notices: skipNotices(plan, explanation) }
    const notice = `The pull request of expectations could not be brought up to date: ${explanation}`
    return { plan, notices: [plan.accepted.length > 0 ? `${notice} ${USE_THE_PATCH}` : notice] }
  }
}

function skipNotices({ accepted }: CapturePlan, reason: string): string[] {
  return accepted.length > 0 ? [`No pull request is opened or updated: ${reason} ${USE_THE_PATCH}`] : []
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
async function syncWithRetries(context: CaptureContext): Promise<PullRequestResult> {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const branches = await listBranches(context.api, BRANCH_FOLDER)
    const result: PullRequestResult = { plan: context.plan, notices: [] }
    const sync: Sync = { ...context, result }
    try {
      await rebuild(sync, newestBranch(branches, context.branchName))
    } catch (error) {
      if (error instanceof RefConflictError) continue
      if (!(error instanceof CaptureSkippedError)) throw error
      result.notices.unshift(...skipNotices(context.plan, error.message))
    }
    try {
      if (branches.some(({ name }) => name !== sync.handled)) await closeObsoleteCaptures(context, sync.handled)
    } catch (error) {
      if (!isForbidden(error))
        result.notices.push(`Old capture branches could not be tidied away: ${explainApiError(error)}`)
    }
    return result
  }
  skip('other jobs kept changing its branch. Give each its own `check-name`.')
}

/** Inspects the capture branch, and skips the capture unless this run may change it. */
async function inspectForUpdate(sync: Sync, newest: Branch | undefined): Promise<CaptureBranch | undefined> {
  const { api, event, branch, plan, result } = sync
  // The tip is read after the capture branch. If a later run finishes in between, our update then conflicts with it.
  const tip = await tipOf(api, branch)
  if (tip === undefined) skip(`${branch} is gone, or the token may not see the repository.`)
  const final =
    tip === event.head && MERGE_EVENTS.includes(event.name) && (await finalPullOf(sync, { name: branch, sha: tip }))
  if (final) skip(`pull request #${final.number} is no longer open.`)
  sync.handled = newest?.name
  if (tip !== event.head) skip(`${branch} ${HAS_MOVED}`)
  const existing = newest && (await inspectBranch(sync, newest))
  if (existing?.state !== 'edited') return existing
  const { name, openPull } = existing
  if (plan.accepted.length === 0 && openPull) {
    result.notices.push(
      `Nothing is left to accept, but pull request #${openPull.number} has someone else's commits, and stays open.`
    )
  }
  skip(
    `${name} has someone else's commits, and is left alone. Merge or close its pull request, or delete it, to have it made afresh.`
  )
}

/** Makes the pull request hold this run's updates, and the earlier ones that are carried over. */
async function rebuild(sync: Sync, newest: Branch | undefined): Promise<void> {
  const { api, event, store, branchName, branch } = sync
  const hasUpdates = sync.plan.accepted.length > 0
  if (!newest && !hasUpdates) return
  const existing = await inspectForUpdate(sync, newest)
  sync.existing = existing
  const closed = hasUpdates ? await closedCapturePulls(api, branch) : []
  const ownPulls = [
    ...(existing?.pulls ?? (await pullsFrom(api, branchName))),
    ...closed.filter(({ head }) => withoutNumber(head.ref) === branchName)
  ]
  const tips = [...(existing ? [existing] : []), ...ownPulls.slice(0, 1).map(branchOf)]

  const { plan: valid, tree } = await planForCommit(sync)
  const mayFollowCapture = hasUpdates && MERGE_EVENTS.includes(event.name)
  const plan = mayFollowCapture ? await refuseJustCaptured(sync, valid, tips, closed) : valid
  const content = await withCarriedOver({ ...sync, plan }, contentOf(plan, tree, store), tree, existing?.capture)

  const isEmpty = content.diff.size === 0
  const rejected = isEmpty || existing?.openPull ? undefined : await findRejectedPull(sync, content.diff, ownPulls)
  if (!isEmpty && !rejected) await publish(sync, plan, content)
  else if (existing && existing.state !== 'edited-closed') await close(sync, existing)
  // After a skip the summary shows the whole plan, which the patch and the command can still apply.
  if (plan.accepted.length === 0 && valid.accepted.length > 0) skip(`${JUST_CAPTURED}.`)
  if (rejected) {
    skip(
      `#${rejected.number} had the same changes, and was closed. Restore its branch and reopen it to have them offered again.`
    )
  }
  sync.result.plan = plan
}

async function close({ api, result }: Sync, existing: CaptureBranch): Promise<void> {
  const pull = existing.openPull
  try {
    const rejection = await closeCapture(api, existing, 'Closed, since nothing is left to accept.')
    const stays = rejection
      ? ` Its branch stays, since GitHub would not delete it safely: ${describeApiError(rejection.cause)}.`
      : ''
    if (pull) result.notices.push(`Pull request #${pull.number} is closed, since nothing is left to accept.${stays}`)
  } catch (error) {
    if (!pull || error instanceof RefConflictError) throw error
    const reason = explainWriteError(error, 'pull-requests: write')
    result.notices.push(`Pull request #${pull.number} has nothing left to accept, but could not be closed. ${reason}`)
  }
}

/** Pushes the content unless the capture branch has it already, and opens or updates the pull request. */
async function publish(sync: Sync, plan: CapturePlan, content: CommitContent): Promise<void> {
  const { api, existing, event, branch, checkName, result } = sync
  const isCurrent = existing && (await isUpToDate(sync, existing, content.diff))
  const head = isCurrent ? existing.name : await push(sync, content)
  const open = head === existing?.name ? existing.openPull : undefined
  const title = truncate(commitSubject(branch, checkName), 200)
  const fields = { head, base: branch, title, body: bodyOf(sync, plan, content.diff) }
  try {
    // A run that adds nothing keeps the description that the earlier run wrote.
    const pull = isCurrent && open && plan.accepted.length === 0 ? open : await ensurePull(api, fields, open)
    result.pullRequest = { number: pull.number, url: pull.html_url }
  } catch (error) {
    const explanation = explainWriteError(error, 'pull-requests: write')
    result.notices = [
      `The expectations are on the branch ${event.repositoryUrl}/tree/${head} but its pull request could not be opened or updated. ${explanation}`
    ]
  }
}

/** Whether the branch is one capture commit on top of the head, with exactly this diff. */
async function isUpToDate({ objects, event }: Sync, branch: CaptureBranch, diff: TreeDiff): Promise<boolean> {
  if (!branch.capture) return false
  const tip = await objects.commit(branch.sha)
  const present = await branch.capture.diff()
  const isOnHead = tip.message.includes(commitTrailer(branch.name, tip)) && tip.parents.join() === event.head
  return isOnHead && present.size === diff.size && includesDiff(diff, present)
}

/** Commits the content to the capture branch, or to a new one if it cannot be moved. Returns the branch's name. */
async function push(sync: Sync, content: CommitContent): Promise<string> {
  const { api, existing, event, branch, result } = sync
  const { sha } = await createCaptureCommit(sync, content)
  if (existing && existing.state !== 'edited-closed') {
    const rejection = await moveBranch(api, existing, sha)
    if (!rejection) return existing.name
    result.notices.push(
      `GitHub would not move ${existing.name} safely, so a new branch and pull request take its place: ${describeApiError(rejection.cause)}.`
    )
  }
  const name = existing ? withNextNumber(existing.name) : sync.branchName
  await createBranch(api, { name, sha })
  sync.handled = name
  if ((await tipOf(api, branch)) === event.head) return name
  // Someone has pushed meanwhile. Their run may have ended before this branch existed, and would then never update it.
  await deleteBranch(api, { name, sha }).catch(ignoreConflict)
  result.notices = []
  skip(`${branch} ${HAS_MOVED}`)
}

function bodyOf({ event, report, branch }: Sync, plan: CapturePlan, diff: TreeDiff): string {
  const accepted = plan.accepted.map(({ test }) => test)
  const isAccepted = new Set(accepted)
  return renderPullRequestBody({
    report,
    accepted,
    kept: unique([...diff.keys()].filter(isExpectationPath).map(testOf)).filter((test) => !isAccepted.has(test)),
    refusals: plan.refusals,
    repositoryUrl: event.repositoryUrl,
    branch,
    original: event.pullRequest?.number
  })
}
