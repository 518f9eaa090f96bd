import { captureFiles } from '../capture/files.js'
import { ignoredExpectations } from '../capture/ignored.js'
import { type CapturePlan, pathOf } from '../capture/plan.js'
import { printableLine } from '../common/printable.js'
import { plural } from '../common/wording.js'
import type { ContentStore } from '../model/content-store.js'
import type { Report, TestResult } from '../model/report.js'
import type { Results } from './results.js'

/** What can be accepted, and the report that says so. */
export interface Offer {
  report: Report
  /** The results whose changes are shown. */
  tests: TestResult[]
  plan: CapturePlan
  results: Results
}

/** Writes a plan if `writes` says so, tells the user of each file, and returns what was accepted in fact. */
export async function accept(
  offered: CapturePlan,
  writes: boolean,
  store: ContentStore,
  results: Results
): Promise<CapturePlan> {
  const plan = writes ? captureFiles(offered, results.place.root, store) : offered
  showPlan(plan, writes, results)
  for (const message of await ignoredExpectations(plan, results.place.root)) results.screen.log.warn(message)
  return plan
}

/** In place of the plan, whose refusals would bury the one thing to say. */
export function showCancelled({ screen }: Results): void {
  screen.print(screen.colours.bold('\nCancelled. Nothing is written.'))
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
    screen.print(screen.labelled('refused', red, printableLine(`${shown(test)}: ${reason}`)))
  const outcome = `${written ? 'Captured' : 'Nothing is written. Would capture'} ${plural(accepted.length, 'test')}`
  const total = `${outcome}${refusals.length > 0 ? `, leaving out ${refusals.length}` : ''}.`
  screen.print(bold(accepted.length + refusals.length > 0 ? total : 'Nothing to capture.'))
}
