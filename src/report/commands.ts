// The page's script imports this file too, so it must not need Node.
import { nameOf, type Target } from '../model/target.js'
import { inFolder, portableCommand, portablePattern } from './shell-words.js'

/** What a command needs of a report. */
export interface CommandSource {
  selection: { workingDirectory: string; options: string[]; patterns: string[]; filters: string[] }
  tests: { path: string; target?: Target }[]
}

/** What a command needs of a group. */
interface GroupInCommand {
  id: string
  members: { path: string }[]
}

/** The longest list of test folders in a command. A summary's command must fit cmd.exe's limit on a line. */
const MAX_CHARACTERS = { summary: 7500, terminal: 200 }

/** The shell command that runs, or captures, some of a report's tests at the root of another checkout. */
export function localCommand(report: CommandSource, subcommand: string[], tests: string[]): string {
  const words = patternsOf(report, tests, MAX_CHARACTERS.summary) ?? selectionWords(report)
  const command = portableCommand(['ghul-test', ...subcommand, ...report.selection.options, ...words])
  return inFolder(report.selection.workingDirectory, command)
}

/**
 * The command that accepts these groups, and no others, at the root of another checkout.
 * If `links` show that the report was uploaded, it accepts from there and runs no test.
 */
export function acceptCommand(
  report: CommandSource,
  groups: GroupInCommand[],
  links?: { folder?: string; run?: string }
): string {
  const run = links?.folder?.replace(/\/artifacts\/\d+$/, '') ?? links?.run
  if (run !== undefined) return portableCommand(['ghul-test', 'capture', '--from', run, ...acceptWords(groups)])
  return localCommand(report, ['capture', ...acceptWords(groups)], testsOf(groups))
}

/** The command that reruns or accepts these groups where the tests have just run, so that `--failed` can find them. */
export function commandHere(
  report: CommandSource,
  groups: GroupInCommand[],
  action: 'run' | 'accept',
  failedTests: string[]
): string {
  const subcommand = action === 'accept' ? ['capture', ...acceptWords(groups)] : []
  const tests = testsOf(groups)
  const hasFailures = new Set(failedTests)
  const failed = tests.every((test) => hasFailures.has(test)) ? ['--failed'] : []
  const words = patternsOf(report, tests, MAX_CHARACTERS.terminal) ?? [...failed, ...selectionWords(report)]
  return portableCommand(['ghul-test', ...subcommand, ...report.selection.options, ...words])
}

function acceptWords(groups: GroupInCommand[]): string[] {
  return groups.flatMap(({ id }) => ['--accept', id])
}

/** A run of these alone gives the same groups. */
export function testsOf(groups: GroupInCommand[]): string[] {
  return [...new Set(groups.flatMap(({ members }) => members.map((member) => member.path)))]
}

/** Keeps only the options that are safe to suggest: a fork's report could name any command as its compiler. */
export function withSafeOptions<T extends CommandSource>(report: T): T {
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
function canNameTests(report: CommandSource): boolean {
  return !report.selection.workingDirectory.startsWith('..')
}

/** A test's folder as an argument. A leading `-`, `!` or `@` would make it something else. */
function folderOf(report: CommandSource, test: string): string {
  return portablePattern(pathFrom(report.selection.workingDirectory, test).replace(/^[-!@]|^$/, './$&'))
}

/** The relative path between two folders of the repository. */
function pathFrom(start: string, end: string): string {
  const [from = [], to = []] = [start, end].map((folder) => (folder === '.' ? [] : folder.split('/')))
  const differing = from.findIndex((part, index) => part !== to[index])
  const shared = differing < 0 ? from.length : differing
  return [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/')
}

function patternsOf(report: CommandSource, tests: string[], limit: number): string[] | undefined {
  if (!canNameTests(report) || tests.join(' ').length > limit) return undefined
  // Which file a variant writes depends on the other targets that ran, so the same ones must run again.
  const { patterns, filters } = report.selection
  const mayLackTargets = [...patterns, ...filters].some((word) => /^filter |\]$/.test(word))
  return tests.flatMap((test) => {
    const results = mayLackTargets ? report.tests.filter(({ path }) => path === test) : []
    const folder = folderOf(report, test)
    return results.length > 0 ? results.map(({ target }) => nameOf({ path: folder, target })) : [folder]
  })
}

function selectionWords({ selection: { filters, patterns } }: CommandSource): string[] {
  return [...filters.flatMap((filter) => (filter.includes(' ') ? [`--${filter.replace(' ', '=')}`] : [])), ...patterns]
}
