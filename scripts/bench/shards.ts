import * as path from 'node:path'
import { sum } from '../../src/common/collections.js'
import { runCli } from '../../__tests__/support/run-cli.js'
import { scratch, type Files } from '../../__tests__/support/scratch.js'
import { timeAction } from './machine.js'
import { replayTools } from './overhead.js'
import { passingTests, suiteOf } from './suite.js'
import { ratio, row } from './timing.js'

const SHARDS = 8
const QUICK_SECONDS = 0.1

/** A twentieth of the tests, at seeded random places, take from 10 to 28 times as long, and so half of the time. */
function unevenTests(size: number): Files[] {
  let seed = 1
  const random = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647
  const tests = passingTests(size)
  const slow = new Set<number>()
  while (slow.size < size / 20) slow.add(Math.floor(random() * size))
  return tests.map((test, index) => ({
    ...test,
    seconds: `${(QUICK_SECONDS * (slow.has(index) ? 10 + 18 * random() : 1)).toFixed(2)}\n`
  }))
}

/** Runs the shards side by side, which works because they mostly sleep. Returns the timings that their merge leaves. */
async function runShards(label: string, workspace: string, size: number, timings = ''): Promise<string> {
  const inputs = { ...replayTools().inputs, timings, processes: 2, upload: false }
  const runs = await Promise.all(
    Array.from({ length: SHARDS }, (_, index) =>
      timeAction(workspace, { inputs: { ...inputs, shard: `${index + 1}/${SHARDS}` } })
    )
  )
  const merged = await runCli(workspace, ['merge', ...runs.map(({ action }) => action.reportDir)])
  if (merged.exitCode !== 0 || merged.report.tests.length !== size) throw new Error(`${label}:\n${merged.log}`)
  const times = runs.map(({ seconds }) => seconds)
  const slowest = { seconds: Math.max(...times) }
  row(label, slowest, `${ratio(slowest, { seconds: sum(times) / SHARDS }, 2)} the mean`)
  return path.join(merged.reportDir, 'timings.json')
}

export async function benchShards(size: number): Promise<void> {
  console.log(`\n${SHARDS} shards of ${size} tests, replayed with sleeps, of which a twentieth take half the time`)
  const workspace = scratch(suiteOf(unevenTests(size)))
  const timings = await runShards('the slowest shard', workspace, size)
  await runShards("with that run's timings", workspace, size, timings)
}
