import * as path from 'node:path'
import { launch, withReport, type Ended, type Reported, type Running, type Variables } from './launch.js'
import { DEAD_END } from './loopback/dead-end.js'
import { scratch } from './scratch.js'

export { statuses } from './launch.js'

const SUBCOMMANDS = ['init', 'set-up', 'create', 'capture', 'merge', 'clean', 'clean-up', 'help']

interface CliOptions {
  env?: Variables
  /** False leaves out the `--report-dir` that is otherwise added so that `report` can be read. */
  report?: boolean
}

export type CliRun = Ended & Reported

/** Runs the bundled `ghul-test` in a folder, with `input` as all of its stdin. */
export function runCli(
  cwd: string,
  args: string[] = [],
  options: CliOptions & { input?: string } = {}
): Promise<CliRun> {
  const { child, finished } = startCli(cwd, args, options)
  child.stdin.end(options.input)
  return finished
}

/** As runCli, with stdin left open. The tool cache is private, and the addresses of downloads lead nowhere unless given. */
export function startCli(cwd: string, args: string[] = [], { env, report = true }: CliOptions = {}): Running<CliRun> {
  const subcommand = args.slice(0, 1).filter((word) => SUBCOMMANDS.includes(word))
  const runsTests = subcommand.length === 0 || subcommand[0] === 'capture'
  const reports = report && (runsTests || subcommand[0] === 'merge') && !args.includes('--report-dir')
  const all = [
    ...subcommand,
    ...['--dotnet-feed', '--releases-url'].flatMap((flag) =>
      runsTests && !args.includes(flag) ? [flag, DEAD_END] : []
    ),
    ...(reports ? ['--report-dir', scratch()] : []),
    ...args.slice(subcommand.length)
  ]
  const reportDir = all.find((_, index) => all[index - 1] === '--report-dir')
  const running = launch('cli', all, cwd, { XDG_CACHE_HOME: scratch(), ...env })
  const finished = running.finished.then((ended) => withReport(ended, reportDir ? path.resolve(cwd, reportDir) : ''))
  return { ...running, finished }
}
