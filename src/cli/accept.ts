import { captureFiles, ignoredExpectations } from '../capture/files.js'
import { type CapturePlan, pathOf } from '../capture/plan.js'
import { printableLine } from '../common/printable.js'
import { plural } from '../common/text.js'
import type { ContentStore } from '../model/content-store.js'
import type { Report, TestResult } from '../model/report.js'
import type { ReportPrinter } from './printer.js'

/** A capture that is planned and not yet written. */
export interface PendingCapture {
  report: Report
  /** The results whose changes are shown. */
  tests: TestResult[]
  plan: CapturePlan
  printer: ReportPrinter
}

/** Writes a plan if `writes` says so, tells the user of each file, and returns what was accepted in fact. */
export async function accept(
  planned: CapturePlan,
  writes: boolean,
  store: ContentStore,
  printer: ReportPrinter
): Promise<CapturePlan> {
  const plan = writes ? captureFiles(planned, printer.workspace.root, store) : planned
  showPlan(plan, writes, printer)
  for (const message of await ignoredExpectations(plan, printer.workspace.root)) printer.terminal.log.warn(message)
  return plan
}

/** A cancelled capture prints this and no list of refusals. */
export function printCancelled({ terminal }: ReportPrinter): void {
  terminal.print(terminal.colours.bold('\nCancelled. Nothing is written.'))
}

function showPlan({ accepted, refusals }: CapturePlan, written: boolean, { terminal, shown }: ReportPrinter): void {
  const { green, red, bold } = terminal.colours
  terminal.print('')
  for (const { test, changes } of accepted) {
    for (const { file, before, after } of changes) {
      const verb = before === null ? 'create' : after === null ? 'delete' : 'update'
      terminal.print(`${green(written ? `${verb}d` : `would ${verb}`)} ${printableLine(shown(pathOf(test, file)))}`)
    }
  }
  for (const { test, reason } of refusals)
    terminal.print(terminal.labelled('refused', red, printableLine(`${shown(test)}: ${reason}`)))
  const outcome = `${written ? 'Captured' : 'Nothing is written. Would capture'} ${plural(accepted.length, 'test')}`
  const total = `${outcome}${refusals.length > 0 ? `, leaving out ${refusals.length}` : ''}.`
  terminal.print(bold(accepted.length + refusals.length > 0 ? total : 'Nothing to capture.'))
}
