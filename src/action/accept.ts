import { captureFiles } from '../capture/files.js'
import { ignoredExpectations } from '../capture/ignored.js'
import { acceptanceOf, type CapturePlan } from '../capture/plan.js'
import { commitToBranch } from '../github/capture/commit.js'
import { followCommit, syncCapturePullRequest } from '../github/capture/offer/offer.js'
import { fitPatchToBranch } from '../github/capture/patch.js'
import type { CaptureRequest } from '../github/capture/request.js'
import type { GitHub } from '../github/connection.js'
import type { Label } from '../github/event.js'
import { addedLabel, removeLabel } from '../github/pulls/label.js'
import { ReportFolder } from '../pipeline/report-folder.js'
import type { CaptureStatus } from '../report/markdown/acceptance.js'
import type { Inputs } from './inputs.js'

type Capturable = Omit<CaptureRequest, 'checkName'> & { hasPatch: boolean }

interface Captured extends Pick<CaptureStatus, 'pullRequest' | 'commit'> {
  plan: CapturePlan
  notices: string[]
}

/** Does with the changed snapshots what the inputs ask for. */
export async function accept(
  inputs: Inputs,
  github: GitHub,
  { hasPatch, ...capturable }: Capturable
): Promise<{ acceptance: CaptureStatus; notices: string[] }> {
  const request = { ...capturable, checkName: inputs.checkName }
  const patch = hasPatch
    ? await fitPatchToBranch(github, request, new ReportFolder(inputs.reportDir, inputs.settings.redactor).patch)
    : { hasPatch }
  const added = addedLabel(github.event, inputs.captureLabel)
  const { plan, notices, pullRequest, commit } = await capture(inputs, github, request, added)
  const stuck = request.report.shard || request.report.cancelled ? [] : await removeLabel(github, added)
  if (inputs.capture !== 'none' || added) {
    for (const { test, reason } of plan.refusals) inputs.log.info(`Not accepted: ${test}: ${reason}`)
  }
  if (pullRequest) inputs.log.info(`The expectations are updated in ${pullRequest.url}`)
  const written = inputs.capture === 'files' && !request.report.cancelled
  // A commit that is made through the API takes no notice of git's rules.
  const ignored = (pullRequest ?? commit) ? [] : await ignoredExpectations(plan, inputs.settings.root)
  const label = github.event.pullRequest?.isFork === false ? inputs.captureLabel : undefined
  return {
    acceptance: { ...acceptanceOf(plan), ...patch, written, pullRequest, commit, label },
    notices: [...notices, ...stuck, ...ignored]
  }
}

/** A label adds a commit to whatever else `capture` asks for. */
async function capture(
  { capture, settings }: Inputs,
  github: GitHub,
  request: CaptureRequest,
  added?: Label
): Promise<Captured> {
  const { report, plan, store } = request
  const first: Captured =
    added || capture === 'commit' ? await commitToBranch(github, request, added) : { plan, notices: [] }
  const { commit } = first
  const and = (second: Captured): Captured => ({
    ...second,
    ...(commit === undefined ? {} : first),
    notices: [...first.notices, ...second.notices]
  })
  if (capture === 'files' && !report.cancelled)
    return and({ plan: captureFiles(plan, settings.root, store), notices: [] })
  if (capture !== 'pull-request') return first
  return and(
    await (commit === undefined ? syncCapturePullRequest(github, request) : followCommit(github, request, commit))
  )
}
