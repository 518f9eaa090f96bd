import type { Command } from 'commander'
import { type CapturePlan, planCapture } from '../capture/plan.js'
import { cancellationSignal } from '../common/cancellation.js'
import { isComplete } from '../model/totals.js'
import type { ReportFolder } from '../pipeline/report-folder.js'
import { accept, type Offer, showCancelled } from './accept.js'
import { offerOfReport } from './capture-from.js'
import { Keyboard } from './keyboard.js'
import { refuseOptions, settingsForNames } from './options.js'
import { withReportFolder } from './report-folders.js'
import { ReportPrinter } from './results.js'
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
  refuseOptions(program, ['list', 'commands'], 'capture. Use --dry-run to see what it would write.')
  refuseOptions(program, ['watch'], 'capture. Run ghul-test --watch, and press r to accept changes.')
  const { from, force = false } = options
  const signal = cancellationSignal()
  const offerOfRun = async (folder: ReportFolder): Promise<Offer> => {
    folder.clear()
    const settings = await settingsForNames(program, names, terminal.redactor)
    const results = new ReportPrinter(terminal, settings)
    const report = await reportOfRun(settings, folder, results, signal)
    return { report, tests: report.tests, plan: planCapture(report, force), results }
  }

  return withReportFolder(program, terminal.redactor, async (folder) => {
    const offer = await (from === undefined
      ? offerOfRun(folder)
      : offerOfReport(program, { from, names, force }, folder, terminal))
    const { report, results } = offer
    if (!options.review) results.showChanges(offer, true)
    if (from === undefined) results.showVerdict(report)
    const chosen = options.review && !signal.aborted ? await reviewed(offer, signal) : offer.plan

    const written = !options.dryRun && !signal.aborted
    if (signal.aborted) showCancelled(results)
    const plan = signal.aborted ? chosen : await accept(chosen, written, folder.store, results)
    if (program.getOptionValue('reportDir') !== undefined) {
      const hasPatch = await folder.writePatch(plan, results.place.root, terminal.log)
      results.save(report, folder, plan, { hasPatch, written })
    }
    return plan.refusals.length === 0 && isComplete(report) && !signal.aborted ? 0 : 1
  })
}

async function reviewed(offer: Offer, signal: AbortSignal): Promise<CapturePlan> {
  const keyboard = new Keyboard(signal)
  return review(offer, keyboard).finally(() => keyboard.close())
}
