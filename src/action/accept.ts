import { captureFiles } from '../capture/files.js'
import { ignoredExpectations } from '../capture/ignored.js'
import { acceptanceOf, type CapturePlan } from '../capture/plan.js'
import { commitToBranch } from '../github/capture/commit.js'
import { commitForLabel } from '../github/capture/label.js'
import { offerPullRequest } from '../github/capture/offer.js'
import type { CaptureRequest } from '../github/capture/on-head.js'
import { fitPatchToBranch } from '../github/capture/patch.js'
import type { GitHub } from '../github/connection.js'
import { ReportFolder } from '../pipeline/report-folder.js'
import type { Acceptance } from '../report/markdown/acceptance.js'
import type { Inputs } from './inputs.js'
import { actionLog as log } from './log.js'

type Capturable = Omit<CaptureRequest, 'checkName'> & { hasPatch: boolean }

interface Captured extends Pick<Acceptance, 'pullRequest' | 'commit'> {
  plan: CapturePlan
  notices: string[]
}

/** Does with the changed snapshots what the inputs ask for. */
export async function accept(
  inputs: Inputs,
  github: GitHub,
  { hasPatch, ...capturable }: Capturable
): Promise<{ acceptance: Acceptance; notices: string[] }> {
  const request = { ...capturable, checkName: inputs.checkName }
  const patch = hasPatch
    ? await fitPatchToBranch(github, request, new ReportFolder(inputs.reportDir).patch)
    : { hasPatch }
  const labelled = await commitForLabel(github, request, inputs.captureLabel)
  const { plan, notices, pullRequest, commit } = await (labelled
    ? afterLabel(inputs, github, request, labelled)
    : capture(inputs, github, request))
  if (inputs.capture !== 'none' || labelled) {
    for (const { test, reason } of plan.refusals) log.info(`Not accepted: ${test}: ${reason}`)
  }
  if (pullRequest) log.info(`The expectations are updated in ${pullRequest.url}`)
  const written = inputs.capture === 'files' && !request.report.cancelled
  // A commit that is made through the API takes no notice of git's rules.
  const ignored = (pullRequest ?? commit) ? [] : await ignoredExpectations(plan, inputs.settings.root)
  return {
    acceptance: { ...acceptanceOf(plan), ...patch, written, pullRequest, commit },
    notices: [...notices, ...ignored]
  }
}

async function capture({ capture, settings }: Inputs, github: GitHub, request: CaptureRequest): Promise<Captured> {
  const { report, plan, store } = request
  if (capture === 'pull-request') return offerPullRequest(github, request)
  if (capture === 'commit') return commitToBranch(github, request)
  return {
    plan: capture === 'files' && !report.cancelled ? captureFiles(plan, settings.root, store) : plan,
    notices: []
  }
}

async function afterLabel(
  inputs: Inputs,
  github: GitHub,
  request: CaptureRequest,
  labelled: Captured
): Promise<Captured> {
  const { commit } = labelled
  if (inputs.capture === 'commit') return labelled
  if (commit === undefined || inputs.capture !== 'pull-request') {
    const captured = await capture(inputs, github, request)
    return {
      ...captured,
      ...(commit === undefined ? {} : labelled),
      notices: [...labelled.notices, ...captured.notices]
    }
  }
  // No run may start on the new commit, so this one takes what it committed out of the capture pull request.
  const report = { ...request.report, commit, tests: [] }
  const moved = { ...github, event: { ...github.event, head: commit } }
  const { notices } = await offerPullRequest(moved, { ...request, report, plan: { accepted: [], refusals: [] } })
  return { ...labelled, notices: [...labelled.notices, ...notices] }
}
