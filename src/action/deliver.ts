import { sha256 } from '../common/hash.js'
import { clip } from '../common/wording.js'
import { annotate } from '../github/annotate.js'
import { type Check, CHECK_SUMMARY_BYTES } from '../github/check-run.js'
import type { GitHub } from '../github/connection.js'
import type { Report } from '../model/report.js'
import { conclusionOf, isComplete } from '../model/totals.js'
import { annotationsOf } from '../report/annotations.js'
import { renderSummary, type SummaryInput } from '../report/markdown/summary.js'
import { verdictOf } from '../report/verdict.js'
import type { Inputs } from './inputs.js'

/** Puts the results where reviewers look, and returns what they should know about that. */
export function deliver(inputs: Inputs, github: GitHub, page: SummaryInput): Promise<string[]> {
  return annotate(github, page.report, annotationsOf(page.groups), () => checkOf(page, inputs, github))
}

/** `fail-on-failure: false` forgives failed tests, and never a run that is not whole. */
export function isTolerated(report: Report, { failOnFailure }: Inputs): boolean {
  return !failOnFailure && isComplete(report)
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
