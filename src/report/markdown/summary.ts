import { groupBy, sum, unique } from '../../common/collections.js'
import { formatCount, formatDuration, plural, truncate } from '../../common/text.js'
import { hasFailed, type Report, type TestResult, totalsOf } from '../../model/report.js'
import { targetOf, TARGETS } from '../../model/target.js'
import type { Group } from '../changes/groups.js'
import { localCommand } from '../commands.js'
import { knownFailureLines, leftOutLines, overviewOf, verdictLineOf } from '../verdict.js'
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
  const { report, groups, notices } = input
  const testLinks = new TestLinks(report, input.repositoryUrl)
  const { icon, words } = verdictLineOf(report, truncate(input.name, 100))
  const heading = `## ${icon} ${text(words)}`
  const failed = unique(report.tests.filter(hasFailed).map((test) => test.path))
  const render = (detail: DetailLevel): string =>
    blocks(
      heading,
      text(overviewOf(groups)),
      reportLinks(input.links),
      ...report.problems.slice(0, detail.items).map(problem),
      suiteTable(report, testLinks, detail),
      textList([...leftOutLines(report), ...knownFailureLines(report)], 500, detail),
      groupSections(groups, testLinks, detail),
      acceptanceSection(input, testLinks, detail),
      ...notices.map((notice) => alert('NOTE', prose(notice))),
      warningList(report, detail),
      failed.length > 0 && folded('Run the failures locally', fenced('sh', localCommand(report, [], failed))),
      skippedTests(report, testLinks, detail),
      slowestTests(report, testLinks),
      toolchain(report, detail)
    )
  return renderWithinLimit(maxBytes, render, heading)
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

function textList(lines: string[], maxCharacters: number, detail: DetailLevel): string {
  const items = lines.map((line) => text(truncate(line, maxCharacters)))
  return boundedList(items, detail)
}

function warningList({ warnings }: Report, detail: DetailLevel): string {
  const list = textList(warnings, 1000, detail)
  return warnings.length > 3 ? folded(`⚠️ ${plural(warnings.length, 'warning')}`, list) : list && alert('WARNING', list)
}

function skippedTests({ tests }: Report, testLinks: TestLinks, detail: DetailLevel): string {
  const skipped = tests.filter((test) => test.status === 'skipped')
  const items = skipped.map(
    (test) => `${testLinks.test(test.path, test.target)}: ${text(test.skipReason ?? 'skipped')}`
  )
  return skipped.length > 0 ? folded(plural(skipped.length, 'skipped test'), boundedList(items, detail)) : ''
}

function slowestTests({ tests }: Report, testLinks: TestLinks): string {
  const rows = tests
    .filter((test) => test.status !== 'skipped')
    .sort((a, b) => b.durationMs - a.durationMs)
    .slice(0, SLOWEST_SHOWN)
    .map((test) => [testLinks.test(test.path, test.target), formatDuration(test.durationMs)])
  return rows.length > 1 ? folded('Slowest tests', table(['Test', 'Time'], [':--', '--:'], rows)) : ''
}

function toolchain(report: Report, detail: DetailLevel): string {
  const rows = report.toolchain.slice(0, detail.items).map(({ name, value, reason }) => [name, value, reason].map(text))
  return rows.length > 0 ? folded('Toolchain', table(['Tool', 'Used', 'Why'], [':--', ':--', ':--'], rows)) : ''
}

/** The counts of each suite, and of each of its targets if any test has a target other than dotnet. */
function suiteTable({ tests, durationMs }: Report, testLinks: TestLinks, detail: DetailLevel): string {
  if (tests.length === 0) return ''
  const timeOf = (members: TestResult[]): number => sum(members.map((test) => test.durationMs))
  // Tests run in parallel, so their times are scaled to add up to the run's time.
  const scale = durationMs / (timeOf(tests) || 1)
  const suites = [...groupBy(tests, (test) => test.suite).values()].map((suite) => groupBy(suite, targetOf))
  const parts = suites.flatMap((byTarget) => TARGETS.map((target) => byTarget.get(target)).filter((part) => !!part))
  const rows = parts.slice(0, detail.items).map((members) => {
    const [first] = members
    const { failed, passed } = totalsOf(members)
    const icon = failed > 0 ? '❌' : passed > 0 ? '✅' : '➖'
    return [`${icon} ${testLinks.name(first.suite)}`, targetOf(first), ...countCells(members, timeOf(members) * scale)]
  })
  if (parts.length > 1) rows.push(['Total', 'all', ...countCells(tests, durationMs)].map((cell) => `**${cell}**`))
  const hasTargets = tests.some((test) => (test.target ?? test.builtFor) !== undefined)
  const shown = (cells: string[]): string[] => (hasTargets ? cells : cells.toSpliced(1, 1))
  const header = ['Suite', 'Target', 'Passed', 'Failed', 'Skipped', 'Time']
  return table(shown(header), shown([':--', ':--', '--:', '--:', '--:', '--:']), rows.map(shown))
}

function countCells(tests: TestResult[], milliseconds: number): string[] {
  const { passed, failed, skipped } = totalsOf(tests)
  return [...[passed, failed, skipped].map(formatCount), formatDuration(milliseconds)]
}
