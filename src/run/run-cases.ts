import fs from 'node:fs'
import pLimit from 'p-limit'
import { anySignal, RequestedStop } from '../common/cancellation.js'
import { groupBy, sum, unique } from '../common/collections.js'
import { formatCount, plural } from '../common/text.js'
import { hideInValue } from '../model/hide-report.js'
import { hasFailed, type Report, STOP_REASONS, type TestResult, type ToolInfo } from '../model/report.js'
import { BUILD_MUST_FAIL, SNAPSHOTS } from '../snapshot/kinds.js'
import { type Case, expects, isRunnable } from '../suite/case.js'
import { fileIn, has } from '../suite/folder.js'
import { type InputFingerprints, inputsOf } from '../suite/inputs.js'
import type { ServerPool } from '../toolchain/servers/pool.js'
import type { Tools } from '../toolchain/toolchain.js'
import { entryRemovalOf, judgeKnownFailure, warnOfPasses } from './known-failures.js'
import { proposalOf } from './proposal.js'
import { type CaseResult, resultWithoutRunning, runCase, type RunContext, testResult } from './run-case.js'
import { PassSample } from './sample.js'
import { Shortcuts } from './shortcuts.js'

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

/** Runs cases in parallel, and then checks the passes that rest on a shortcut. It stops once `maxFailures` have failed. */
export class CaseRunner {
  private readonly finished = new Map<Case, CaseResult>()
  private readonly unconfirmed = new Set<Case>()
  private failures = 0
  private readonly limit = new AbortController()
  private readonly context: RunContext
  /** Read before any test runs, so that a capture notices an edit that was made meanwhile. */
  private readonly inputs: Map<Case, InputFingerprints>

  constructor(private readonly plan: RunPlan) {
    this.inputs = new Map(plan.cases.filter(isRunnable).map((testCase) => [testCase, inputsOf(testCase)]))
    const signal = anySignal(plan.signal, this.limit.signal)
    this.context = { ...plan, signal, shortcuts: new Shortcuts(plan.servers, plan.log) }
  }

  async run(): Promise<Pick<Report, 'tests' | 'problems' | 'toolchain'>> {
    const { plan, context } = this
    for (const testCase of plan.cases)
      if (!isRunnable(testCase)) this.add({ testCase, updates: [], result: resultWithoutRunning(testCase, context) })
    await this.inParallel(
      inStartingOrder([...plan.tools.keys()], plan.likelyToFail),
      context.signal,
      async (testCase) => {
        this.add(await runCase(testCase, plan.tools.get(testCase) as Tools, context))
      }
    )
    const toolchain = await this.checkPasses()
    warnOfPasses([...this.finished.values()], plan.log)
    return { toolchain, problems: this.problems(), tests: this.results() }
  }

  /** Builds a sample of the passes again, cold. Returns what the report says of the shortcuts. */
  private async checkPasses(): Promise<ToolInfo[]> {
    const { shortcuts, log } = this.context
    const passes = [...this.finished.values()].flatMap(({ shortcutPass }) => shortcutPass ?? [])
    const sample = new PassSample(passes, shortcuts, this.plan.likelyToFail)
    // The first sample is small, so it is checked even after max-failures.
    let { signal } = shortcuts.hasServerState ? this.context : this.plan
    for (let due = sample.due(); due.length > 0 && !signal.aborted; due = sample.due()) {
      await this.inParallel(due, signal, async (pass) => {
        const each = await runCase(pass.attempt.testCase, pass.attempt.tools, { ...this.context, signal }, pass)
        sample.record(pass, !hasFailed(each.result))
        if (hasFailed(each.result)) this.add(each)
      })
      signal = this.context.signal
    }
    for (const { attempt } of sample.unconfirmed()) {
      this.finished.delete(attempt.testCase)
      this.unconfirmed.add(attempt.testCase)
    }
    await shortcuts.closeServersIfOff()
    const rows = [...sample.rows(), ...shortcuts.coldBuildRows()]
    for (const { name, value, reason } of rows) log.info(`${name}: ${value} (${reason})`)
    return rows
  }

  /** After an error no more work starts, and the work in progress is awaited, so that no process outlives the run. */
  private async inParallel<T>(items: T[], signal: AbortSignal, work: (item: T) => Promise<void>): Promise<void> {
    const errors: unknown[] = []
    await pLimit(this.plan.workers).map(items, async (item) => {
      if (signal.aborted || errors.length > 0) return
      await work(item).catch((error: unknown) => errors.push(error))
    })
    if (errors.length > 0 && !signal.aborted) throw errors[0]
  }

  /** A later result of a case replaces the earlier one. */
  private add(outcome: CaseResult): void {
    const { settings, progress, cases } = this.plan
    const each = judgeKnownFailure(outcome, settings.root)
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
    const stop = this.limit.signal.aborted ? STOP_REASONS.maxFailures : STOP_REASONS.cancelled
    return this.plan.cases.map((testCase) => {
      const own = this.finished.get(testCase)
      const skipReason = this.unconfirmed.has(testCase) ? `its pass is unconfirmed by a cold build, as ${stop}` : stop
      if (!own) return testResult(testCase, 'skipped', { skipReason })
      const [folder, inputs] = [folders.get(testCase.path) ?? [], this.inputs.get(testCase) ?? {}]
      const proposal = testCase.knownFailure
        ? entryRemovalOf(own, folder, inputs)
        : proposalOf(own, folder, this.plan.settings.root, inputs)
      return { ...own.result, proposal }
    })
  }
}

/** One case in this many starts early. */
const EARLY_SPACING = 25

/**
 * The cases likeliest to fail start first, so that failures show early. So does an even sample of the rest, quickest
 * first, since a change to the compiler may break only the quick ones, which check diagnostics.
 * Then the longest do, since a long test that starts last keeps the run waiting on one worker.
 */
function inStartingOrder(cases: Case[], likelyToFail: Set<Case>): Case[] {
  const longestFirst = cases
    .map((testCase) => ({ testCase, steps: stepsOf(testCase), size: sourceBytes(testCase) }))
    .sort((a, b) => b.testCase.weight - a.testCase.weight || b.steps - a.steps || b.size - a.size)
    .map(({ testCase }) => testCase)
  const sample = longestFirst.filter((_, index) => (index + 1) % EARLY_SPACING === 0).reverse()
  return unique([...longestFirst.filter((testCase) => likelyToFail.has(testCase)), ...sample, ...longestFirst])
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
