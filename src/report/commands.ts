import path from 'node:path'
import { shellCommand } from '../common/text.js'
import type { Report } from '../model/report.js'

/** The longest list of test folders in a command. A summary's command must fit cmd.exe's limit on a line. */
const MAX_CHARACTERS = { summary: 7500, terminal: 200 }

/** The shell command that runs, or captures, some of a report's tests at the root of another checkout. */
export function localCommand(report: Report, subcommand: string[], tests: string[]): string {
  const { workingDirectory } = report.selection
  const words = foldersOf(report, tests, MAX_CHARACTERS.summary) ?? selectionWords(report)
  const command = shellCommand(['ghul-test', ...subcommand, ...report.selection.options, ...words])
  return workingDirectory === '.' ? command : `${shellCommand(['cd', workingDirectory])} && ${command}`
}

/** The command that captures tests in the checkout where they have just run, so that `--failed` can find them. */
export function captureHereCommand(report: Report, tests: string[]): string {
  const words = foldersOf(report, tests, MAX_CHARACTERS.terminal) ?? ['--failed', ...selectionWords(report)]
  return shellCommand(['ghul-test', 'capture', ...report.selection.options, ...words])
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

export function folderOf(report: Report, test: string): string {
  return path.posix.relative(report.selection.workingDirectory, test).replace(/^[-!]|^$/, './$&')
}

function foldersOf(report: Report, tests: string[], limit: number): string[] | undefined {
  if (!canNameTests(report) || tests.join(' ').length > limit) return undefined
  return tests.map((test) => folderOf(report, test))
}

function selectionWords({ selection: { filters, patterns } }: Report): string[] {
  return [...filters.flatMap((filter) => (filter.includes(' ') ? [`--${filter.replace(' ', '=')}`] : [])), ...patterns]
}
