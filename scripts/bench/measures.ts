import * as os from 'node:os'
import type { Files } from '../../__tests__/support/scratch.js'
import { BASELINE_WORKERS, runBaseline } from './baseline.js'
import type { Machine } from './machine.js'
import { longTest, passingTests, sample, suiteOf } from './suite.js'
import { checked, ratio, row, type Run } from './timing.js'

const UNTUNED = { processes: BASELINE_WORKERS, precompile: false }

/** Each adds one measure to those before it. Behind `env`, a command is not recognised and so runs as it is. */
const LADDER: [string, Record<string, string | number | boolean>][] = [
  ['+ no grep, sort, diff or ln', { ...UNTUNED, compiler: 'env dotnet ghul-compiler' }],
  ["+ the compiler's dll started directly", { ...UNTUNED, host: 'env dotnet' }],
  ['+ runtime settings', UNTUNED],
  ['+ precompiled', { processes: BASELINE_WORKERS }],
  [`+ ${os.availableParallelism()} workers in place of ${BASELINE_WORKERS}`, {}]
]

export async function benchMeasures(machine: Machine, size: number): Promise<void> {
  console.log('\nSet-up on an empty machine')
  const runtimeDll = await setUpSteps(machine)

  console.log(`\nWhat each measure adds, on ${size} tests with everything downloaded`)
  const suite = suiteOf(passingTests(size))
  const baseline = await runBaseline(machine, suite)
  row(baseline.name, checked('baseline', baseline, { total: size, failed: [] }))
  let previous: Run = baseline
  for (const [label, inputs] of LADDER) {
    const run = checked(label, await machine.run(suite, { ...inputs, 'runtime-dll': runtimeDll }), baseline)
    row(label, run, `${(previous.seconds / run.seconds).toFixed(2)}x, in all ${ratio(baseline, run)}`)
    previous = run
  }
  await order(machine)
}

/** Leaves the compiler precompiled, and returns its runtime library. */
async function setUpSteps(machine: Machine): Promise<string> {
  const plain = sample('hello-world')
  // This fails, but only after the set-up that is being timed.
  const withIl = { ...plain, 'il.expected': '' }
  const steps: [string, Files, boolean][] = [
    ['the compiler', plain, false],
    ['the compiler and ildasm', withIl, false],
    ['the compiler, precompiled', plain, true],
    ['the compiler, precompiled while ildasm downloads', withIl, true]
  ]
  let runtimeDll
  for (const [label, test, precompile] of steps) {
    machine.forgetDownloads()
    const { setUp, action } = await machine.run(suiteOf([test]), { precompile })
    row(label, setUp)
    runtimeDll = action.report.toolchain.find(({ name }) => name === 'Runtime')?.value
  }
  return runtimeDll ?? ''
}

async function order(machine: Machine): Promise<void> {
  const short = passingTests(os.availableParallelism() * 5)
  console.log(`\nOne long test among ${short.length} short ones`)
  const weighing = (weight: number, { ghulflags, ...files }: Files): Files => ({
    ...files,
    'test.json': JSON.stringify({ flags: ghulflags.toString().trim(), weight })
  })
  const run = async (label: string, shortWeight: number) => {
    const tests = [...short.map((test) => weighing(shortWeight, test)), weighing(1, longTest())]
    return checked(label, await machine.run(suiteOf(tests)), { total: tests.length, failed: [] })
  }
  const last = await run('long test last', 2)
  row('forced to start last', last)
  const first = await run('long test first', 1)
  row('started first', first, `${(last.seconds / first.seconds).toFixed(2)}x`)
}
