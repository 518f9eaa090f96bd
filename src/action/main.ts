import fs from 'node:fs'
import * as core from '@actions/core'
import { describeFatalError } from '../common/errors.js'
import type { Log } from '../common/log.js'
import { Redactor } from '../common/redactor.js'
import { addedLabel, removeLabel } from '../github/pulls/pulls.js'
import { hideInValue } from '../model/hide-report.js'
import { hasFailed, type Report, totalsOf, verdictOf } from '../model/report.js'
import { nameOf } from '../model/target.js'
import type { ReportFolder } from '../pipeline/report-folder.js'
import { groupChanges } from '../report/changes/groups.js'
import { describeFailures, headlinesOf } from '../report/describe.js'
import { renderFatal, type RenderInput } from '../report/markdown/summary.js'
import { closingLines } from '../report/verdict.js'
import { uploadReport } from './artifacts.js'
import { captureAsAsked } from './capture.js'
import { commentOnFatalError } from './comment.js'
import { type Job, startJob } from './job.js'
import { ActionLog } from './log.js'
import { obtainReport } from './obtain-report.js'
import { isTolerated, publishResults } from './publish.js'

export async function main(): Promise<number> {
  const redactor = new Redactor(process.env)
  const log = new ActionLog(redactor)
  try {
    return await run(startJob(log, redactor))
  } catch (error) {
    const message = redactor.hide(describeFatalError(error))
    log.annotate('error', message)
    core.setOutput('conclusion', 'failure')
    addToJobSummary(renderFatal(message))
    return 1
  }
}

async function run(job: Job): Promise<number> {
  const { settings, log, github, folder } = job
  const report = await obtainReport(job).catch(async (error: unknown) => {
    if (!job.signal.aborted) await reportFatalError(job, error)
    throw error
  })
  folder.writeResults(report, settings.checkName)
  await logFailures(report, log)

  const captured = await captureAsAsked(job, report)
  const { repositoryUrl } = github.event
  const summary = { report, groups: groupChanges(report), name: settings.checkName, repositoryUrl, ...captured }
  folder.writeSummary(summary)

  const { links, problems } = await uploadReport(job, report)
  // A failed upload fails this step but says nothing about the tests, so report.json stays as it is.
  return finish(job, { ...summary, report: { ...report, problems: [...report.problems, ...problems] }, links })
}

/** Tells the pull request of a run that ended without a report. */
async function reportFatalError(job: Job, error: unknown): Promise<void> {
  const { settings, log, github } = job
  const notices = [
    ...(await removeLabel(github, addedLabel(github.event, settings.captureLabel))),
    ...(await commentOnFatalError(job, settings.redactor.hide(describeFatalError(error))))
  ]
  if (notices.length > 0) log.annotate('notice', notices.join('\n'))
}

async function finish(job: Job, summary: RenderInput): Promise<number> {
  const { settings, log, folder } = job
  const { report } = summary
  if (report.problems.length > 0) log.annotate('error', report.problems.join('\n'))
  const notices = hideInValue([...summary.notices, ...(await publishResults(job, summary))], settings.redactor)
  if (notices.length > 0) log.annotate('notice', notices.join('\n'))
  addToJobSummary(folder.updateSummary({ ...summary, notices }))

  setOutputs(summary, folder)
  log.info(closingLines(report).join('\n'))
  return verdictOf(report) === 'success' || isTolerated(report, settings) ? 0 : 1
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
  { report, links, acceptance: { hasPatch, pullRequest, commit } }: RenderInput,
  folder: ReportFolder
): void {
  const outputs = {
    ...totalsOf(report.tests),
    conclusion: verdictOf(report),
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
