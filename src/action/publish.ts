import { sha256 } from '../common/hash.js'
import { truncate } from '../common/text.js'
import { annotate } from '../github/checks/annotate.js'
import { type CheckRun, MAX_CHECK_SUMMARY_BYTES } from '../github/checks/check-run.js'
import { isComplete, type Report, verdictOf } from '../model/report.js'
import type { Settings } from '../model/settings.js'
import { type Annotation, annotationsOf } from '../report/annotations.js'
import { type RenderInput, renderSummary } from '../report/markdown/summary.js'
import { verdictLineOf } from '../report/verdict.js'
import { commentOnResults } from './comment.js'
import type { Job } from './job.js'

/** The runner shows ten errors for a step, and the run's problems take one. */
const MAX_WITHOUT_PLACE = 9

/**
 * Sends the annotations, the check run and the comment. Returns a notice for whatever could not be sent.
 * `untested` warns that another commit than the event's was tested.
 */
export async function publishResults(job: Job, summary: RenderInput, untested?: string): Promise<string[]> {
  const { log, github } = job
  const annotations = annotationsOf(summary.groups)
  const isOurs = summary.report.repository === undefined
  if (!isOurs) showWithoutPlaces(annotations, job)
  // The annotations of a workflow_run job show on the default branch, so the pull request needs a check run.
  const isForOtherRun = github.event.upstream?.source !== undefined
  // A fork's report of some other commit must not be shown on the pull request.
  if (isForOtherRun && untested) return []
  const check = (): CheckRun => checkRunOf(summary, job, untested !== undefined)
  const showInLog = ({ location, title, message }: Annotation): void => {
    const { path: file, line: startLine, endLine = startLine, column: startColumn, endColumn } = location
    log.annotate('error', message, { title, file, startLine, endLine, startColumn, endColumn })
  }
  const notices = await annotate(github, summary.report, isOurs ? annotations : [], check, isForOtherRun, showInLog)
  return [...notices, ...(await commentOnResults(job, summary, untested))]
}

/** GitHub would put another repository's annotations on our files of the same path. */
function showWithoutPlaces(annotations: Annotation[], { log }: Job): void {
  for (const { location, title, message } of annotations.slice(0, MAX_WITHOUT_PLACE))
    log.annotate('error', `${location.path}:${location.line}: ${message}`, { title })
}

export function isStepGreen(report: Report, settings: Settings): boolean {
  return verdictOf(report) === 'success' || isTolerated(report, settings)
}

/** `fail-on-failure: false` tolerates failed tests, but never an incomplete run. */
function isTolerated(report: Report, { failOnFailure }: Settings): boolean {
  return !failOnFailure && isComplete(report)
}

function checkRunOf(summary: RenderInput, { settings, github: { event } }: Job, isUntested: boolean): CheckRun {
  const { report, name } = summary
  const failure = isTolerated(report, settings) ? 'neutral' : 'failure'
  const success = isUntested ? 'neutral' : 'success'
  return {
    name,
    head: event.head,
    origin: sha256(JSON.stringify([event.step, report.selection])),
    attempt: event.attempt,
    detailsUrl: event.runUrl,
    conclusion: verdictOf(report) === 'success' ? success : failure,
    title: truncate(verdictLineOf(report, name).words, 250),
    summary: renderSummary(summary, MAX_CHECK_SUMMARY_BYTES)
  }
}
