import path from 'node:path'
import { type Command, CommanderError } from 'commander'
import manifest from '../../package.json' with { type: 'json' }
import { describeFatalError } from '../common/errors.js'
import { realPath } from '../common/paths.js'
import { rewriteStdout } from '../common/toolkit-output.js'
import { DEFAULT_TESTS } from '../model/options.js'
import { discover } from '../suite/discover.js'
import { MARKERS } from '../suite/folder.js'
import { captureCommand, type CaptureOptions } from './capture.js'
import { cleanCommand } from './clean.js'
import { createCommand } from './create.js'
import { initCommand } from './init.js'
import { commandsCommand, listCommand } from './list.js'
import { TestNames } from './naming.js'
import { addOptions, program, readFlag, refuseFlags } from './options.js'
import { applyOutputFlags, printJson, TOOLKIT_DEBUG } from './output-flags.js'
import { reportOfError, saveErrorInReportDir } from './report-folders.js'
import { mergeCommand, runCommand } from './run.js'
import { terminal } from './terminal.js'
import { watchCommand } from './watch/command.js'

const USAGE_OR_SETUP = 2

type Finish = (work: Promise<number>) => Promise<void>

function commandForFlags(): typeof runCommand {
  if (readFlag('json')) refuseFlags(['watch', 'list', 'commandsFile'], '--json. Leave one of them out.')
  if (readFlag('watch')) return watchCommand
  if (readFlag('list')) return listCommand
  return readFlag('commandsFile') === undefined ? runCommand : commandsCommand
}

export async function main(): Promise<number> {
  rewriteStdout((text) => (TOOLKIT_DEBUG.test(text) ? '' : text))
  let status = USAGE_OR_SETUP
  const finish: Finish = async (work) => void (status = await work)
  addTestCommands(finish)
  await addRepositoryCommands(finish)
  try {
    await program.hook('preAction', applyOutputFlags).parseAsync()
    return status
  } catch (error) {
    const isUsage = error instanceof CommanderError
    if (isUsage && error.exitCode === 0) return 0
    if (!isUsage) terminal.error(describeFatalError(error))
    const cause = isUsage ? error.message : error
    const inputs = reportsToRead()
    if (inputs) await saveErrorInReportDir(cause, inputs)
    printJson(reportOfError(cause))
    return USAGE_OR_SETUP
  }
}

function addTestCommands(finish: Finish): void {
  program
    .description('Runs ghūl snapshot tests.')
    .version(manifest.version)
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Run ghul-test --help for the options.')
    .argument(
      '[tests...]',
      `folders, globs, a test's name or any of its files; ! excludes (default: the tests around you, or ${DEFAULT_TESTS})`
    )
    .action((folders: string[]) => finish(commandForFlags()(folders)))
  addOptions()
  program
    .command('create')
    .description('make a new test')
    .configureHelp({ showGlobalOptions: false })
    .argument('<path>', "the new test's folder")
    .action((folder: string) => finish(createCommand(folder)))
  program
    .command('capture')
    .description('run tests, and accept what they now produce as their expectations')
    .argument('[tests...]', 'as for a run')
    .option('--accept <id>', 'accept only this group of changes; may be repeated', (id, ids?: string[]) => [
      ...(ids ?? []),
      id
    ])
    .option('--from <report>', "run nothing, and accept what a workflow run's address, or a report folder or zip, saw")
    .option('--dry-run', 'only show what would be written')
    .option('--review', 'ask once for each group of changes')
    .option('--force', 'also accept a build that broke, a newly non-zero exit status, or a test edited since it ran')
    .action((folders: string[], options: CaptureOptions) => finish(captureCommand(folders, options)))
  program
    .command('merge')
    .description("give one verdict on the shards' report folders")
    .argument('<folders...>', 'report folders, or globs of them')
    .action((folders: string[]) => finish(mergeCommand(folders)))
}

async function addRepositoryCommands(finish: Finish): Promise<void> {
  const init = await commandUnlessTest('init', 'set-up')
  init
    .description('set this repository up, with a configuration, a first test, .gitignore lines and a workflow')
    .configureHelp({ showGlobalOptions: false })
    .action(() => finish(initCommand()))
  const clean = await commandUnlessTest('clean', 'clean-up')
  clean
    .description("remove what runs have left in the tests' folders")
    .argument('[tests...]', 'as for a run')
    .option('--dry-run', 'only show what would be removed')
    .action((folders: string[], { dryRun }: { dryRun?: true }) => finish(cleanCommand(folders, dryRun ?? false)))
}

/** Earlier releases took these words for tests. Where one still names a test it runs it, and the command has only its alias. */
async function commandUnlessTest(name: string, alias: string): Promise<Command> {
  if (!process.argv.includes(name) || !(await namesSomeTest(name))) return program.command(name).alias(alias)
  program.hook('preAction', () => {
    if (program.args[0] === name)
      terminal.printAside(`ghul-test: ${name} names a test here. For the command, run ghul-test ${alias}.`)
  })
  return program.command(alias)
}

async function namesSomeTest(name: string): Promise<boolean> {
  const here = realPath('.')
  try {
    const patterns = await new TestNames(here, [...MARKERS]).patternsFor([name])
    return (await discover(patterns, here, path.parse(here).root, [...MARKERS])).folders.length > 0
  } catch {
    // A folder that cannot be searched could not be run either.
    return false
  }
}

/** The reports that the command line names as its input. Undefined for a command that writes no report. */
function reportsToRead(): string[] | undefined {
  const [first, ...rest] = program.args
  const command = program.commands.find((each) => [each.name(), each.alias()].includes(first ?? ''))
  if (first === 'merge') return rest
  if (first === 'capture') return [(command?.getOptionValue('from') as string | undefined) ?? '']
  const { list, commands } = program.opts()
  return command || first === 'help' || list || commands ? undefined : []
}
