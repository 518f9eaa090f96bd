import * as path from 'node:path'
import type { Files } from '../../__tests__/support/scratch.js'
import { runBaseline } from './baseline.js'
import { timeFloor } from './floor.js'
import { largeTests, withRewordedMessage } from './large-suite.js'
import { timeAction, type Machine } from './machine.js'
import { nameAt, SUITE, suiteOf } from './suite.js'
import { checked, ratio, row } from './timing.js'

/** In the order they run. Each is compared with the earlier ones that were chosen too. */
export const LARGE_ROWS = ['pattern', 'floor', 'green', 'misbuilt', 'reworded']

const PATTERN_SAMPLE = 30
const IMPORTS = { STAND_IN_IMPORTS: '1' }

async function timePattern(machine: Machine, tests: Files[]): Promise<{ seconds: number }> {
  const sample = tests.slice(0, PATTERN_SAMPLE)
  const run = await runBaseline(machine, suiteOf(sample), { references: 'all', variables: IMPORTS })
  checked('baseline', run, { total: sample.length, failed: [] })
  const scaled = { seconds: (run.seconds * tests.length) / sample.length }
  row(`${run.name}, scaled up`, scaled, `its first ${sample.length} tests took ${run.seconds.toFixed(1)} s`)
  return scaled
}

/** A job with an empty cache. `misbuilt` names the test that every server builds wrongly. */
async function timeJob(machine: Machine, tests: Files[], failed: string[] = [], misbuilt?: string) {
  machine.forgetDownloads()
  machine.checkOut(suiteOf(tests))
  const env = { ...machine.env, ...IMPORTS, STAND_IN_MISBUILDS: misbuilt }
  const options = { inputs: { upload: false, references: 'all' }, env }
  const run = checked('large', await timeAction(machine.workspace, options, misbuilt), { total: tests.length, failed })
  return {
    ...run,
    cold: `${run.action.report.toolchain.find(({ name }) => name === 'Cold builds')?.value} cold builds`
  }
}

export async function benchLarge(machine: Machine, size: number, rows: string[]): Promise<void> {
  console.log(`\n${size} tests in the shape of the compiler's own suite, with all references`)
  const tests = largeTests(size)
  const remarks = (...all: (string | undefined)[]) => all.filter(Boolean).join('; ')
  const pattern = rows.includes('pattern') ? await timePattern(machine, tests) : undefined

  if (rows.includes('floor')) machine.checkOut(suiteOf(tests))
  const floor = rows.includes('floor') ? await timeFloor(path.join(machine.workspace, SUITE), IMPORTS) : undefined
  if (floor) row('the floor', floor, pattern && `${ratio(pattern, floor)} as fast as the pattern`)

  const green = rows.includes('green') ? await timeJob(machine, tests) : undefined
  if (green) {
    const ratios = [
      floor && `${ratio(green, floor, 2)} the floor`,
      pattern && `${ratio(pattern, green)} as fast as the pattern`
    ]
    row('all pass', green, remarks(...ratios, green.cold))
  }
  const againstGreen = (run: { seconds: number }) => green && `${ratio(run, green, 2)} the green run`

  if (rows.includes('misbuilt')) {
    const run = await timeJob(machine, tests, [], `${SUITE}/${nameAt(0)}`)
    row('a server builds one wrongly', run, remarks(againstGreen(run), run.cold))
  }
  if (rows.includes('reworded')) {
    const red = withRewordedMessage(tests)
    const run = await timeJob(machine, red.tests, red.failed)
    row(`${red.failed.length} fail by one reworded message`, run, remarks(againstGreen(run), run.cold))
    row('  until the first failure is printed', run.firstFailure, `${ratio(run.firstFailure, run, 2)} that run`)
  }
}
