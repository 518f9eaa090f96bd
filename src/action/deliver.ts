import { sha256 } from '../common/hash.js'
import { clip } from '../common/wording.js'
import { annotate } from '../github/checks/annotate.js'
import { type Check, CHECK_SUMMARY_BYTES } from '../github/checks/check-run.js'
import type { GitHub } from '../github/connection.js'
import { untestedChange } from '../github/pulls/under-test.js'
import { issueCommand } from '../github/workflow-command.js'
import type { Report } from '../model/report.js'
import { conclusionOf, isComplete } from '../model/totals.js'
import { annotationsOf } from '../report/annotations.js'
import { renderSummary, type SummaryInput } from '../report/markdown/summary.js'
import { verdictOf } from '../report/verdict.js'
import { comment } from './comment.js'
import type { Inputs } from './inputs.js'

/** Puts the results where reviewers look, and returns what they should know about that. */
export async function deliver(inputs: Inputs, github: GitHub, page: SummaryInput): Promise<string[]> {
  const untested = await untestedChange(github, page.report)
  if (untested !== undefined) {
    issueCommand('warning', untested)
    // The summary is rendered afterwards, and lists these.
    page.report.warnings.unshift(untested)
  }
  // The annotations of a workflow_run job show on the default branch, so the pull request needs a check run.
  const isRelayed = github.event.upstream?.source !== undefined
  const check = (): Check => checkOf(page, inputs, github, untested !== undefined)
  const notices = await annotate(github, page.report, annotationsOf(page.groups), check, isRelayed && !untested)
  // A fork's report of some other commit gets no voice on the pull request.
  return isRelayed && untested ? notices : [...notices, ...(await comment(inputs, github, page, untested))]
}

/** `fail-on-failure: false` forgives failed tests, and never a run that is not whole. */
export function isTolerated(report: Report, { failOnFailure }: Inputs): boolean {
  return !failOnFailure && isComplete(report)
}

function checkOf(page: SummaryInput, inputs: Inputs, { event }: GitHub, isUntested: boolean): Check {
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
    title: clip(verdictOf(report, name).words, 250),
    summary: renderSummary(page, CHECK_SUMMARY_BYTES)
  }
}
