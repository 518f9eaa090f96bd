import * as fs from 'node:fs'
import * as path from 'node:path'
import { beforeAll, expect, it } from 'vitest'
import type { TestResult } from '../../src/model/report.js'
import { nameOf } from '../../src/model/target.js'
import type { Reported, Variables } from '../support/launch.js'
import { runCli, type CliRun } from '../support/run-cli.js'
import { scratch, scratchRepository, under, type Files } from '../support/scratch.js'
import { SCRIPTED_ENV } from '../support/scripted.js'
import { GHUL_LLVM, runtimeCheckout, WITH_RUNTIME } from '../support/targets.js'

export const SUITE = 'integration-tests'
export const ENV = { ...SCRIPTED_ENV, GHUL_LLVM }

/** Ends the title of what is skipped where the stand-in ghul-llvm cannot work. */
export const NEEDS_CC = '(needs a C compiler)'

export const HELLO = { source: 'print hi', 'run.expected': 'hi\n' }

/** A step that saves how the compiler was started, for `startOf`. */
export const RECORD = `build js fs.writeFileSync(folder + '/start.json', JSON.stringify({ args, cwd: process.cwd(), names: fs.readdirSync('.', { recursive: true }).sort() }))`

export function startOf(folder: string): { args: string[]; cwd: string; names: string[] } {
  return JSON.parse(fs.readFileSync(path.join(folder, 'start.json'), 'utf8'))
}

export const settings = (keys: object): Files => ({ 'test.json': JSON.stringify(keys) })

export function configured(keys: object): Files {
  return { 'ghul-test.json': JSON.stringify({ default: 'ci', configurations: { ci: keys } }) }
}

/** Tests under a configuration that has the runtime's checkout. A `source` is a test.ghul, with a test.json. */
export function repositoryWith(keys: object, tests: Record<string, Files>, files: Files = {}): string {
  const folders = Object.entries(tests).map(([name, { source, ...own }]) =>
    under(`${SUITE}/${name}`, source === undefined ? own : { 'test.json': '{}', 'test.ghul': source, ...own })
  )
  const all = Object.assign({}, ...folders)
  return scratchRepository({
    ...configured({ targets: WITH_RUNTIME, ...keys }),
    ...runtimeCheckout(),
    ...all,
    ...files
  })
}

export function run(repository: string, args: string[] = [], env: Variables = {}): Promise<CliRun> {
  return runCli(repository, args, { env: { ...ENV, ...env } })
}

/** `passed`, `skipped`, or the kinds of its failures. */
export const verdictOf = ({ status, failures }: TestResult) => failures.map(({ kind }) => kind).join() || status

/** Each result's verdict, by the name that people see, less the suite's folder. */
export function verdicts({ report }: Reported): Record<string, string> {
  return Object.fromEntries(report.tests.map((test) => [nameOf(test).slice(SUITE.length + 1), verdictOf(test)]))
}

/** The log of a run that must stop in set-up. */
export async function refusal(running: Promise<CliRun>): Promise<string> {
  const { exitCode, log } = await running
  expect(exitCode, log).toBe(2)
  expect(log).not.toMatch(/\n\s+at |tests passed/)
  return log
}

/** A folder with one shell script. */
export function folderWithScript(name: string, text: string): string {
  const folder = scratch({ [name]: `#!/bin/sh\n${text}\n` })
  fs.chmodSync(path.join(folder, name), 0o755)
  return folder
}

interface Outcome {
  folder: string
  /** Where a compiler build's variant ran. */
  copy(target: string): string
  results: TestResult[]
}

/** Verdicts by target. `own` is that of a test with no variants. */
type Verdicts = Partial<Record<'dotnet' | 'wasm' | 'llvm' | 'own', string>>

/** Declares many tests, each with the verdicts that it should get, and runs them in one start of the command. */
export function suiteUnder(keys: object, files: Files = {}, prepare?: (repository: string) => Variables | void) {
  const tests: Record<string, Files> = {}
  const state = {} as { repository: string; run: CliRun }
  beforeAll(async () => {
    state.repository = repositoryWith(keys, tests, files)
    state.run = await run(state.repository, [], prepare?.(state.repository) ?? {})
  })
  const test = (title: string, source: Files, expected: Verdicts, check?: (outcome: Outcome) => void) => {
    const name = `case-${Object.keys(tests).length}`
    tests[name] = source
    it(title, () => {
      const results = state.run.report.tests.filter((each) => each.path === `${SUITE}/${name}`)
      const found = Object.fromEntries(results.map((each) => [each.target ?? 'own', verdictOf(each)]))
      expect(found, JSON.stringify(results, null, 1)).toEqual(expected)
      const folder = path.join(state.repository, SUITE, name)
      check?.({ folder, results, copy: (target) => path.join(folder, '.targets', target, name) })
    })
  }
  return { state, test }
}
