import { captureFiles, ignoredExpectations } from '../capture/files.js'
import { commitToBranch } from '../github/capture/commit.js'
import { rewritePatchForHead } from '../github/capture/patch.js'
import { syncAfterCommit, syncCapturePullRequest } from '../github/capture/pull-request.js'
import type { CaptureRequest } from '../github/capture/request.js'
import type { Label } from '../github/event.js'
import { addedLabel, removeLabel } from '../github/pulls/pulls.js'
import type { Report } from '../model/report.js'
import { acceptanceOf, type CapturePlan, planCapture } from '../report/capture-plan.js'
import { groupChanges } from '../report/changes/groups.js'
import type { CaptureStatus } from '../report/markdown/acceptance.js'
import { describeCommitted } from './accepted-groups.js'
import type { Job } from './job.js'
import { commitForLabel } from './label.js'

interface CaptureResult extends Pick<CaptureStatus, 'pullRequest' | 'commit'> {
  plan: CapturePlan
  notices: string[]
}

/** Writes the patch, and captures in the way that the `capture` and `capture-label` inputs ask for. */
export async function captureAsAsked(
  job: Job,
  report: Report
): Promise<{ acceptance: CaptureStatus; notices: string[] }> {
  const { settings, log, github, folder } = job
  const request = { report, plan: planCapture(report, false), store: folder.store, checkName: settings.checkName }
  // A cancelled step has only seconds left, and the summary matters more than the patch.
  const hasPatch = !report.cancelled && (await folder.writePatch(request.plan, settings.root, log))
  const patch = hasPatch ? await rewritePatchForHead(github, request, folder.patch) : { hasPatch }

  const added = addedLabel(github.event, settings.captureLabel)
  const committed = await commitAsAsked(job, request, added)
  const { commit } = committed
  const other = await captureToFilesOrPullRequest(job, request, commit)
  const { plan } = commit === undefined && other ? other : committed
  const pullRequest = other?.pullRequest
  const labelNotices = report.shard || report.cancelled ? [] : await removeLabel(github, added)

  if (settings.capture !== 'none' || added) {
    for (const { test, reason } of plan.refusals) log.info(`Not accepted: ${test}: ${reason}`)
  }
  if (pullRequest) log.info(`The expectations are updated in ${pullRequest.url}`)
  // .gitignore does not apply to a commit that is made through the API.
  const ignored = (pullRequest ?? commit) ? [] : await ignoredExpectations(plan, settings.root)
  const groups = commit === undefined ? undefined : describeCommitted(groupChanges(report), request.plan, plan)
  const written = settings.capture === 'files' && !report.cancelled
  const label = github.event.pullRequest?.isFork === false ? settings.captureLabel : undefined
  return {
    acceptance: { ...acceptanceOf(plan), ...patch, written, pullRequest, commit, committed: groups, label },
    notices: [...committed.notices, ...(other?.notices ?? []), ...labelNotices, ...ignored]
  }
}

async function commitAsAsked(job: Job, request: CaptureRequest, label: Label | undefined): Promise<CaptureResult> {
  if (label) return commitForLabel(job, request, label)
  return job.settings.capture === 'commit' ? commitToBranch(job.github, request) : { plan: request.plan, notices: [] }
}

/** Captures to the workspace or to a pull request. `commit` is one that the label has just added to the branch. */
async function captureToFilesOrPullRequest(
  { settings, github }: Job,
  request: CaptureRequest,
  commit?: string
): Promise<CaptureResult | undefined> {
  const { report, plan, store } = request
  if (settings.capture === 'files' && !report.cancelled)
    return { plan: await captureFiles(plan, settings.root, store), notices: [] }
  if (settings.capture !== 'pull-request') return undefined
  return commit === undefined ? syncCapturePullRequest(github, request) : syncAfterCommit(github, request, commit)
}
