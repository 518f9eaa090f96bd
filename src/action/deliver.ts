import { sha256 } from '../common/hash.js'
import { truncate } from '../common/text.js'
import { annotate } from '../github/checks/annotate.js'
import { CHECK_SUMMARY_BYTES, type CheckRun } from '../github/checks/check-run.js'
import type { GitHub } from '../github/connection.js'
import { untestedChange } from '../github/pulls/under-test.js'
import type { Report } from '../model/report.js'
import { conclusionOf, isComplete } from '../model/totals.js'
import { type Annotation, annotationsOf } from '../report/annotations.js'
import { renderSummary, type SummaryInput } from '../report/markdown/summary.js'
import { verdictOf } from '../report/verdict.js'
import { comment } from './comment.js'
import type { Inputs } from './inputs.js'

/** Puts the results where reviewers look, and returns what they should know about that. */
export async function deliver(inputs: Inputs, github: GitHub, page: SummaryInput): Promise<string[]> {
  const untested = await untestedChange(github, page.report)
  if (untested !== undefined) {
    inputs.log.annotate('warning', untested)
    // The summary is rendered afterwards, and lists these.
    page.report.warnings.unshift(untested)
  }
  // The annotations of a workflow_run job show on the default branch, so the pull request needs a check run.
  const isRelayed = github.event.upstream?.source !== undefined
  const check = (): CheckRun => checkOf(page, inputs, github, untested !== undefined)
  const showInLog = ({ location, title, message }: Annotation): void => {
    const { path: file, line: startLine, endLine = startLine, column: startColumn, endColumn } = location
    inputs.log.annotate('error', message, { title, file, startLine, endLine, startColumn, endColumn })
  }
  const notices = await annotate(
    github,
    page.report,
    annotationsOf(page.groups),
    check,
    isRelayed && !untested,
    showInLog
  )
  // A fork's report of some other commit gets no voice on the pull request.
  return isRelayed && untested ? notices : [...notices, ...(await comment(inputs, github, page, untested))]
}

/** `fail-on-failure: false` forgives failed tests, and never a run that is not whole. */
export function isTolerated(report: Report, { failOnFailure }: Inputs): boolean {
  return !failOnFailure && isComplete(report)
}

function checkOf(page: SummaryInput, inputs: Inputs, { event }: GitHub, isUntested: boolean): CheckRun {
  const { report, name } = page
  const failure = isTolerated(report, inputs) ? 'neutral' : 'failure'
  const success = isUntested ? 'neutral' : 'success'
  return {
    name,
    head: event.head,
    origin: sha256(JSON.stringify([event.step, report.selection])),
    attempt: event.attempt,
    detailsUrl: event.runUrl,
    conclusion: conclusionOf(report) === 'success' ? success : failure,
    title: truncate(verdictOf(report, name).words, 250),
    summary: renderSummary(page, CHECK_SUMMARY_BYTES)
  }
}
