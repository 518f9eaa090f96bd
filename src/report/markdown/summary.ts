import { groupBy, sum, unique } from '../../common/collections.js'
import { formatCount, formatDuration, plural, truncate } from '../../common/text.js'
import { hasFailed, type Report, type TestResult, totalsOf } from '../../model/report.js'
import { targetOf, TARGETS } from '../../model/target.js'
import type { Group } from '../changes/groups.js'
import { localCommand } from '../commands.js'
import { leftOutLines, overviewOf, verdictOf } from '../verdict.js'
import { acceptanceSection, type CaptureStatus, type ReportLinks } from './acceptance.js'
import { groupSections } from './group-sections.js'
import { boundedList, type DetailLevel, renderWithinLimit } from './size-limit.js'
import { blocks, fenced, folded, link, prose, table, text } from './syntax.js'
import { TestLinks } from './test-links.js'

/** Below the runner's limit of 1 MiB, because masking a secret can lengthen the text. */
export const JOB_SUMMARY_BYTES = 1_000_000
const SLOWEST_SHOWN = 10

/** What the summary, the comment and the page are rendered from. */
export interface RenderInput {
  report: Report
  groups: Group[]
  acceptance: CaptureStatus
  name: string
  repositoryUrl?: string
  links?: ReportLinks
  /** Notes on how the results were published, such as an upload that was skipped. */
  notices: string[]
}

export function renderSummary(input: RenderInput, maxBytes: number): string {
  const { report, groups, acceptance, notices } = input
  const testLinks = new TestLinks(report, input.repositoryUrl)
  const { icon, words } = verdictOf(report, truncate(input.name, 100))
  const heading = `## ${icon} ${text(words)}`
  const failed = unique(report.tests.filter(hasFailed).map((test) => test.path))
  const render = (detail: DetailLevel): string =>
    blocks(
      heading,
      text(overviewOf(groups)),
      reportLinks(input.links),
      ...report.problems.slice(0, detail.items).map(problem),
      suiteTable(report, testLinks, detail),
      boundedList(
        leftOutLines(report).map((line) => text(truncate(line, 500))),
        detail
      ),
      groupSections(groups, testLinks, detail),
      acceptanceSection(report, acceptance, testLinks, detail, input.links),
      ...notices.map((notice) => alert('NOTE', prose(notice))),
      warnings(report, detail),
      failed.length > 0 && folded('Run the failures locally', fenced('sh', localCommand(report, [], failed))),
      skippedTests(report, testLinks, detail),
      slowestTests(report, testLinks),
      toolchain(report, detail)
    )
  return renderWithinLimit(maxBytes, render, heading)
}

/** For a run that ended before it had a report. */
export function renderFatal(message: string, name = 'tests'): string {
  return `${blocks(`## ❌ The ${text(truncate(name, 100))} could not be run`, problem(message))}\n`
}

export function reportLinks({ page, folder }: ReportLinks = {}): string {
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

function warnings(report: Report, detail: DetailLevel): string {
  if (report.warnings.length === 0) return ''
  const list = boundedList(
    report.warnings.map((warning) => text(truncate(warning, 1000))),
    detail
  )
  return report.warnings.length > 3
    ? folded(`⚠️ ${plural(report.warnings.length, 'warning')}`, list)
    : alert('WARNING', list)
}

function skippedTests({ tests }: Report, testLinks: TestLinks, detail: DetailLevel): string {
  const skipped = tests.filter((test) => test.status === 'skipped')
  const items = skipped.map((test) => `${testLinks.result(test)}: ${text(test.skipReason ?? 'skipped')}`)
  return skipped.length > 0 ? folded(plural(skipped.length, 'skipped test'), boundedList(items, detail)) : ''
}

function slowestTests({ tests }: Report, testLinks: TestLinks): string {
  const rows = tests
    .filter((test) => test.status !== 'skipped')
    .sort((a, b) => b.durationMs - a.durationMs)
    .slice(0, SLOWEST_SHOWN)
    .map((test) => [testLinks.result(test), formatDuration(test.durationMs)])
  return rows.length > 1 ? folded('Slowest tests', table(['Test', 'Time'], [':--', '--:'], rows)) : ''
}

function toolchain(report: Report, detail: DetailLevel): string {
  const rows = report.toolchain.slice(0, detail.items).map(({ name, value, reason }) => [name, value, reason].map(text))
  return rows.length > 0 ? folded('Toolchain', table(['Tool', 'Used', 'Why'], [':--', ':--', ':--'], rows)) : ''
}

/** The counts of each suite, and of each of its targets if any test has a target other than dotnet. */
function suiteTable({ tests, durationMs }: Report, testLinks: TestLinks, detail: DetailLevel): string {
  if (tests.length === 0) return ''
  const hasTargets = tests.some((test) => (test.target ?? test.builtFor) !== undefined)
  const targetCell = (cell: string): string[] => (hasTargets ? [cell] : [])
  const countCells = (members: TestResult[], milliseconds: number): string[] => {
    const { passed, failed, skipped } = totalsOf(members)
    return [...[passed, failed, skipped].map(formatCount), formatDuration(milliseconds)]
  }
  // Tests run in parallel, so their times are scaled to add up to the run's time.
  const timeOf = (members: TestResult[]): number => sum(members.map((test) => test.durationMs))
  const scale = durationMs / (timeOf(tests) || 1)
  const parts = [...groupBy(tests, (test) => test.suite).values()].flatMap((suite) =>
    [...groupBy(suite, targetOf).values()].sort(
      ([a], [b]) => TARGETS.indexOf(targetOf(a)) - TARGETS.indexOf(targetOf(b))
    )
  )
  const rows = parts.slice(0, detail.items).map((members) => {
    const { failed, passed } = totalsOf(members)
    const icon = failed > 0 ? '❌' : passed > 0 ? '✅' : '➖'
    return [
      `${icon} ${testLinks.name(members[0].suite)}`,
      ...targetCell(targetOf(members[0])),
      ...countCells(members, timeOf(members) * scale)
    ]
  })
  const total = ['Total', ...targetCell('all'), ...countCells(tests, durationMs)].map((cell) => `**${cell}**`)
  return table(
    ['Suite', ...targetCell('Target'), 'Passed', 'Failed', 'Skipped', 'Time'],
    [':--', ...targetCell(':--'), '--:', '--:', '--:', '--:'],
    [...rows, ...(parts.length > 1 ? [total] : [])]
  )
}
