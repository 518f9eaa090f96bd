import { RequestedStop } from '../common/cancellation.js'
import { groupBy } from '../common/collections.js'
import { formatCount, plural } from '../common/text.js'
import { hasFailed, type TestResult } from '../model/report.js'
import type { Case } from '../suite/case.js'
import { proposalOf } from './proposal.js'
import { type CaseResult, skippedResult } from './run-case.js'

/** A run's results as they come in. It gives the signal to stop once `maxFailures` tests have failed. */
export class ResultCollector {
  private readonly finished = new Map<Case, CaseResult>()
  private readonly failed = new Set<Case>()
  private readonly limit = new AbortController()

  constructor(
    private readonly tests: Case[],
    private readonly progress: (result: TestResult, done: number, total: number) => void,
    private readonly maxFailures = Infinity
  ) {}

  get enoughHaveFailed(): AbortSignal {
    return this.limit.signal
  }

  /** A later result of a case replaces the earlier one. */
  add(each: CaseResult): void {
    if (hasFailed(each.result) && this.failed.add(each.test).size >= this.maxFailures)
      this.limit.abort(new RequestedStop())
    this.finished.set(each.test, each)
    this.progress(each.result, this.finished.size, this.tests.length)
  }

  remove(test: Case): void {
    this.finished.delete(test)
  }

  problems(): string[] {
    const unrun = this.tests.length - this.finished.size
    if (!this.enoughHaveFailed.aborted || unrun === 0) return []
    return [
      `The run stopped after ${plural(this.failed.size, 'failure')}, as max-failures asks, and left ${formatCount(unrun)} of its tests without a result. Raise or remove max-failures to run them.`
    ]
  }

  /** In the order of the tests, each with what would make it pass. */
  all(root: string): TestResult[] {
    const folders = groupBy(this.finished.values(), ({ test }) => test.path)
    const reason = this.enoughHaveFailed.aborted ? 'the run stopped at max-failures' : 'the run was cancelled'
    return this.tests.map((test) => {
      const own = this.finished.get(test)
      return own
        ? { ...own.result, proposal: proposalOf(own, folders.get(test.path) ?? [], root) }
        : skippedResult(test, reason)
    })
  }
}
