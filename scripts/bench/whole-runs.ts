import { packagedProject } from '../../__tests__/support/ghul-project.js'
import { startCache } from '../../__tests__/support/loopback/cache.js'
import type { ActionOptions, ActionRun } from '../../__tests__/support/run-action.js'
import type { Files } from '../../__tests__/support/scratch.js'
import { runBaseline } from './baseline.js'
import type { Machine } from './machine.js'
import { brokenNames, mixedTests, passingTests, programTests, suiteOf } from './suite.js'
import { checked, ratio, row, type Run } from './timing.js'

async function baselineOf(machine: Machine, suite: Files, verdicts: Omit<Run, 'seconds'>, useDotnetBuild = false) {
  const baseline = checked('baseline', await runBaseline(machine, suite, { useDotnetBuild }), verdicts)
  row(useDotnetBuild ? `${baseline.name}, with dotnet build` : baseline.name, baseline)
  return baseline
}

function speedUps({ report }: ActionRun): string {
  return report.toolchain
    .filter(({ name }) => /precompiled|server/i.test(name))
    .map(({ name, value }) => `; ${name.toLowerCase()}: ${value}`)
    .join('')
}

/** Runs a suite twice on an empty machine: with an empty cache, and with what that run saved. */
async function coldAndWarm(
  machine: Machine,
  suite: Files,
  baseline: Run,
  label = '',
  inputs?: ActionOptions['inputs']
) {
  const cache = await startCache()
  for (const start of ['cold', 'warm']) {
    machine.forgetDownloads()
    const run = checked(start + label, await machine.run(suite, inputs, cache), baseline)
    row(start + label, run, `${ratio(baseline, run)}; set-up ${run.setUp.seconds.toFixed(1)} s${speedUps(run.action)}`)
  }
  await cache.close()
}

export async function benchSuite(machine: Machine, size: number): Promise<void> {
  // One in a hundred must fail, so that agreeing on verdicts means something.
  const failed = brokenNames(size, 100)
  console.log(`\nA mixed suite of ${size} tests, of which ${failed.length} must fail`)
  const suite = suiteOf(mixedTests(size, 100))
  const baseline = await baselineOf(machine, suite, { total: size, failed })
  await coldAndWarm(machine, suite, baseline)
  await coldAndWarm(machine, suite, baseline, ', precompile: true', { precompile: true })
  await coldAndWarm(machine, suite, baseline, ', compiler-server: false', { 'compiler-server': false })
}

export async function benchFew(machine: Machine, size: number): Promise<void> {
  console.log(`\nA mixed suite of ${size} tests that pass`)
  const suite = suiteOf(passingTests(size))
  await coldAndWarm(machine, suite, await baselineOf(machine, suite, { total: size, failed: [] }))
}

export async function benchRed(machine: Machine, size: number): Promise<void> {
  console.log(`\nA red run of ${size} tests against a green one, both cold`)
  const run = async (label: string, tests: Files[], failed: string[]) => {
    machine.forgetDownloads()
    return checked(label, await machine.run(suiteOf(tests)), { total: size, failed })
  }
  const green = await run('green', passingTests(size), [])
  row('all pass', green)
  const red = await run('red', mixedTests(size, 10), brokenNames(size, 10))
  row('one in ten fails', red, `${ratio(red, green)} the time`)
}

export async function benchProjects(machine: Machine, size: number): Promise<void> {
  console.log(`\n${size} projects`)
  const suite = suiteOf(programTests(size).map((test) => ({ ...test, 'test.ghulproj': packagedProject() })))
  const baseline = await baselineOf(machine, suite, { total: size, failed: [] }, true)
  const configurations = { direct: { build: 'direct', compiler: 'project' } }
  const direct = { ...suite, 'ghul-test.json': JSON.stringify({ default: 'direct', configurations }) }
  await coldAndWarm(machine, direct, baseline, ', built directly')
}
