import path from 'node:path'
import { acceptableGroups, allAsOneGroup, planCapture } from './capture-plan.js'
import { groupBy, unique } from '../common/collections.js'
import { hasFailed, type Report } from '../model/report.js'
import { nameOf } from '../model/target.js'
import { groupChanges } from './changes/groups.js'
import type { IdentifiedGroup } from './changes/ids.js'
import type { ReportLinks } from './markdown/acceptance.js'
import { inFolder, portableCommand, portablePattern } from './shell-words.js'

/** The longest list of test folders in a command. A summary's command must fit cmd.exe's limit on a line. */
const MAX_CHARACTERS = { summary: 7500, terminal: 200 }

/** The shell command that runs, or captures, some of a report's tests at the root of another checkout. */
export function localCommand(report: Report, subcommand: string[], tests: string[]): string {
  const words = patternsOf(report, tests, MAX_CHARACTERS.summary) ?? selectionWords(report)
  const command = portableCommand(['ghul-test', ...subcommand, ...report.selection.options, ...words])
  return inFolder(report.selection.workingDirectory, command)
}

/**
 * The command that accepts these groups, and no others, at the root of another checkout.
 * If `links` show that the report was uploaded, it accepts from there and runs no test.
 */
export function acceptCommand(report: Report, groups: IdentifiedGroup[], links?: ReportLinks): string {
  const run = links?.folder?.replace(/\/artifacts\/\d+$/, '')
  if (run !== undefined) return portableCommand(['ghul-test', 'capture', '--from', run, ...acceptWords(groups)])
  return localCommand(report, ['capture', ...acceptWords(groups)], testsOf(groups))
}

/** What accepts all of a report that can be accepted: its acceptable groups, or if they are many, one that joins them. */
export function groupsToAccept(report: Report): IdentifiedGroup[] {
  const [groups, plan] = [groupChanges(report), planCapture(report, false)]
  const joined = allAsOneGroup(groups, plan)
  return joined.length > 0 ? joined : acceptableGroups(groups, plan)
}

/** The command that accepts all it can in the checkout where the tests have just run, so that `--failed` can find them. */
export function captureHereCommand(report: Report): string {
  const groups = groupsToAccept(report)
  const tests = testsOf(groups)
  const hasFailures = new Set(report.tests.filter(hasFailed).map((test) => test.path))
  const failed = tests.every((test) => hasFailures.has(test)) ? ['--failed'] : []
  const words = patternsOf(report, tests, MAX_CHARACTERS.terminal) ?? [...failed, ...selectionWords(report)]
  return portableCommand(['ghul-test', 'capture', ...acceptWords(groups), ...report.selection.options, ...words])
}

function acceptWords(groups: IdentifiedGroup[]): string[] {
  return groups.flatMap(({ id }) => ['--accept', id])
}

/** A run of these alone gives the same groups. */
function testsOf(groups: IdentifiedGroup[]): string[] {
  return unique(groups.flatMap(({ members }) => members.map((member) => member.path)))
}

/** Keeps only the options that are safe to suggest: a fork's report could name any command as its compiler. */
export function withSafeOptions(report: Report): Report {
  const { options, filters, patterns } = report.selection
  const config = options.find((word, index) => options[index - 1] === '--config' && /^\w/.test(word))
  const selection = {
    ...report.selection,
    options: [...options.filter((word) => word === '--use-dotnet-build'), ...(config ? ['--config', config] : [])],
    filters: filters.filter((filter) => /^(not-)?tag /.test(filter)),
    patterns: patterns.filter((pattern) => !pattern.startsWith('-'))
  }
  return { ...report, selection }
}

/** If the run started outside the checkout, only the original patterns can find the tests. */
export function canNameTests(report: Report): boolean {
  return !report.selection.workingDirectory.startsWith('..')
}

/** A test's folder as an argument. A leading `-`, `!` or `@` would make it something else. */
export function folderOf(report: Report, test: string): string {
  return portablePattern(path.posix.relative(report.selection.workingDirectory, test).replace(/^[-!@]|^$/, './$&'))
}

function patternsOf(report: Report, tests: string[], limit: number): string[] | undefined {
  if (!canNameTests(report) || tests.join(' ').length > limit) return undefined
  // Which file a variant writes depends on the other targets that ran, so the same ones must run again.
  const { patterns, filters } = report.selection
  const mayLackTargets = [...patterns, ...filters].some((word) => /^filter |\]$/.test(word))
  const results = groupBy(mayLackTargets ? report.tests : [], (test) => test.path)
  return tests.flatMap((test) =>
    (results.get(test) ?? [{ target: undefined }]).map(({ target }) => nameOf({ path: folderOf(report, test), target }))
  )
}

function selectionWords({ selection: { filters, patterns } }: Report): string[] {
  return [...filters.flatMap((filter) => (filter.includes(' ') ? [`--${filter.replace(' ', '=')}`] : [])), ...patterns]
}
