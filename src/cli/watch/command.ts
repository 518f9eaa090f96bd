import type { Command } from 'commander'
import { cancellationSignal } from '../../common/cancellation.js'
import { selectTests } from '../../suite/select.js'
import { refuseOptions, settingsForNames } from '../options.js'
import { withReportFolder } from '../report-folders.js'
import { ReportPrinter } from '../results.js'
import type { Terminal } from '../terminal.js'
import { Session } from './session.js'
import { WatchedSuite } from './suite.js'

/** Succeeds if the user quits while every test that has run passes. */
export async function watchCommand(program: Command, names: string[], terminal: Terminal): Promise<number> {
  refuseOptions(program, ['list', 'commands', 'shard'], '--watch. Leave one of them out.')
  const signal = cancellationSignal()
  const settings = await settingsForNames(program, names, terminal.redactor)
  const suite = new WatchedSuite(settings)
  await suite.survey()
  if (suite.tests.length === 0 && suite.problems.length > 0) {
    for (const problem of suite.problems) terminal.error(problem)
    return 1
  }
  // These two choose only the first run, since an edit may reach any test.
  const isNarrowed = settings.onlyFailed || settings.onlyChanged
  const first = isNarrowed
    ? (await selectTests(settings, suite.configuration)).tests.map(({ path }) => path)
    : suite.tests

  return withReportFolder(program, terminal.redactor, async (folder, isTemporary) => {
    folder.clear()
    const session = new Session(suite, { folder, isTemporary }, new ReportPrinter(terminal, settings), signal)
    return (await session.watch(first)) ? 0 : 1
  })
}
