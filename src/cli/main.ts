import { CommanderError } from 'commander'
import manifest from '../../package.json' with { type: 'json' }
import { describeFatalError } from '../common/errors.js'
import { rewriteStdout } from '../common/toolkit-output.js'
import { DEFAULT_TESTS } from '../model/options.js'
import { captureCommand, type CaptureOptions } from './capture.js'
import { createCommand } from './create.js'
import { commandsCommand, listCommand } from './list.js'
import { addOptions, program, readFlag } from './options.js'
import { saveErrorInReportDir } from './report-folders.js'
import { mergeCommand, runCommand } from './run.js'
import { terminal } from './terminal.js'
import { watchCommand } from './watch/command.js'

const USAGE_OR_SETUP = 2

function commandForFlags(): typeof runCommand {
  if (readFlag('watch')) return watchCommand
  if (readFlag('list')) return listCommand
  return readFlag('commandsFile') === undefined ? runCommand : commandsCommand
}

export async function main(): Promise<number> {
  // The @actions libraries print debug commands that only a runner would hide.
  rewriteStdout((text) => (/^(::debug::|\[command\])/.test(text) ? '' : text))
  let status = USAGE_OR_SETUP
  const finish = async (work: Promise<number>): Promise<void> => void (status = await work)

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

  try {
    await program.parseAsync()
    return status
  } catch (error) {
    const isUsage = error instanceof CommanderError
    if (isUsage && error.exitCode === 0) return 0
    if (!isUsage) terminal.error(describeFatalError(error))
    const inputs = reportsToRead()
    if (inputs) await saveErrorInReportDir(isUsage ? error.message : error, inputs)
    return USAGE_OR_SETUP
  }
}

/** The reports that the command line names as its input. Undefined for a command that writes no report. */
function reportsToRead(): string[] | undefined {
  const [first, ...rest] = program.args
  const command = program.commands.find((each) => each.name() === first)
  if (first === 'merge') return rest
  if (first === 'capture') return [(command?.getOptionValue('from') as string | undefined) ?? '']
  const { list, commands } = program.opts()
  return command || first === 'help' || list || commands ? undefined : []
}
