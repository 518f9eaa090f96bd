import fs from 'node:fs'
import pLimit from 'p-limit'
import { sum } from '../common/collections.js'
import { BUILD_MUST_FAIL, SNAPSHOTS } from '../snapshot/kinds.js'
import { type Case, expects } from '../suite/case.js'
import { fileIn, has } from '../suite/folder.js'
import type { Tools } from '../toolchain/toolchain.js'
import { type Finished, type Reporting, type RunContext, runTest } from './run-test.js'

/** Runs tests side by side, and hands over each result as it comes. Cancelled tests have none. */
export async function runTests(
  tools: Map<Case, Tools>,
  workers: number,
  context: RunContext,
  reporting: Reporting & { finished: (each: Finished) => void }
): Promise<void> {
  await pLimit(workers).map(longestFirst([...tools]), async ([test, own]) => {
    try {
      if (!context.signal.aborted) reporting.finished(await runTest(test, own, context, reporting))
    } catch (error) {
      if (!context.signal.aborted) throw error
    }
  })
}

/** A long test that starts last would keep the run waiting on one worker. */
function longestFirst(tests: [Case, Tools][]): [Case, Tools][] {
  return tests
    .map(([test, tools]) => ({ test, tools, steps: stepsOf(test), size: sourceBytes(test) }))
    .sort((a, b) => b.test.weight - a.test.weight || b.steps - a.steps || b.size - a.size)
    .map(({ test, tools }) => [test, tools])
}

function stepsOf(test: Case): number {
  const costly = [!expects(test, BUILD_MUST_FAIL), expects(test, SNAPSHOTS.format.expected), has(test, 'run.session')]
  return costly.filter(Boolean).length
}

function sourceBytes(test: Case): number {
  return sum(test.sources.map((name) => fs.statSync(fileIn(test, name), { throwIfNoEntry: false })?.size ?? 0))
}
