import { describeFatalError } from '../common/errors.js'
import type { Redactor } from '../common/redactor.js'
import { hideInReport } from '../model/hide-report.js'
import { hashPaths, type Report } from '../model/report.js'
import type { RenderInput } from '../report/markdown/summary.js'

/** Stands in a report folder while the tests run, and stays there if the run is killed. */
export const UNFINISHED = 'The run started and has not finished. If it was stopped or ran out of time, run it again.'

/** The report of a run that selected nothing. */
export function emptyReport(): Report {
  const selection = {
    workingDirectory: '.',
    options: [],
    patterns: [],
    filters: [],
    total: 0,
    pathsHash: hashPaths([])
  }
  return {
    version: 1,
    selection,
    toolchain: [],
    durationMs: 0,
    cancelled: false,
    problems: [],
    warnings: [],
    tests: []
  }
}

/** The report of a run that `error` left with no results. */
export function fatalReport(error: unknown, redactor: Redactor, known: Partial<Report>): Report {
  return hideInReport({ ...emptyReport(), ...known, fatal: true, problems: [describeFatalError(error)] }, redactor)
}

/** What to render for a report that has nothing to capture. */
export function withoutChanges(report: Report, name: string): RenderInput {
  const acceptance = { accepted: [], refusals: [], hasPatch: false, written: false }
  return { report, groups: [], acceptance, name, notices: [] }
}
