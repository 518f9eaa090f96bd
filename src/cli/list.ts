import { cancellationSignal } from '../common/cancellation.js'
import { printableLine } from '../common/printable.js'
import { plural } from '../common/text.js'
import { isComplete } from '../model/report.js'
import { describeWritten, writeBuildCommands } from '../pipeline/build-commands.js'
import { nameOfCase } from '../suite/case.js'
import { readConfiguration } from '../suite/configuration.js'
import { selectTests } from '../suite/select.js'
import { NO_CACHE } from '../toolchain/set-up-context.js'
import { settingsForNames } from './options.js'
import { terminal } from './terminal.js'

/** Prints the selected tests, one a line. One that would not run has the reason after a tab. */
export async function listCommand(names: string[]): Promise<number> {
  const settings = await settingsForNames(names)
  const configuration = readConfiguration(settings.workingDirectory, settings.config)
  const { tests, leftOut, problems } = await selectTests(settings, configuration)
  for (const test of tests) {
    const mark = test.skipReason === undefined ? '' : `\tskipped: ${printableLine(test.skipReason)}`
    const shown = terminal.redactor.hide(terminal.pathOf(test.path, settings))
    terminal.print(printableLine(nameOfCase({ ...test, path: shown })) + mark)
  }
  for (const some of leftOut) terminal.error(`${plural(some.count, 'test')} ${some.reason}`)
  for (const problem of problems) terminal.error(problem)
  return problems.length > 0 ? 1 : 0
}

/** Writes the command that builds each selected test to the file that --commands names. */
export async function commandsCommand(names: string[]): Promise<number> {
  const settings = await settingsForNames(names)
  const file = settings.commandsFile ?? ''
  const context = { settings, log: terminal.log, cache: NO_CACHE, signal: cancellationSignal() }
  const report = await writeBuildCommands(context, file)
  terminal.print(printableLine(describeWritten(report, file)))
  for (const problem of report.problems) terminal.error(problem)
  return isComplete(report) ? 0 : 1
}
