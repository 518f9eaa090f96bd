import fs from 'node:fs'
import * as core from '@actions/core'
import { captureFiles } from '../capture/files.js'
import { acceptanceOf, planCapture } from '../capture/plan.js'
import { cancellationSignal } from '../common/cancellation.js'
import { describeFatal } from '../common/errors.js'
import { sha256 } from '../common/hash.js'
import { printable } from '../common/printable.js'
import { clip } from '../common/wording.js'
import { annotate } from '../github/annotate.js'
import { type Offer, offerPullRequest } from '../github/capture-pull-request.js'
import { type Check, CHECK_SUMMARY_BYTES } from '../github/check-run.js'
import { connect, type GitHub } from '../github/connection.js'
import type { Report } from '../model/report.js'
import { conclusionOf, hasFailed, isComplete, totalsOf } from '../model/totals.js'
import { ReportFolder } from '../pipeline/report-folder.js'
import { annotationsOf } from '../report/annotations.js'
import { describeFailures, headlinesOf } from '../report/describe.js'
import { groupChanges } from '../report/changes/groups.js'
import { renderFatal, renderSummary, type SummaryInput } from '../report/markdown/summary.js'
import { closingLines, verdictOf } from '../report/verdict.js'
import { type Inputs, readInputs } from './inputs.js'
import { actionLog as log } from './log.js'
import { reportOfRun, reportOfShards } from './obtain-report.js'

export async function main(): Promise<number> {
  try {
    return await run(readInputs(), cancellationSignal())
  } catch (error) {
    core.error(printable(describeFatal(error)))
    core.setOutput('conclusion', 'failure')
    addToJobSummary(renderFatal(describeFatal(error)))
    return 1
  }
}

async function run(inputs: Inputs, signal: AbortSignal): Promise<number> {
  const github = connect(inputs.token, inputs.settings.root, signal)
  const folder = new ReportFolder(inputs.reportDir)

  const report = await (inputs.mergeReports.length > 0 ? reportOfShards : reportOfRun)(inputs, github, folder, signal)
  folder.writeResults(report, inputs.checkName)
  await logFailures(report)

  const { acceptance, notice } = await capture(inputs, github, report, folder)
  const groups = groupChanges(report)
  const page = {
    report,
    groups,
    acceptance,
    name: inputs.checkName,
    repositoryUrl: github.event.repositoryUrl,
    notices: notice ? [notice] : []
  }
  if (report.problems.length > 0) core.error(printable(report.problems.join('\n')))
  const notices = [
    ...page.notices,
    ...(await annotate(github, report, annotationsOf(groups), () => checkOf(page, inputs, github)))
  ]
  if (notices.length > 0) core.notice(printable(notices.join('\n')))
  addToJobSummary(folder.writeSummary({ ...page, notices }))

  setOutputs(page, folder)
  log.info(closingLines(report).join('\n'))
  return conclusionOf(report) === 'success' || isTolerated(report, inputs) ? 0 : 1
}

/** `fail-on-failure: false` forgives failed tests, and never a run that is not whole. */
function isTolerated(report: Report, { failOnFailure }: Inputs): boolean {
  return !failOnFailure && isComplete(report)
}

async function logFailures({ tests }: Report): Promise<void> {
  for (const test of tests.filter(hasFailed)) {
    await log.group(`❌ ${test.path}: ${headlinesOf(test)}`, () => {
      log.info(describeFailures(test))
      return Promise.resolve()
    })
  }
}

async function capture(
  inputs: Inputs,
  github: GitHub,
  report: Report,
  folder: ReportFolder
): Promise<Pick<SummaryInput, 'acceptance'> & Pick<Offer, 'notice'>> {
  const { store } = folder
  const whole = planCapture(report, false)
  // A cancelled step has only seconds left, and the summary matters more.
  const hasPatch = !report.cancelled && (await folder.writePatch(whole, inputs.settings.root, log))
  const written = inputs.capture === 'files' && !report.cancelled
  const { plan, pullRequest, notice }: Offer =
    inputs.capture === 'pull-request'
      ? await offerPullRequest(github, { report, plan: whole, store, checkName: inputs.checkName })
      : { plan: written ? captureFiles(whole, inputs.settings.root, store) : whole }
  if (inputs.capture !== 'none')
    for (const { test, reason } of plan.refusals) log.info(`Not accepted: ${test}: ${reason}`)
  if (pullRequest) log.info(`The expectations are updated in ${pullRequest.url}`)
  return { acceptance: { ...acceptanceOf(plan), hasPatch, written, pullRequest }, notice }
}

function checkOf(page: SummaryInput, inputs: Inputs, { event }: GitHub): Check {
  const { report, name } = page
  const failure = isTolerated(report, inputs) ? 'neutral' : 'failure'
  return {
    name,
    head: event.head,
    origin: sha256(JSON.stringify([event.step, report.selection])),
    attempt: event.attempt,
    detailsUrl: event.runUrl,
    conclusion: conclusionOf(report) === 'success' ? 'success' : failure,
    title: clip(verdictOf(report, name).words, 250),
    summary: renderSummary(page, CHECK_SUMMARY_BYTES)
  }
}

function setOutputs({ report, acceptance: { hasPatch, pullRequest } }: SummaryInput, folder: ReportFolder): void {
  const outputs = {
    ...totalsOf(report.tests),
    conclusion: conclusionOf(report),
    report: folder.report,
    junit: folder.junit,
    patch: hasPatch ? folder.patch : '',
    'pull-request-number': pullRequest?.number ?? '',
    'pull-request-url': pullRequest?.url ?? ''
  }
  for (const [name, value] of Object.entries(outputs)) core.setOutput(name, value)
}

function addToJobSummary(markdown: string): void {
  const file = process.env.GITHUB_STEP_SUMMARY
  if (file) fs.appendFileSync(file, markdown)
}
