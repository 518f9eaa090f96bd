import fs from 'node:fs'
import * as core from '@actions/core'
import { planCapture } from '../capture/plan.js'
import { cancellationSignal } from '../common/cancellation.js'
import { describeFatalError } from '../common/errors.js'
import type { Log } from '../common/log.js'
import { Redactor } from '../common/redactor.js'
import { connect, type GitHub } from '../github/connection.js'
import { addedLabel, removeLabel } from '../github/pulls/label.js'
import type { Report } from '../model/report.js'
import { nameOf } from '../model/target.js'
import { conclusionOf, hasFailed, totalsOf } from '../model/totals.js'
import { ReportFolder } from '../pipeline/report-folder.js'
import { groupChanges } from '../report/changes/groups.js'
import { describeFailures, headlinesOf } from '../report/describe.js'
import { renderFatal, type SummaryInput } from '../report/markdown/summary.js'
import { closingLines } from '../report/verdict.js'
import { accept } from './accept.js'
import { uploadReport } from './artifacts/upload.js'
import { commentOnFatal } from './comment.js'
import { deliver, isTolerated } from './deliver.js'
import { type Inputs, readInputs } from './inputs.js'
import { ActionLog } from './log.js'
import { obtainReport } from './obtain-report.js'

export async function main(): Promise<number> {
  const redactor = new Redactor(process.env)
  const log = new ActionLog(redactor)
  try {
    return await run(readInputs(log, redactor), cancellationSignal())
  } catch (error) {
    log.annotate('error', describeFatalError(error))
    core.setOutput('conclusion', 'failure')
    addToJobSummary(renderFatal(redactor.hide(describeFatalError(error))))
    return 1
  }
}

async function run(inputs: Inputs, signal: AbortSignal): Promise<number> {
  const github = connect(inputs.token, inputs.settings.root, signal)
  const folder = new ReportFolder(inputs.reportDir, inputs.settings.redactor)

  const report = await obtainReport(inputs, github, folder, signal).catch(async (error: unknown) => {
    if (!signal.aborted) await giveUp(inputs, github, inputs.settings.redactor.hide(describeFatalError(error)))
    throw error
  })
  folder.writeResults(report, inputs.checkName)
  await logFailures(report, inputs.log)

  const plan = planCapture(report, false)
  // A cancelled step has only seconds left, and the summary matters more.
  const hasPatch = !report.cancelled && (await folder.writePatch(plan, inputs.settings.root, inputs.log))
  const accepted = await accept(inputs, github, { report, plan, store: folder.store, hasPatch })
  const { repositoryUrl } = github.event
  const results = { report, groups: groupChanges(report), name: inputs.checkName, repositoryUrl, ...accepted }
  folder.writeSummary(results)

  const { links, problems } = await uploadReport(inputs, github.event, { report, folder }, signal)
  // A failed upload is this step's fault and not the tests', so report.json stays as it is.
  const outcome = { ...report, problems: [...report.problems, ...problems] }
  return conclude(inputs, github, { ...results, report: outcome, links }, folder)
}

/** The pull request hears of a run that has no report too. */
async function giveUp(inputs: Inputs, github: GitHub, message: string): Promise<void> {
  const stuck = await removeLabel(github, addedLabel(github.event, inputs.captureLabel))
  const notices = [...stuck, ...(await commentOnFatal(inputs, github, message))]
  if (notices.length > 0) inputs.log.annotate('notice', notices.join('\n'))
}

async function conclude(inputs: Inputs, github: GitHub, page: SummaryInput, folder: ReportFolder): Promise<number> {
  const { report } = page
  if (report.problems.length > 0) inputs.log.annotate('error', report.problems.join('\n'))
  const notices = [...page.notices, ...(await deliver(inputs, github, page))].map((notice) =>
    inputs.settings.redactor.hide(notice)
  )
  if (notices.length > 0) inputs.log.annotate('notice', notices.join('\n'))
  addToJobSummary(folder.updateSummary({ ...page, notices }))

  setOutputs(page, folder)
  inputs.log.info(closingLines(report).join('\n'))
  return conclusionOf(report) === 'success' || isTolerated(report, inputs) ? 0 : 1
}

async function logFailures({ tests }: Report, log: Log): Promise<void> {
  for (const test of tests.filter(hasFailed)) {
    await log.group(`❌ ${nameOf(test)}: ${headlinesOf(test)}`, () => {
      log.info(describeFailures(test))
      return Promise.resolve()
    })
  }
}

function setOutputs(
  { report, links, acceptance: { hasPatch, pullRequest, commit } }: SummaryInput,
  folder: ReportFolder
): void {
  const outputs = {
    ...totalsOf(report.tests),
    conclusion: conclusionOf(report),
    report: folder.report,
    junit: folder.junit,
    html: folder.page,
    'report-url': links?.page ?? links?.folder ?? '',
    patch: hasPatch ? folder.patch : '',
    'pull-request-number': pullRequest?.number ?? '',
    'pull-request-url': pullRequest?.url ?? '',
    commit: commit ?? ''
  }
  for (const [name, value] of Object.entries(outputs)) core.setOutput(name, value)
}

function addToJobSummary(markdown: string): void {
  const file = process.env.GITHUB_STEP_SUMMARY
  if (file) fs.appendFileSync(file, markdown)
}
