import type { Command } from 'commander'
import { type CapturePlan, planCapture } from '../capture/plan.js'
import { cancellationSignal } from '../common/cancellation.js'
import { isComplete } from '../model/report.js'
import type { ReportFolder } from '../pipeline/report-folder.js'
import { accept, type PendingCapture, printCancelled } from './accept.js'
import { pendingFromReport } from './capture-from.js'
import { Keyboard } from './keyboard.js'
import { readFlag, refuseFlags, settingsForNames } from './options.js'
import { ReportPrinter } from './printer.js'
import { withReportFolder } from './report-folders.js'
import { review } from './review.js'
import { reportOfRun } from './run.js'
import type { Terminal } from './terminal.js'

export interface CaptureOptions {
  from?: string
  dryRun?: true
  review?: true
  force?: true
}

/** Succeeds when every failure is accepted, so that the next run would pass. */
export async function captureCommand(
  program: Command,
  names: string[],
  options: CaptureOptions,
  terminal: Terminal
): Promise<number> {
  refuseFlags(program, ['list', 'commandsFile'], 'capture. Use --dry-run to see what it would write.')
  refuseFlags(program, ['watch'], 'capture. Run ghul-test --watch, and press r to accept changes.')
  const { from, force = false } = options
  const signal = cancellationSignal()
  const pendingFromRun = async (folder: ReportFolder): Promise<PendingCapture> => {
    folder.clear()
    const settings = await settingsForNames(program, names, terminal.redactor)
    const printer = new ReportPrinter(terminal, settings)
    const report = await reportOfRun(settings, folder, printer, signal)
    return { report, tests: report.tests, plan: planCapture(report, force), printer }
  }

  return withReportFolder(program, terminal.redactor, async (folder) => {
    const pending = await (from === undefined
      ? pendingFromRun(folder)
      : pendingFromReport(program, { from, names, force }, folder, terminal))
    const { report, printer } = pending
    if (!options.review) printer.showChanges(pending, true)
    if (from === undefined) printer.showVerdict(report)
    const chosen = options.review && !signal.aborted ? await reviewed(pending, signal) : pending.plan

    const written = !options.dryRun && !signal.aborted
    if (signal.aborted) printCancelled(printer)
    const plan = signal.aborted ? chosen : await accept(chosen, written, folder.store, printer)
    if (readFlag(program, 'reportDir') !== undefined) {
      const hasPatch = await folder.writePatch(plan, printer.workspace.root, terminal.log)
      printer.save(report, folder, plan, { hasPatch, written })
    }
    return plan.refusals.length === 0 && isComplete(report) && !signal.aborted ? 0 : 1
  })
}

async function reviewed(pending: PendingCapture, signal: AbortSignal): Promise<CapturePlan> {
  const keyboard = new Keyboard(signal)
  return review(pending, keyboard).finally(() => keyboard.close())
}
