import { compareBytewise } from '../common/collections.js'
import { sha256 } from '../common/hash.js'
import type { Report, TestResult } from './report.js'
import { nameOf } from './target.js'

interface Totals {
  total: number
  enabled: number
  passed: number
  /** Flaky tests included, since they fail the run. */
  failed: number
  skipped: number
}

type Conclusion = 'success' | 'failure' | 'cancelled'

export function hasFailed(test: TestResult): boolean {
  return test.failures.length > 0
}

export function totalsOf(tests: TestResult[]): Totals {
  const passed = tests.filter((test) => test.status === 'passed').length
  const failed = tests.filter(hasFailed).length
  return { total: tests.length, enabled: passed + failed, passed, failed, skipped: tests.length - passed - failed }
}

/** Whether every selected test had its turn. */
export function isComplete(report: Report): boolean {
  return !report.cancelled && report.problems.length === 0
}

export function conclusionOf(report: Report): Conclusion {
  if (report.cancelled) return 'cancelled'
  return isComplete(report) && !report.tests.some(hasFailed) ? 'success' : 'failure'
}

export function hashPaths(tests: Pick<TestResult, 'path' | 'target'>[]): string {
  return sha256(JSON.stringify(tests.map(nameOf).sort(compareBytewise)))
}
