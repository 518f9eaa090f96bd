import { ghulProject } from '../../__tests__/support/ghul-project.js'
import { startCache } from '../../__tests__/support/loopback/cache.js'
import type { Files } from '../../__tests__/support/scratch.js'
import { runBaseline } from './baseline.js'
import type { Machine } from './machine.js'
import { mixedTests, programTests, suiteOf } from './suite.js'
import { checked, ratio, row } from './timing.js'

/** Runs a suite as ghul-test would, then twice on an empty machine: with an empty cache, and with what that run saved. */
async function coldAndWarm(machine: Machine, tests: Files[], failures: number, inputs: Record<string, boolean>) {
  const suite = suiteOf(tests)
  const baseline = await runBaseline(machine, suite, inputs['use-dotnet-build'])
  row(baseline.name, baseline)
  if (baseline.failed.length !== failures) throw new Error(`The baseline failed [${baseline.failed}], not ${failures}`)

  const cache = await startCache()
  const ratios = []
  for (const label of ['cold', 'warm']) {
    machine.forgetDownloads()
    const run = checked(label, await machine.run(suite, inputs, cache), baseline)
    const precompiled = run.action.report.toolchain.find(({ name }) => name === 'Precompiled')
    row(label, run, `set-up ${run.setUp.seconds.toFixed(1)} s; precompiled: ${precompiled?.value}`)
    ratios.push(`${label} ${ratio(baseline, run)}`)
  }
  await cache.close()
  console.log(`  The verdicts agree: ${tests.length - failures} pass and ${failures} fail.`)
  return ratios.join(' ')
}

export function benchSuite(machine: Machine, size: number): Promise<string> {
  console.log(`\nA mixed suite of ${size} tests`)
  return coldAndWarm(machine, mixedTests(size), Math.ceil(size / 100), {})
}

export async function benchMsbuild(machine: Machine, size: number): Promise<void> {
  console.log(`\n${size} MSBuild projects, built with the stand-in's targets file`)
  const projects = programTests(size).map((test) => ({ ...test, 'test.ghulproj': ghulProject() }))
  // A suite this small would not be precompiled unasked, and the warm run is to show what that gives.
  console.log(`  MSBuild: ${await coldAndWarm(machine, projects, 0, { 'use-dotnet-build': true, precompile: true })}`)
}
