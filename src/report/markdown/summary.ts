import { unique } from '../../common/collections.js'
import { formatDuration, plural, truncate } from '../../common/text.js'
import type { Report } from '../../model/report.js'
import { hasFailed } from '../../model/totals.js'
import type { Group } from '../changes/groups.js'
import { overviewOf } from '../changes/overview.js'
import { localCommand } from '../commands.js'
import { leftOutLines, verdictOf } from '../verdict.js'
import { acceptanceSection, type CaptureStatus } from './acceptance.js'
import { groupSections } from './group-sections.js'
import { Names } from './names.js'
import { boundedList, type Detail, fitted } from './size-limit.js'
import { suiteTable } from './suite-table.js'
import { blocks, fenced, folded, link, prose, table, text } from './syntax.js'

export const DEFAULT_NAME = 'ghūl tests'
/** Short of the runner's 1 MiB, since masking a secret can lengthen the text. */
export const JOB_SUMMARY_BYTES = 1_000_000
const SLOWEST_SHOWN = 10

export interface SummaryInput {
  report: Report
  groups: Group[]
  acceptance: CaptureStatus
  name: string
  repositoryUrl?: string
  /** Where the uploaded report.html and report folder can be opened. */
  links?: { page?: string; folder?: string }
  /** What the reader should know about how the results were delivered. */
  notices: string[]
}

export function renderSummary(input: SummaryInput, mostBytes: number): string {
  const { report, groups, acceptance, notices } = input
  const names = new Names(report, input.repositoryUrl)
  const { icon, words } = verdictOf(report, truncate(input.name, 100))
  const heading = `## ${icon} ${text(words)}`
  const failed = unique(report.tests.filter(hasFailed).map((test) => test.path))
  const page = (detail: Detail): string =>
    blocks(
      heading,
      text(truncate(overviewOf(groups), 500)),
      reportLinks(input),
      ...report.problems.slice(0, detail.items).map(problem),
      suiteTable(report, names, detail),
      boundedList(
        leftOutLines(report).map((line) => text(truncate(line, 500))),
        detail
      ),
      groupSections(groups, names, detail),
      acceptanceSection(report, acceptance, names, detail, input.links),
      ...notices.map((notice) => alert('NOTE', prose(notice))),
      warnings(report, detail),
      failed.length > 0 && folded('Run the failures locally', fenced('sh', localCommand(report, [], failed))),
      skippedTests(report, names, detail),
      slowestTests(report, names),
      toolchain(report, detail)
    )
  return fitted(mostBytes, page, heading)
}

/** For a run that ended before it had a report. */
export function renderFatal(message: string, name = 'tests'): string {
  return `${blocks(`## ❌ The ${text(truncate(name, 100))} could not be run`, problem(message))}\n`
}

export function reportLinks({ links }: Pick<SummaryInput, 'links'>): string {
  const { page, folder } = links ?? {}
  return [page && `**${link('Open the full report', page)}**`, folder && link('Download the report folder', folder)]
    .filter(Boolean)
    .join(' · ')
}

function alert(kind: string, body: string): string {
  return `> [!${kind}]\n${body.replace(/^/gm, '> ')}`
}

function problem(message: string): string {
  const [first = '', ...rest] = truncate(message, 8000).split('\n')
  return blocks(alert('CAUTION', prose(first)), rest.length > 0 && fenced('text', rest.join('\n')))
}

function warnings(report: Report, detail: Detail): string {
  if (report.warnings.length === 0) return ''
  const list = boundedList(
    report.warnings.map((warning) => text(truncate(warning, 1000))),
    detail
  )
  return report.warnings.length > 3
    ? folded(`⚠️ ${plural(report.warnings.length, 'warning')}`, list)
    : alert('WARNING', list)
}

function skippedTests({ tests }: Report, names: Names, detail: Detail): string {
  const skipped = tests.filter((test) => test.status === 'skipped')
  const items = skipped.map((test) => `${names.result(test)}: ${text(test.skipReason ?? 'skipped')}`)
  return skipped.length > 0 ? folded(plural(skipped.length, 'skipped test'), boundedList(items, detail)) : ''
}

function slowestTests({ tests }: Report, names: Names): string {
  const rows = tests
    .filter((test) => test.status !== 'skipped')
    .sort((a, b) => b.durationMs - a.durationMs)
    .slice(0, SLOWEST_SHOWN)
    .map((test) => [names.result(test), formatDuration(test.durationMs)])
  return rows.length > 1 ? folded('Slowest tests', table(['Test', 'Time'], [':--', '--:'], rows)) : ''
}

function toolchain(report: Report, detail: Detail): string {
  const rows = report.toolchain.slice(0, detail.items).map(({ name, value, reason }) => [name, value, reason].map(text))
  return rows.length > 0 ? folded('Toolchain', table(['Tool', 'Used', 'Why'], [':--', ':--', ':--'], rows)) : ''
}
