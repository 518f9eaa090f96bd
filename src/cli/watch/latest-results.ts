import { groupBy, unique } from '../../common/collections.js'
import { plural } from '../../common/text.js'
import { hasFailed, hashPaths, type Report, type TestResult } from '../../model/report.js'
import { isRunnable } from '../../suite/case.js'
import type { WatchedSuite } from './suite.js'

/** The latest result of every watched test, so that a rerun of a few cannot hide the failures of the rest. */
export class LatestResults {
  private readonly results = new Map<string, TestResult[]>()
  /** Tests whose result is out of date, or whose run was stopped. */
  private readonly pending = new Set<string>()
  private last?: Report

  constructor(private readonly suite: WatchedSuite) {}

  forget(tests: string[]): void {
    for (const test of tests) {
      this.results.delete(test)
      this.pending.add(test)
    }
  }

  record(report: Report): void {
    const unrun = report.tests.filter(({ status }) => status === 'skipped').length
    const cases = this.suite.casesOf(unique(report.tests.map(({ path }) => path)))
    const wasStopped = report.cancelled || unrun > cases.filter((test) => !isRunnable(test)).length
    for (const [test, results] of groupBy(report.tests, ({ path }) => path)) {
      // A run that stops early has not checked its served passes with cold builds, so they do not count.
      this.results.set(test, wasStopped ? results.map(withoutPass) : results)
      if (!wasStopped || results.every(hasFailed)) this.pending.delete(test)
    }
    this.last = report
  }

  /** The tests that failed, or have no result that can be trusted. */
  failedOrPending(): string[] {
    return this.suite.tests.filter((test) => this.pending.has(test) || this.results.get(test)?.some(hasFailed))
  }

  /** As if all had run at once. Undefined before the first run. */
  report(): Report | undefined {
    const { last, suite } = this
    if (!last) return undefined
    const tests = suite.tests.flatMap((test) => this.results.get(test) ?? [])
    const pending = suite.tests.filter((test) => this.pending.has(test)).length
    const selection = { patterns: suite.settings.patterns, total: tests.length, pathsHash: hashPaths(tests) }
    return {
      ...last,
      selection: { ...last.selection, ...selection },
      cancelled: false,
      problems: [...suite.problems, ...(pending > 0 ? [`No result yet for ${plural(pending, 'test')}.`] : [])],
      tests
    }
  }
}

/** The result becomes a skip, so that the test still counts as discovered. */
function withoutPass(result: TestResult): TestResult {
  if (result.status !== 'passed') return result
  return { ...result, status: 'skipped', skipReason: 'the run was stopped', proposal: undefined }
}
