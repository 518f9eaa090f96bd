import { groupBy, unique } from '../../common/collections.js'
import { plural } from '../../common/text.js'
import type { Report, TestResult } from '../../model/report.js'
import { hasFailed, hashPaths } from '../../model/totals.js'
import { isRunnable } from '../../suite/case.js'
import type { WatchedSuite } from './suite.js'

/** The latest result of every watched test, so that a rerun of a few cannot hide the failures of the rest. */
export class Standing {
  private readonly results = new Map<string, TestResult[]>()
  /** Tests whose result is out of date, or whose run was stopped. */
  private readonly owed = new Set<string>()
  private last?: Report

  constructor(private readonly suite: WatchedSuite) {}

  forget(tests: string[]): void {
    for (const test of tests) {
      this.results.delete(test)
      this.owed.add(test)
    }
  }

  record(report: Report): void {
    const unrun = report.tests.filter(({ status }) => status === 'skipped').length
    const cases = this.suite.casesOf(unique(report.tests.map(({ path }) => path)))
    const wasStopped = report.cancelled || unrun > cases.filter((test) => !isRunnable(test)).length
    for (const [test, results] of groupBy(report.tests, ({ path }) => path)) {
      // A run that stops early has not held its servers' passes against cold builds.
      this.results.set(test, wasStopped ? results.map(withoutPass) : results)
      if (!wasStopped || results.every(hasFailed)) this.owed.delete(test)
    }
    this.last = report
  }

  /** The tests that failed, or have no result that can be trusted. */
  unsettled(): string[] {
    return this.suite.tests.filter((test) => this.owed.has(test) || this.results.get(test)?.some(hasFailed))
  }

  /** As if all had run at once. Undefined before the first run. */
  report(): Report | undefined {
    const { last, suite } = this
    if (!last) return undefined
    const tests = suite.tests.flatMap((test) => this.results.get(test) ?? [])
    const owed = suite.tests.filter((test) => this.owed.has(test)).length
    const selection = { patterns: suite.settings.patterns, total: tests.length, pathsHash: hashPaths(tests) }
    return {
      ...last,
      selection: { ...last.selection, ...selection },
      cancelled: false,
      problems: [...suite.problems, ...(owed > 0 ? [`No result yet for ${plural(owed, 'test')}.`] : [])],
      tests
    }
  }
}

/** A pass that is taken back still counts among the tests discovered. */
function withoutPass(result: TestResult): TestResult {
  if (result.status !== 'passed') return result
  return { ...result, status: 'skipped', skipReason: 'the run was stopped', proposal: undefined }
}
