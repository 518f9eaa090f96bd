import { groupBy, sum, unique } from '../common/collections.js'
import { formatCount, formatDuration, plural, truncate } from '../common/text.js'
import { hasFailed, type Report, type TestResult, totalsOf } from '../model/report.js'
import { targetOf, TARGETS } from '../model/target.js'
import { type Block, type Column, type Inline, paragraph, presentBlocks, type Section } from './blocks.js'
import { localCommand } from './commands.js'
import { acceptanceAdvice, captureOutcome, type ReportLinks } from './markdown/acceptance.js'
import type { RenderInput } from './markdown/summary.js'
import { knownFailureLines, leftOutLines, overviewOf, verdictLineOf } from './verdict.js'

const SLOWEST_SHOWN = 10
const MAX_WARNINGS_UNFOLDED = 3

/** Everything that is said about a run besides its groups. The summary and the page each show all of it. */
export interface Outline {
  verdict: { icon: string; words: string }
  overview: string
  beforeGroups: Section[]
  afterGroups: Section[]
}

export function outlineOf(input: RenderInput): Outline {
  const { report, groups, notices } = input
  const links = reportLinks(input.links)
  const prominent = (blocks: Block[]): Section => ({ isProminent: true, blocks })
  const detail = (blocks: Block[]): Section => ({ isProminent: false, blocks })
  return {
    verdict: verdictLineOf(report, truncate(input.name, 100)),
    overview: overviewOf(groups),
    beforeGroups: [
      detail(presentBlocks(links.length > 0 && paragraph(links))),
      prominent(problems(report)),
      detail(suiteTable(report)),
      prominent(textList([...unitLines(report), ...leftOutLines(report), ...knownFailureLines(report)], 500))
    ],
    afterGroups: [
      prominent(captureOutcome(input)),
      detail(acceptanceAdvice(input)),
      prominent(notices.map(note)),
      prominent(warnings(report)),
      ...[rerun, skippedTests, slowestTests, toolchain].map((section) => detail(section(report)))
    ]
  }
}

export function reportLinks({ page, folder }: ReportLinks = {}): Inline[] {
  const links: Inline[] = []
  if (page) links.push({ kind: 'strong', content: { kind: 'link', text: 'Open the full report', url: page } })
  if (page && folder) links.push(' · ')
  if (folder) links.push({ kind: 'link', text: 'Download the report folder', url: folder })
  return links
}

function note(text: string): Block {
  return { kind: 'alert', level: 'note', blocks: [paragraph({ kind: 'prose', text })] }
}

function problems(report: Report): Block[] {
  const entries = report.problems.map((message) => {
    const [text = '', ...rest] = truncate(message, 8000).split('\n')
    return presentBlocks(
      { kind: 'alert', level: 'problem', blocks: [paragraph({ kind: 'prose', text })] },
      rest.length > 0 && { kind: 'output', text: rest.join('\n') }
    )
  })
  return presentBlocks(entries.length > 0 && { kind: 'series', entries })
}

/** Names what is counted, where that is not simply the folders. */
function unitLines({ tests }: Report): string[] {
  const folders = unique(tests.map((test) => test.path)).length
  const counts = `${plural(tests.length, 'test')} in ${plural(folders, 'folder')}`
  return folders < tests.length ? [`A test counts once for each of its targets: ${counts}`] : []
}

function textList(lines: string[], maxCharacters: number): Block[] {
  return presentBlocks(lines.length > 0 && { kind: 'list', items: lines.map((line) => truncate(line, maxCharacters)) })
}

function warnings(report: Report): Block[] {
  const [blocks, amount] = [textList(report.warnings, 1000), report.warnings.length]
  if (amount > MAX_WARNINGS_UNFOLDED) return [{ kind: 'folded', label: `⚠️ ${plural(amount, 'warning')}`, blocks }]
  return presentBlocks(amount > 0 && { kind: 'alert', level: 'warning', blocks })
}

function rerun(report: Report): Block[] {
  const failed = unique(report.tests.filter(hasFailed).map((test) => test.path))
  if (failed.length === 0) return []
  const command = localCommand(report, [], failed)
  return [{ kind: 'folded', label: 'Run the failures locally', blocks: [{ kind: 'command', command }] }]
}

function testName({ path, target }: TestResult): Inline {
  return { kind: 'test', path, target }
}

function skippedTests({ tests }: Report): Block[] {
  const items = tests
    .filter((test) => test.status === 'skipped')
    .map((test) => [testName(test), ': ', test.skipReason ?? 'skipped'])
  if (items.length === 0) return []
  return [{ kind: 'folded', label: plural(items.length, 'skipped test'), blocks: [{ kind: 'list', items }] }]
}

function slowestTests({ tests }: Report): Block[] {
  const rows = tests
    .filter((test) => test.status !== 'skipped')
    .sort((a, b) => b.durationMs - a.durationMs)
    .slice(0, SLOWEST_SHOWN)
    .map((test) => [testName(test), formatDuration(test.durationMs)])
  const blocks: Block[] = [{ kind: 'table', columns: columnsOf(['Test'], ['Time']), rows }]
  return presentBlocks(rows.length > 1 && { kind: 'folded', label: 'Slowest tests', blocks })
}

function toolchain(report: Report): Block[] {
  const rows = report.toolchain.map(({ name, value, reason }) => [name, value, reason])
  const blocks: Block[] = [{ kind: 'table', columns: columnsOf(['Tool', 'Used', 'Why']), rows }]
  return presentBlocks(rows.length > 0 && { kind: 'folded', label: 'Toolchain', blocks })
}

function columnsOf(words: string[], numbers: string[] = []): Column[] {
  return [...words.map((title) => ({ title })), ...numbers.map((title) => ({ title, isNumeric: true }))]
}

/** The counts of each suite, and of each of its targets if any test has a target other than dotnet. */
function suiteTable({ tests, durationMs }: Report): Block[] {
  if (tests.length === 0) return []
  const timeOf = (members: TestResult[]): number => sum(members.map((test) => test.durationMs))
  // Tests run in parallel, so their times are scaled to add up to the run's time.
  const scale = durationMs / (timeOf(tests) || 1)
  const suites = [...groupBy(tests, (test) => test.suite).values()].map((suite) => groupBy(suite, targetOf))
  const parts = suites.flatMap((byTarget) => TARGETS.map((target) => byTarget.get(target)).filter((part) => !!part))
  const hasTargets = tests.some((test) => (test.target ?? test.builtFor) !== undefined)
  const shown = <T>(cells: T[]): T[] => (hasTargets ? cells : cells.toSpliced(1, 1))
  const rows = parts.map((members) => {
    const [first] = members
    const { failed, passed } = totalsOf(members)
    const suite: Inline = [failed > 0 ? '❌ ' : passed > 0 ? '✅ ' : '➖ ', { kind: 'suite', path: first.suite }]
    return shown([suite, targetOf(first), ...countCells(members, timeOf(members) * scale)])
  })
  const total = parts.length > 1 ? shown(['Total', 'all', ...countCells(tests, durationMs)]) : undefined
  const columns = shown(columnsOf(['Suite', 'Target'], ['Passed', 'Failed', 'Skipped', 'Time']))
  return [{ kind: 'table', columns, rows, total }]
}

function countCells(tests: TestResult[], milliseconds: number): string[] {
  const { passed, failed, skipped } = totalsOf(tests)
  return [...[passed, failed, skipped].map(formatCount), formatDuration(milliseconds)]
}
