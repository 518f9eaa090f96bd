import { cancellationSignal } from '../common/cancellation.js'
import { SetupError } from '../common/errors.js'
import { hasFailed, isComplete } from '../model/report.js'
import { acceptableGroups, type CapturePlan } from '../report/capture-plan.js'
import { groupChanges } from '../report/changes/groups.js'
import { idsIn, refuseMistakenValues } from './capture-arguments.js'
import { outcomeOfStored } from './capture-from.js'
import { chooseIds } from './capture-ids.js'
import { Keyboard } from './keyboard.js'
import { refuseFlags } from './options.js'
import { printJson } from './output-flags.js'
import { isTemporary } from './report-folders.js'
import { filesOfPlan, type Outcome } from './reporter.js'
import { review } from './review.js'
import { runNamed } from './run.js'
import { rememberGroups } from './shown-groups.js'

export interface CaptureOptions {
  accept?: string[]
  from?: string
  dryRun?: true
  review?: true
  force?: true
}

/** Succeeds when every id is accepted. Without ids every failure must be, so that the next run would pass. */
export async function captureCommand(names: string[], options: CaptureOptions): Promise<number> {
  refuseFlags(['list', 'commandsFile'], 'capture. Use --dry-run to see what it would write.')
  refuseFlags(['watch'], 'capture. Run ghul-test --watch, and press r to accept changes.')
  const { from, force = false, dryRun = false } = options
  await refuseMistakenValues(process.argv)
  const ids = idsIn(options.accept ?? [])
  if (ids.length > 0 && options.review)
    throw new SetupError('--review does not go with --accept. Use one or the other.')
  const signal = cancellationSignal()
  const outcome = await (from === undefined
    ? runNamed(names, signal, { force })
    : outcomeOfStored(from, { names, ids, force }))
  const { report, reporter } = outcome
  await rememberGroups(outcome, reporter.workspace.root)
  const choice = ids.length > 0 && !signal.aborted ? await chooseIds(ids, outcome, from !== undefined) : undefined
  const all = groupChanges(outcome)
  const groups = choice?.groups ?? (from === undefined ? all : acceptableGroups(all, outcome.plan))
  if (!options.review) reporter.showGroups(groups, true)
  let { plan } = choice ?? outcome
  if (from === undefined) reporter.showVerdict(report, acceptsAll(plan, outcome))

  if (options.review && !signal.aborted) {
    const keyboard = new Keyboard(signal)
    plan = await review(outcome, keyboard).finally(() => keyboard.close())
  }
  const written = !dryRun && !signal.aborted
  plan = await reporter.accept(plan, signal, dryRun)
  if (!isTemporary(reporter.folder)) await reporter.save(report, plan, written)
  const refused = plan.refusals.map(({ test, reason }) => ({ test, reason }))
  printJson(report, { written, files: filesOfPlan(plan), refused })
  return plan.refusals.length === 0 && (choice !== undefined || isComplete(report)) && !signal.aborted ? 0 : 1
}

/** Whether the run had failures, and would have none once this plan is written. */
function acceptsAll(plan: CapturePlan, { report, plan: whole }: Outcome): boolean {
  const isWhole = whole.refusals.length === 0 && filesOfPlan(plan).length === filesOfPlan(whole).length
  return isWhole && isComplete(report) && report.tests.some(hasFailed)
}
