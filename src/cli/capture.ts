import { cancellationSignal } from '../common/cancellation.js'
import { isComplete } from '../model/report.js'
import { groupChanges } from '../report/changes/groups.js'
import { outcomeOfStored } from './capture-from.js'
import { Keyboard } from './keyboard.js'
import { refuseFlags } from './options.js'
import { isTemporary } from './report-folders.js'
import { review } from './review.js'
import { runNamed } from './run.js'

export interface CaptureOptions {
  from?: string
  dryRun?: true
  review?: true
  force?: true
}

/** Succeeds when every failure is accepted, so that the next run would pass. */
export async function captureCommand(names: string[], options: CaptureOptions): Promise<number> {
  refuseFlags(['list', 'commandsFile'], 'capture. Use --dry-run to see what it would write.')
  refuseFlags(['watch'], 'capture. Run ghul-test --watch, and press r to accept changes.')
  const { from, force = false, dryRun = false } = options
  const signal = cancellationSignal()
  const outcome = await (from === undefined ? runNamed(names, signal, force) : outcomeOfStored(from, names, force))
  const { report, reporter } = outcome
  if (!options.review) reporter.showGroups(groupChanges(outcome), true)
  if (from === undefined) reporter.showVerdict(report)

  let { plan } = outcome
  if (options.review && !signal.aborted) {
    const keyboard = new Keyboard(signal)
    plan = await review(outcome, keyboard).finally(() => keyboard.close())
  }
  const written = !dryRun && !signal.aborted
  plan = await reporter.accept(plan, signal, dryRun)
  if (!isTemporary(reporter.folder)) await reporter.save(report, plan, written)
  return plan.refusals.length === 0 && isComplete(report) && !signal.aborted ? 0 : 1
}
