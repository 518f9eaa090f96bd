import { cancellationSignal } from '../../common/cancellation.js'
import { selectTests } from '../../suite/select.js'
import { refuseFlags, settingsForNames } from '../options.js'
import { openReportFolder } from '../report-folders.js'
import { Reporter } from '../reporter.js'
import { terminal } from '../terminal.js'
import { WatchSession } from './session.js'
import { WatchedSuite } from './suite.js'

/** Succeeds if the user quits while every test that has run passes. */
export async function watchCommand(names: string[]): Promise<number> {
  refuseFlags(['list', 'commandsFile', 'shard'], '--watch. Leave one of them out.')
  const signal = cancellationSignal()
  const settings = await settingsForNames(names)
  const suite = new WatchedSuite(names, settings)
  await suite.findTests()
  if (suite.tests.length === 0 && suite.problems.length > 0) {
    for (const problem of suite.problems) terminal.error(problem)
    return 1
  }
  const isNarrowed = settings.onlyFailed || settings.onlyChanged
  const first = isNarrowed
    ? (await selectTests(settings, suite.configuration)).tests.map(({ path }) => path)
    : suite.tests

  const reporter = new Reporter(settings, openReportFolder())
  reporter.folder.clear()
  terminal.hint = '  [s]top, [q]uit'
  return (await new WatchSession(suite, reporter, signal).watch(first)) ? 0 : 1
}
