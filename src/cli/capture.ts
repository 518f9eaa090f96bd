import type { Command } from 'commander'
import { captureFiles } from '../capture/files.js'
import { ignoredExpectations } from '../capture/ignored.js'
import { type CapturePlan, pathOf, planCapture } from '../capture/plan.js'
import { cancellationSignal } from '../common/cancellation.js'
import { SetupError } from '../common/errors.js'
import { printableLine } from '../common/printable.js'
import { plural } from '../common/wording.js'
import { isComplete } from '../model/totals.js'
import { settingsFrom } from './options.js'
import { Results } from './results.js'
import { review } from './review.js'
import { reportOfRun, withReportFolder } from './run.js'
import type { Screen } from './screen.js'

export interface CaptureOptions {
  dryRun?: true
  review?: true
  force?: true
}

/** Succeeds when every failure is accepted, so that the next run would pass. */
export async function captureCommand(
  program: Command,
  folders: string[],
  options: CaptureOptions,
  screen: Screen
): Promise<number> {
  const idle = ['list', 'commands'].find((name) => program.getOptionValue(name) !== undefined)
  if (idle) throw new SetupError(`--${idle} does not go with capture. Use --dry-run to see what it would write.`)
  const settings = await settingsFrom(program, folders)
  const results = new Results(screen, settings)
  const signal = cancellationSignal()
  return withReportFolder(program, async (folder) => {
    const report = await reportOfRun(settings, folder, results, signal)
    let plan = planCapture(report, options.force ?? false)
    if (!options.review) results.showChanges(report, true)
    results.showVerdict(report)
    if (options.review) plan = await review(report, plan, results, signal)

    const written = !options.dryRun && !signal.aborted
    if (written) plan = captureFiles(plan, settings.root, folder.store)
    const hasPatch =
      program.getOptionValue('reportDir') !== undefined && (await folder.writePatch(plan, settings.root, screen.log))
    results.save(report, folder, plan, { hasPatch, written })
    showPlan(plan, written, results)
    for (const message of await ignoredExpectations(plan, settings.root)) screen.log.warn(message)
    return plan.refusals.length === 0 && isComplete(report) && !signal.aborted ? 0 : 1
  })
}

function showPlan({ accepted, refusals }: CapturePlan, written: boolean, { screen, shown }: Results): void {
  const { green, red, bold } = screen.colours
  screen.print('')
  for (const { test, changes } of accepted) {
    for (const { file, before, after } of changes) {
      const verb = before === null ? 'create' : after === null ? 'delete' : 'update'
      screen.print(`${green(written ? `${verb}d` : `would ${verb}`)} ${printableLine(shown(pathOf(test, file)))}`)
    }
  }
  for (const { test, reason } of refusals)
    screen.print(`${red('refused')} ${printableLine(`${shown(test)}: ${reason}`)}`)
  const outcome = `${written ? 'Captured' : 'Nothing is written. Would capture'} ${plural(accepted.length, 'test')}`
  const total = `${outcome}${refusals.length > 0 ? `, leaving out ${refusals.length}` : ''}.`
  screen.print(bold(accepted.length + refusals.length > 0 ? total : 'Nothing to capture.'))
}
