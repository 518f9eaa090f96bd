import fs from 'node:fs'
import pLimit from 'p-limit'
import { sum, unique } from '../common/collections.js'
import { formatCount, plural } from '../common/text.js'
import { hasFailed, type ToolInfo } from '../model/report.js'
import { BUILD_MUST_FAIL, SNAPSHOTS } from '../snapshot/kinds.js'
import { type Case, expects } from '../suite/case.js'
import { fileIn, has } from '../suite/folder.js'
import type { ServerPool } from '../toolchain/servers/pool.js'
import type { Tools } from '../toolchain/toolchain.js'
import type { ResultCollector } from './results.js'
import type { CompletedAttempt } from './run-attempt.js'
import { type CaseResult, runCase, type RunContext } from './run-case.js'
import { sampleOf, Shortcuts } from './shortcuts.js'

export interface RunPlan {
  tools: Map<Case, Tools>
  /** The cases that failed last time, or that the change touches. */
  likelyToFail: Set<Case>
  workers: number
  servers: ServerPool
}

/**
 * Runs cases in parallel, and then checks the passes that servers built. A cancelled case gets no result.
 * Returns what the report says of the servers.
 */
export async function runCases(plan: RunPlan, context: RunContext, results: ResultCollector): Promise<ToolInfo[]> {
  const { tools, likelyToFail, workers, servers } = plan
  const shortcuts = new Shortcuts(servers, context.log)
  const servedPasses: CompletedAttempt[] = []
  await inParallel(inStartingOrder([...tools.keys()], likelyToFail), workers, context.signal, async (test) => {
    const result = await runCase(test, tools.get(test) as Tools, context, shortcuts)
    if (result.servedPass) servedPasses.push(result.servedPass)
    results.add(result)
  })

  const unchecked = new Set(servedPasses)
  const recheck = (passes: CompletedAttempt[], onResult: (each: CaseResult) => void): Promise<void> =>
    inParallel(passes, workers, context.signal, async (pass) => {
      onResult(await runCase(pass.test, pass.tools, context, shortcuts, pass))
      unchecked.delete(pass)
    })
  const byServer = groupByServer(servedPasses)
  if (shortcuts.wrongResult === undefined) {
    const sample = byServer.flatMap((passes) => sampleOf(passes, ({ test }) => likelyToFail.has(test)))
    await recheck(sample, (each) => {
      if (hasFailed(each.result)) results.add(each)
    })
  }
  shortcuts.warnIfServersOff(servedPasses.length)
  // In watch mode the next run would otherwise reuse the faulty servers.
  if (shortcuts.serversOffBecause !== undefined) await servers.close()
  if (shortcuts.wrongResult !== undefined) {
    // If the run is stopped now, these cases must not count as passed.
    for (const { test } of unchecked) results.remove(test)
    await recheck([...unchecked], (each) => results.add(each))
    return []
  }

  const served = servedPasses.length
  const reason = `on ${plural(byServer.length, 'server')}; a sample of ${formatCount(served - unchecked.size)} also passed cold`
  return served > 0 ? [{ name: 'Served passes', value: formatCount(served), reason }] : []
}

function groupByServer(passes: CompletedAttempt[]): CompletedAttempt[][] {
  return unique(passes.map(({ server }) => server)).map((server) => passes.filter((pass) => pass.server === server))
}

/** After an error no more work starts, and the work in progress is awaited, so that no process outlives the run. */
async function inParallel<T>(
  items: T[],
  workers: number,
  signal: AbortSignal,
  work: (item: T) => Promise<void>
): Promise<void> {
  const errors: unknown[] = []
  await pLimit(workers).map(items, async (item) => {
    if (signal.aborted || errors.length > 0) return
    await work(item).catch((error: unknown) => errors.push(error))
  })
  if (errors.length > 0 && !signal.aborted) throw errors[0]
}

/**
 * The cases likeliest to fail start first, so that failures show early.
 * Then the longest do, since a long test that starts last keeps the run waiting on one worker.
 */
function inStartingOrder(tests: Case[], likelyToFail: Set<Case>): Case[] {
  return tests
    .map((test) => ({ test, mayFail: Number(likelyToFail.has(test)), steps: stepsOf(test), size: sourceBytes(test) }))
    .sort((a, b) => b.mayFail - a.mayFail || b.test.weight - a.test.weight || b.steps - a.steps || b.size - a.size)
    .map(({ test }) => test)
}

function stepsOf(test: Case): number {
  const costly = [!expects(test, BUILD_MUST_FAIL), expects(test, SNAPSHOTS.format.expected), has(test, 'run.session')]
  return costly.filter(Boolean).length
}

function sourceBytes(test: Case): number {
  return sum(test.sources.map((name) => fs.statSync(fileIn(test, name), { throwIfNoEntry: false })?.size ?? 0))
}
