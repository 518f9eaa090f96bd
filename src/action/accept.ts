import { captureFiles } from '../capture/files.js'
import { acceptanceOf, type CapturePlan } from '../capture/plan.js'
import { type Offer, offerPullRequest } from '../github/capture-pull-request.js'
import type { GitHub } from '../github/connection.js'
import type { ContentStore } from '../model/content-store.js'
import type { Report } from '../model/report.js'
import type { Acceptance } from '../report/markdown/acceptance.js'
import type { Inputs } from './inputs.js'
import { actionLog as log } from './log.js'

interface Capturable {
  report: Report
  plan: CapturePlan
  store: ContentStore
  hasPatch: boolean
}

/** Does with the changed snapshots what the inputs ask for. */
export async function accept(
  inputs: Inputs,
  github: GitHub,
  { report, plan: whole, store, hasPatch }: Capturable
): Promise<{ acceptance: Acceptance; notices: string[] }> {
  const written = inputs.capture === 'files' && !report.cancelled
  const { plan, pullRequest, notice }: Offer =
    inputs.capture === 'pull-request'
      ? await offerPullRequest(github, { report, plan: whole, store, checkName: inputs.checkName })
      : { plan: written ? captureFiles(whole, inputs.settings.root, store) : whole }
  if (inputs.capture !== 'none')
    for (const { test, reason } of plan.refusals) log.info(`Not accepted: ${test}: ${reason}`)
  if (pullRequest) log.info(`The expectations are updated in ${pullRequest.url}`)
  return { acceptance: { ...acceptanceOf(plan), hasPatch, written, pullRequest }, notices: notice ? [notice] : [] }
}
