import fs from 'node:fs'
import { cancellationSignal } from '../common/cancellation.js'
import { messageOf, SetupError } from '../common/errors.js'
import { printableLine } from '../common/printable.js'
import { plural } from '../common/text.js'
import { buildCommandsOf } from '../pipeline/build-commands.js'
import { isRunnable, nameOfCase } from '../suite/case.js'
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
  const configuration = readConfiguration(settings.workingDirectory, settings.config)
  const { tests, problems } = await selectTests(settings, configuration)
  const runnable = tests.filter(isRunnable)
  const context = { settings, log: terminal.log, cache: NO_CACHE, signal: cancellationSignal() }
  const commands = await buildCommandsOf(context, configuration, runnable)
  try {
    fs.writeFileSync(file, commands)
  } catch (error) {
    throw new SetupError(`--commands names a file that cannot be written: ${messageOf(error)}`)
  }
  terminal.print(printableLine(`Wrote the commands of ${plural(runnable.length, 'test')} to ${file}`))
  const invalid = tests.flatMap((test) =>
    isRunnable(test) || test.skipReason ? [] : `${nameOfCase(test)}: ${test.invalid ?? ''}`
  )
  for (const problem of [...invalid, ...problems]) terminal.error(problem)
  return invalid.length + problems.length > 0 ? 1 : 0
}
