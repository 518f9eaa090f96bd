import path from 'node:path'
import { shellCommand } from '../common/shell.js'
import type { Report } from '../model/report.js'

const MOST_FOLDERS = 12

/** The shell command that runs, or captures, some of a report's tests when typed in the folder `from`. */
export function localCommand({ selection }: Report, subcommand: string[], tests: string[], from = '.'): string {
  const { workingDirectory, options, patterns, filters } = selection
  const folders = tests.map((test) => path.posix.relative(workingDirectory, test).replace(/^[-!]|^$/, './$&'))
  const tags = filters.flatMap((filter) => (filter.includes(' ') ? [`--${filter.replace(' ', '=')}`] : []))
  const whole = [...tags, ...patterns]
  // From outside the checkout, only the patterns as they were typed lead to the tests.
  const byFolder = tests.length <= MOST_FOLDERS && !workingDirectory.startsWith('..')
  const command = shellCommand(['ghul-test', ...subcommand, ...options, ...(byFolder ? folders : whole)])
  return workingDirectory === from
    ? command
    : `${shellCommand(['cd', path.posix.relative(from, workingDirectory)])} && ${command}`
}
