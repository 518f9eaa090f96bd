import { withCheckedEntryFiles } from '../capture/known-failures.js'
import { cancellationSignal } from '../common/cancellation.js'
import { printableLine } from '../common/printable.js'
import { plural } from '../common/text.js'
import { hasFailed, type Report, verdictOf } from '../model/report.js'
import { UNFINISHED } from '../pipeline/fatal-report.js'
import { mergeFolders } from '../pipeline/merge-folders.js'
import { acceptanceOf, groupsToAccept } from '../report/capture-plan.js'
import { groupChanges } from '../report/changes/groups.js'
import { acceptCommand, captureHereCommand } from '../report/commands.js'
import { printableCommand } from '../report/shell-words.js'
import { currentWorkspace, readFlag, settingsForNames } from './options.js'
import { openReportFolder, saveError } from './report-folders.js'
import { type Outcome, Reporter } from './reporter.js'
import { colours, terminal } from './terminal.js'

export async function runNamed(names: string[], signal: AbortSignal, force = false): Promise<Outcome> {
  const folder = openReportFolder()
  folder.clear()
  saveError(folder, UNFINISHED)
  const settings = await settingsForNames(names)
  const reporter = new Reporter(settings, folder)
  return reporter.outcomeOf(await reporter.run(settings, signal), force)
}

export async function runCommand(names: string[]): Promise<number> {
  return conclude(await runNamed(names, cancellationSignal()), (report) => {
    const failed = report.tests.filter(hasFailed).map((test) => test.path)
    return captureHereCommand(report, groupsToAccept(report), failed)
  })
}

export async function mergeCommand(patterns: string[]): Promise<number> {
  const reporter = new Reporter(currentWorkspace(), openReportFolder())
  const { workingDirectory } = reporter.workspace
  const merged = await mergeFolders({ patterns, workingDirectory, commits: [] }, reporter.folder)
  const report = withCheckedEntryFiles(merged, readFlag('knownFailures'), reporter.workspace.root)
  return conclude(reporter.outcomeOf(report), () => acceptCommand(report, groupsToAccept(report)))
}

async function conclude({ report, plan, reporter }: Outcome, commandFor: (report: Report) => string): Promise<number> {
  const hasPatch = await reporter.save(report, plan)
  reporter.showGroups(groupChanges(report), false)
  const { accepted } = acceptanceOf(plan)
  if (accepted.length > 0) {
    const command = commandFor(report)
    terminal.print(printableCommand(`\nTo accept the changes of ${plural(accepted.length, 'test')}: ${command}`))
    // A terminal is shown one path, that of the page, which lies beside the patch.
    if (hasPatch && terminal.columns === undefined)
      terminal.print(colours.dim(printableLine(`They are also in ${reporter.folder.patch}`)))
  }
  reporter.showPage(report)
  reporter.showVerdict(report)
  return verdictOf(report) === 'success' ? 0 : 1
}
