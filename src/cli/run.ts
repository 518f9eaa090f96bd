import path from 'node:path'
import { withCheckedEntryFiles } from '../capture/known-failures.js'
import { cancellationSignal } from '../common/cancellation.js'
import { isFile } from '../common/files.js'
import { ignoredByGit } from '../common/git.js'
import { findCheckout } from '../common/paths.js'
import { printableLine } from '../common/printable.js'
import { plural } from '../common/text.js'
import { hasFailed, verdictOf } from '../model/report.js'
import { UNFINISHED } from '../pipeline/fatal-report.js'
import { mergeFolders } from '../pipeline/merge-folders.js'
import { groupsToAccept } from '../report/capture-plan.js'
import { groupChanges } from '../report/changes/groups.js'
import { acceptCommand, commandHere, localCommand, testsOf } from '../report/commands.js'
import { printableCommand } from '../report/shell-words.js'
import { FAILED_MARKER } from '../suite/folder.js'
import { type CommandFor, showGroupsWithCommands } from './group-commands.js'
import { currentWorkspace, readFlag, settingsForNames } from './options.js'
import { printJson } from './output-flags.js'
import { openReportFolder, saveError } from './report-folders.js'
import { type Outcome, Reporter } from './reporter.js'
import { colours, terminal } from './terminal.js'

/** With fewer failures than this, what they leave is easy to see through. */
const MANY_FAILURES = 5

/** `capture` is given when a capture follows the run. */
export async function runNamed(names: string[], signal: AbortSignal, capture?: { force: boolean }): Promise<Outcome> {
  const folder = openReportFolder()
  folder.clear()
  saveError(folder, UNFINISHED)
  const settings = await settingsForNames(names)
  const reporter = new Reporter(settings, folder, capture !== undefined)
  return reporter.outcomeOf(await reporter.run(settings, signal), capture?.force)
}

export async function runCommand(names: string[]): Promise<number> {
  const outcome = await runNamed(names, cancellationSignal())
  const { report } = outcome
  const failed = report.tests.filter(hasFailed).map((test) => test.path)
  const commandFor: CommandFor = (groups, action) => commandHere(report, groups, action, failed)
  return conclude(outcome, commandFor, await adviceOnLeftovers(outcome))
}

export async function mergeCommand(patterns: string[]): Promise<number> {
  const reporter = new Reporter(currentWorkspace(), openReportFolder())
  const { workingDirectory } = reporter.workspace
  const merged = await mergeFolders({ patterns, workingDirectory, commits: [] }, reporter.folder)
  const report = withCheckedEntryFiles(merged, readFlag('knownFailures'), reporter.workspace.root)
  return conclude(reporter.outcomeOf(report), (groups, action) =>
    action === 'accept' ? acceptCommand(report, groups) : localCommand(report, [], testsOf(groups))
  )
}

async function conclude(outcome: Outcome, commandFor: CommandFor, advice?: string): Promise<number> {
  const { report, plan, reporter } = outcome
  const hasPatch = await reporter.save(report, plan)
  if (terminal.isQuiet) showGroupsWithCommands(outcome, commandFor)
  else {
    reporter.showGroups(groupChanges(report), false)
    if (advice !== undefined) terminal.print(`\n${terminal.wrapped(advice)}`)
    showHowToAccept(outcome, commandFor, hasPatch)
  }
  reporter.showPage(report)
  reporter.showVerdict(report)
  printJson(report)
  return verdictOf(report) === 'success' ? 0 : 1
}

function showHowToAccept({ report, plan, reporter }: Outcome, commandFor: CommandFor, hasPatch: boolean): void {
  if (plan.accepted.length === 0) return
  const command = commandFor(groupsToAccept(report), 'accept')
  terminal.print(printableCommand(`\nTo accept the changes of ${plural(plan.accepted.length, 'test')}: ${command}`))
  // A terminal is shown one path, that of the page, which lies beside the patch.
  if (hasPatch && terminal.columns === undefined)
    terminal.print(colours.dim(printableLine(`They are also in ${reporter.folder.patch}`)))
}

/** Advice for when many failures have left files that git would offer to commit. */
async function adviceOnLeftovers({ report, reporter }: Outcome): Promise<string | undefined> {
  const { root } = reporter.workspace
  const markers = report.tests.map((test) => path.join(root, test.path, FAILED_MARKER)).filter(isFile)
  if (markers.length < MANY_FAILURES || findCheckout(root) === undefined) return undefined
  if ((await ignoredByGit(markers)).size === markers.length) return undefined
  return 'Failed tests leave their output in their folders. `ghul-test init` makes git ignore it, and `ghul-test clean` removes it.'
}
