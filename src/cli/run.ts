import type { Command } from 'commander'
import { committedTree, markNewTests } from '../capture/history.js'
import { acceptanceOf, type CapturePlan, planCapture } from '../capture/plan.js'
import { cancellationSignal } from '../common/cancellation.js'
import { conclusionOf, hasFailed, type Report } from '../model/report.js'
import type { Settings } from '../model/settings.js'
import { mergeFolders } from '../pipeline/merge-folders.js'
import type { ReportFolder } from '../pipeline/report-folder.js'
import { runSuite, type SuiteRun } from '../pipeline/run-suite.js'
import { captureHereCommand, localCommand } from '../report/commands.js'
import { NO_CACHE } from '../toolchain/set-up-context.js'
import { currentWorkspace, settingsForNames } from './options.js'
import { ReportPrinter } from './printer.js'
import { withReportFolder } from './report-folders.js'
import type { Terminal } from './terminal.js'

export function runCommand(program: Command, names: string[], terminal: Terminal): Promise<number> {
  const signal = cancellationSignal()
  return withReportFolder(program, terminal.redactor, async (folder, isTemporary) => {
    folder.clear()
    const settings = await settingsForNames(program, names, terminal.redactor)
    const printer = new ReportPrinter(terminal, settings)
    const report = await reportOfRun(settings, folder, printer, signal)
    return conclude(report, { folder, isTemporary }, printer, captureHereCommand)
  })
}

export function mergeCommand(program: Command, patterns: string[], terminal: Terminal): Promise<number> {
  const workspace = currentWorkspace()
  const request = { patterns, workingDirectory: workspace.workingDirectory, commits: [] }
  const captureCommand: typeof captureHereCommand = (report, tests) => localCommand(report, ['capture'], tests)
  return withReportFolder(program, terminal.redactor, async (folder, isTemporary) =>
    conclude(
      await mergeFolders(request, folder),
      { folder, isTemporary },
      new ReportPrinter(terminal, workspace),
      captureCommand
    )
  )
}

export async function reportOfRun(
  settings: Settings,
  folder: ReportFolder,
  { terminal, shown }: ReportPrinter,
  signal: AbortSignal,
  shared: Pick<SuiteRun, 'toolchains' | 'base'> = {}
): Promise<Report> {
  const report = await runSuite({
    ...shared,
    settings,
    signal,
    log: terminal.log,
    openCache: () => NO_CACHE,
    store: folder.store,
    progress: (result, done, total) => terminal.progress(result, shown(result.path), done, total)
  })
  await markNewTests(report, () => committedTree(settings.root))
  return report
}

export interface Destination {
  folder: ReportFolder
  isTemporary: boolean
}

/** Writes the report's files, and says whether a patch is among them. A temporary folder is only for what went wrong. */
export async function saveRun(
  report: Report,
  plan: CapturePlan,
  { folder, isTemporary }: Destination,
  printer: ReportPrinter
): Promise<boolean> {
  if (isTemporary && !report.tests.some(hasFailed) && plan.accepted.length === 0) return false
  const hasPatch = await folder.writePatch(plan, printer.workspace.root, printer.terminal.log)
  printer.save(report, folder, plan, { hasPatch, written: false })
  return hasPatch
}

async function conclude(
  report: Report,
  destination: Destination,
  printer: ReportPrinter,
  captureCommand: typeof captureHereCommand
): Promise<number> {
  const { folder } = destination
  const plan = planCapture(report, false)
  const hasPatch = await saveRun(report, plan, destination, printer)
  printer.showChanges(report, false)
  const { accepted } = acceptanceOf(plan)
  printer.showHowToAccept(accepted.length, captureCommand(report, accepted), hasPatch ? folder.patch : undefined)
  printer.showPage(report, folder)
  printer.showVerdict(report)
  return conclusionOf(report) === 'success' ? 0 : 1
}
