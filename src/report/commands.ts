import path from 'node:path'
import { shellCommand } from '../common/text.js'
import type { Report } from '../model/report.js'

/** A command in a summary is copied with a button, and must fit cmd.exe's line. One in a terminal is read. */
const MAX_CHARACTERS = { copied: 7500, read: 200 }

/** The shell command that runs, or captures, some of a report's tests at the root of another checkout. */
export function localCommand(report: Report, subcommand: string[], tests: string[]): string {
  const { workingDirectory } = report.selection
  const words = foldersOf(report, tests, MAX_CHARACTERS.copied) ?? selectionWords(report)
  const command = shellCommand(['ghul-test', ...subcommand, ...report.selection.options, ...words])
  return workingDirectory === '.' ? command : `${shellCommand(['cd', workingDirectory])} && ${command}`
}

/** The command that captures tests in the folder where they have just run, and left their markers. */
export function captureHereCommand(report: Report, tests: string[]): string {
  const words = foldersOf(report, tests, MAX_CHARACTERS.read) ?? ['--failed', ...selectionWords(report)]
  return shellCommand(['ghul-test', 'capture', ...report.selection.options, ...words])
}

/** A fork's report could name any command as its compiler, and we would suggest running it. */
export function withHarmlessCommands(report: Report): Report {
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

function foldersOf({ selection: { workingDirectory } }: Report, tests: string[], most: number): string[] | undefined {
  // From outside the checkout, only the patterns as they were typed lead to the tests.
  if (workingDirectory.startsWith('..') || tests.join(' ').length > most) return undefined
  return tests.map((test) => path.posix.relative(workingDirectory, test).replace(/^[-!]|^$/, './$&'))
}

function selectionWords({ selection: { filters, patterns } }: Report): string[] {
  return [...filters.flatMap((filter) => (filter.includes(' ') ? [`--${filter.replace(' ', '=')}`] : [])), ...patterns]
}
