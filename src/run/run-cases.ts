import fs from 'node:fs'
import pLimit from 'p-limit'
import { anySignal, RequestedStop } from '../common/cancellation.js'
import { groupBy, sum, unique } from '../common/collections.js'
import { formatCount, plural } from '../common/text.js'
import { hideInValue } from '../model/hide-report.js'
import { hasFailed, type Report, type TestResult, type ToolInfo } from '../model/report.js'
import { BUILD_MUST_FAIL, SNAPSHOTS } from '../snapshot/kinds.js'
import { type Case, expects, isRunnable } from '../suite/case.js'
import { fileIn, has } from '../suite/folder.js'
import type { ServerPool } from '../toolchain/servers/pool.js'
import type { Tools } from '../toolchain/toolchain.js'
import { proposalOf } from './proposal.js'
import type { CompletedAttempt } from './run-attempt.js'
import { type CaseResult, resultWithoutRunning, runCase, type RunContext, testResult } from './run-case.js'
import { sampleOf, Shortcuts } from './shortcuts.js'

export interface RunPlan extends Omit<RunContext, 'shortcuts'> {
  cases: Case[]
  /** For the cases that can be run. */
  tools: Map<Case, Tools>
  /** The cases that failed last time, or that the change touches. */
  likelyToFail: Set<Case>
  workers: number
  servers: ServerPool
  /** Told of each result, with how many have come and how many will. */
  progress: (result: TestResult, done: number, total: number) => void
}

/** Runs cases in parallel, and then checks the passes that servers built. It stops once `maxFailures` have failed. */
export class CaseRunner {
  private readonly finished = new Map<Case, CaseResult>()
  private failures = 0
  private readonly limit = new AbortController()
  private readonly context: RunContext

  constructor(private readonly plan: RunPlan) {
    const signal = anySignal(plan.signal, this.limit.signal)
    this.context = { ...plan, signal, shortcuts: new Shortcuts(plan.servers, plan.log) }
  }

  async run(): Promise<Pick<Report, 'tests' | 'problems' | 'toolchain'>> {
    const { plan, context } = this
    for (const testCase of plan.cases)
      if (!isRunnable(testCase)) this.add({ testCase, updates: [], result: resultWithoutRunning(testCase, context) })
    await this.inParallel(inStartingOrder([...plan.tools.keys()], plan.likelyToFail), async (testCase) => {
      this.add(await runCase(testCase, plan.tools.get(testCase) as Tools, context))
    })
    const toolchain = await this.checkServedPasses()
    return { toolchain, problems: this.problems(), tests: this.results() }
  }

  /** Returns what the report says of the servers. */
  private async checkServedPasses(): Promise<ToolInfo[]> {
    const { shortcuts } = this.context
    const passes = [...this.finished.values()].flatMap(({ servedPass }) => servedPass ?? [])
    const unchecked = new Set(passes)
    const recheck = async (pass: CompletedAttempt): Promise<CaseResult> => {
      const result = await runCase(pass.attempt.testCase, pass.attempt.tools, this.context, pass)
      unchecked.delete(pass)
      return result
    }
    const servers = unique(passes.map(({ attempt }) => attempt.server))
    const sample = servers
      .map((server) => passes.filter(({ attempt }) => attempt.server === server))
      .flatMap((own) => sampleOf(own, ({ attempt }) => this.plan.likelyToFail.has(attempt.testCase)))
    await this.inParallel(shortcuts.wrongResult === undefined ? sample : [], async (pass) => {
      const each = await recheck(pass)
      if (hasFailed(each.result)) this.add(each)
    })
    await shortcuts.closeServersIfOff(passes.length)
    if (shortcuts.wrongResult !== undefined) {
      // If the run is stopped now, these cases must not count as passed.
      for (const { attempt } of unchecked) this.finished.delete(attempt.testCase)
      await this.inParallel([...unchecked], async (pass) => this.add(await recheck(pass)))
      return []
    }
    const reason = `on ${plural(servers.length, 'server')}; a sample of ${formatCount(passes.length - unchecked.size)} also passed cold`
    return passes.length > 0 ? [{ name: 'Served passes', value: formatCount(passes.length), reason }] : []
  }

  /** After an error no more work starts, and the work in progress is awaited, so that no process outlives the run. */
  private async inParallel<T>(items: T[], work: (item: T) => Promise<void>): Promise<void> {
    const { signal } = this.context
    const errors: unknown[] = []
    await pLimit(this.plan.workers).map(items, async (item) => {
      if (signal.aborted || errors.length > 0) return
      await work(item).catch((error: unknown) => errors.push(error))
    })
    if (errors.length > 0 && !signal.aborted) throw errors[0]
  }

  /** A later result of a case replaces the earlier one. */
  private add(each: CaseResult): void {
    const { settings, progress, cases } = this.plan
    if (hasFailed(each.result) && ++this.failures >= (settings.maxFailures ?? Infinity))
      this.limit.abort(new RequestedStop())
    this.finished.set(each.testCase, each)
    progress(hideInValue(each.result, settings.redactor), this.finished.size, cases.length)
  }

  private problems(): string[] {
    const unrun = this.plan.cases.length - this.finished.size
    if (!this.limit.signal.aborted || unrun === 0) return []
    return [
      `The run stopped after ${plural(this.failures, 'failure')}, as max-failures asks, and left ${formatCount(unrun)} of its tests without a result. Raise or remove max-failures to run them.`
    ]
  }

  /** In the order of the tests, each with what would make it pass. */
  private results(): TestResult[] {
    const folders = groupBy(this.finished.values(), ({ testCase }) => testCase.path)
    const skipReason = this.limit.signal.aborted ? 'the run stopped at max-failures' : 'the run was cancelled'
    return this.plan.cases.map((testCase) => {
      const own = this.finished.get(testCase)
      if (!own) return testResult(testCase, 'skipped', { skipReason })
      return { ...own.result, proposal: proposalOf(own, folders.get(testCase.path) ?? [], this.plan.settings.root) }
    })
  }
}

/**
 * The cases likeliest to fail start first, so that failures show early.
 * Then the longest do, since a long test that starts last keeps the run waiting on one worker.
 */
function inStartingOrder(cases: Case[], likelyToFail: Set<Case>): Case[] {
  return cases
    .map((testCase) => ({
      testCase,
      mayFail: Number(likelyToFail.has(testCase)),
      steps: stepsOf(testCase),
      size: sourceBytes(testCase)
    }))
    .sort(
      (a, b) => b.mayFail - a.mayFail || b.testCase.weight - a.testCase.weight || b.steps - a.steps || b.size - a.size
    )
    .map(({ testCase }) => testCase)
}

function stepsOf(testCase: Case): number {
  const costly = [
    !expects(testCase, BUILD_MUST_FAIL),
    expects(testCase, SNAPSHOTS.format.expected),
    has(testCase, 'run.session')
  ]
  return costly.filter(Boolean).length
}

function sourceBytes(testCase: Case): number {
  return sum(testCase.sources.map((name) => fs.statSync(fileIn(testCase, name), { throwIfNoEntry: false })?.size ?? 0))
}
