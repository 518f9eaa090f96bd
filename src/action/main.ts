import fs from 'node:fs'
import * as core from '@actions/core'
import { unique } from '../common/collections.js'
import { describeFatalError } from '../common/errors.js'
import { isFile } from '../common/files.js'
import { Redactor } from '../common/redactor.js'
import { addedLabel, removeLabel } from '../github/pulls/pulls.js'
import { wrongCommitWarning } from '../github/pulls/tested.js'
import { hideInValue } from '../model/hide-report.js'
import { type Report, totalsOf, verdictOf } from '../model/report.js'
import type { Stage } from '../pipeline/artifact-names.js'
import { withoutChanges } from '../pipeline/fatal-report.js'
import { isAmongReports } from '../pipeline/merge-folders.js'
import type { ReportFolder } from '../pipeline/report-folder.js'
import { groupChanges } from '../report/changes/groups.js'
import { JOB_SUMMARY_BYTES, type RenderInput, renderSummary } from '../report/markdown/summary.js'
import { closingLines } from '../report/verdict.js'
import { linksBeforeUpload, uploadReport } from './artifacts.js'
import { captureAsAsked } from './capture.js'
import { commitTickedBoxes, isCheckboxJob } from './checkboxes.js'
import { repositoryUrlOf } from './checkout.js'
import { fatalReportOf, type Job, jobForTests, startJob, temporaryFolder } from './job.js'
import { ActionLog } from './log.js'
import { obtainReport } from './obtain-report.js'
import { isStepGreen, publishResults } from './publish.js'

export async function main(): Promise<number> {
  const redactor = new Redactor(process.env)
  const log = new ActionLog(redactor)
  let job: Job | undefined
  try {
    job = await startJob(log, redactor)
    return await (isCheckboxJob(job) ? commitTickedBoxes(job) : run(job))
  } catch (error) {
    // A ticked box has no report to hold its error. For a run, only the runner's own files can fail here.
    log.annotate('error', describeFatalError(error))
    if (!job) core.setOutput('conclusion', 'failure')
    return 1
  }
}

async function run(job: Job): Promise<number> {
  let captured: RenderInput | undefined
  try {
    const report = await obtainReport(job)
    job.log.failures(groupChanges(report))
    // A merge of fatal reports names no commit, and must still turn the comment red.
    const untested = report.fatal ? undefined : await wrongCommitWarning(jobForTests(job, report).github, report)
    if (untested !== undefined) job.log.annotate('warning', untested)
    captured = await capture(job, { ...report, warnings: unique([untested ?? [], report.warnings].flat()) })
    job.folder.write({ ...captured, links: linksBeforeUpload(job, report) })
    return await finish(job, captured, untested)
  } catch (error) {
    return fail(job, error, captured)
  }
}

async function capture(job: Job, report: Report): Promise<RenderInput> {
  const { settings, github } = job
  const own = jobForTests(job, report)
  const { acceptance, notices } = await captureAsAsked(own, report)
  const label = addedLabel(github.event, settings.captureLabel)
  if (report.repository !== undefined && (label || own.settings.capture !== settings.capture)) {
    if (label || acceptance.accepted.length > 0)
      notices.push(`Nothing is captured: the tests are those of ${report.repository}. Apply the patch there.`)
    notices.push(...(await removeLabel(github, label)))
  }
  const repositoryUrl = repositoryUrlOf(report, github.event)
  return { report, groups: groupChanges(report), name: settings.checkName, repositoryUrl, acceptance, notices }
}

/** Publishes an error as the run's report. `captured` is what the run had done before the error, if it got so far. */
async function fail(job: Job, error: unknown, captured?: RenderInput): Promise<number> {
  const { settings, github, signal } = job
  const report = { ...fatalReportOf(job, error), cancelled: signal.aborted }
  const isInput = await isAmongReports(job.folder, settings.mergeReports, settings.workingDirectory).catch(() => false)
  const folders = [...(isInput ? [] : [job.folder]), temporaryFolder(settings.redactor)]
  const folder = folders.find((each) => each.writeFatal(report, settings.checkName)) ?? folders[0] ?? job.folder

  const label = job.isShard || signal.aborted ? undefined : addedLabel(github.event, settings.captureLabel)
  const summary = withoutChanges(report, settings.checkName)
  const { commit, committed, pullRequest } = captured?.acceptance ?? {}
  const notices = captured?.notices ?? (await removeLabel(github, label))
  return finish(
    { ...job, folder },
    { ...summary, acceptance: { ...summary.acceptance, commit, committed, pullRequest }, notices },
    undefined,
    captured ? 'failed' : 'results'
  )
}

/** Uploads the report that the folder holds, and tells its end everywhere. */
async function finish(job: Job, saved: RenderInput, untested?: string, stage: Stage = 'results'): Promise<number> {
  const { settings, log, folder } = job
  const { links, problem, warning } = hideInValue(await uploadReport(job, saved.report, stage), settings.redactor)
  const { problems, warnings } = saved.report
  const report = { ...saved.report, problems: problems.concat(problem ?? []), warnings: warnings.concat(warning ?? []) }
  const summary = { ...saved, report, links }
  if (warning !== undefined) log.warn(warning)
  if ((problem ?? warning) !== undefined) writeOrFail(report, () => folder.write({ ...saved, report }))
  if (report.problems.length > 0) log.annotate('error', report.problems.join('\n'))

  const published = await publishResults(job, summary, untested)
  const final = { ...summary, notices: hideInValue([...summary.notices, ...published], settings.redactor) }
  if (final.notices.length > 0) log.annotate('notice', final.notices.join('\n'))
  writeOrFail(report, () => folder.writeDocuments(final))
  setOutputs(final, folder)
  addToJobSummary(renderSummary(final, JOB_SUMMARY_BYTES))
  log.info(closingLines(report).join('\n'))
  return isStepGreen(report, settings) ? 0 : 1
}

/** A file that cannot be written ends a run, unless an error has ended it already: that must still be told. */
function writeOrFail({ fatal }: Report, write: () => void): void {
  try {
    write()
  } catch (error) {
    if (!fatal) throw error
  }
}

function setOutputs(
  { report, links, acceptance: { hasPatch, pullRequest, commit } }: RenderInput,
  folder: ReportFolder
): void {
  const ifWritten = (file: string): string => (isFile(file) ? file : '')
  const outputs = {
    ...totalsOf(report.tests),
    conclusion: verdictOf(report),
    report: ifWritten(folder.report),
    junit: ifWritten(folder.junit),
    html: ifWritten(folder.page),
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
