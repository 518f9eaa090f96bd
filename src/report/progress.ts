import { printableLine } from '../common/printable.js'
import type { TestResult } from '../model/report.js'
import { nameOf } from '../model/target.js'
import { headlinesOf } from './describe.js'

/** A result with a percentage, as ghul-test prints it. `done` includes this result. */
export function progressLine(result: TestResult, folder: string, done: number, total: number): string {
  const percent = String(Math.floor((100 * (done - 1)) / total)).padStart(2)
  return `${percent}% ${outcomeLine(result, folder)}`
}

export function outcomeLine(result: TestResult, folder: string): string {
  const name = nameOf({ path: folder, target: result.target })
  if (result.status === 'skipped') return printableLine(`   skip: ${name}`)
  return printableLine(result.status === 'passed' ? `✅ pass: ${name}` : `❌ fail: ${name}: ${headlinesOf(result)}`)
}
