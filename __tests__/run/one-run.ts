import * as fs from 'node:fs'
import * as path from 'node:path'
import { beforeAll, expect, it } from 'vitest'
import type { TestResult } from '../../src/model/report.js'
import type { Variables } from '../support/launch.js'
import { runCli, type CliRun } from '../support/run-cli.js'
import type { Files } from '../support/scratch.js'
import { SCRIPTED_ENV, scriptedRepository, type ScriptedTests } from '../support/scripted.js'

interface Outcome extends TestResult {
  folder: string
  /** The names in the folder after the run, and those that the run added. */
  names: string[]
  added: string[]
  read(name: string): string
}

interface OneRunOptions {
  args?: string[]
  env?: Variables
  /** Files outside the tests' folders. */
  files?: Files
}

/** A test's files. A function is called only when the repository is made. */
type Source = ScriptedTests[string] | (() => Files)

/**
 * Declares many test folders, each with what should come of it, and runs them all in one start of the command.
 * A file that begins with `#!` is made executable.
 */
export function oneRun(options: OneRunOptions | (() => OneRunOptions) = {}) {
  const sources = new Map<string, Source>()
  const before = new Map<string, string[]>()
  const state = {} as { repository: string; run: CliRun }
  const folderOf = (name: string) => path.join(state.repository, 'integration-tests', name)

  beforeAll(async () => {
    const { args, env, files } = typeof options === 'function' ? options() : options
    const tests = [...sources].map(([name, source]) => [name, typeof source === 'function' ? source() : source])
    state.repository = scriptedRepository(Object.fromEntries(tests), files)
    for (const name of sources.keys()) before.set(name, prepare(folderOf(name)))
    state.run = await runCli(state.repository, args, { env: { ...SCRIPTED_ENV, ...env } })
  })

  const outcomeOf = (name: string): Outcome => {
    const result = state.run.report.tests.find((each) => each.path === `integration-tests/${name}`)
    if (!result) throw new Error(`The report has no ${name}:\n${state.run.log}`)
    const folder = folderOf(name)
    const names = fs.readdirSync(folder).sort()
    const added = names.filter((each) => !before.get(name)?.includes(each))
    return { ...result, folder, names, added, read: (file) => fs.readFileSync(path.join(folder, file), 'utf8') }
  }
  const test = (title: string, source: Source, check: (outcome: Outcome) => void | Promise<void>) => {
    const name = `case-${sources.size}`
    sources.set(name, source)
    it(title, () => check(outcomeOf(name)))
  }
  return {
    state,
    test,
    passes: (title: string, source: Source) =>
      test(title, source, ({ status, failures }) => expect({ status, failures }).toEqual(PASSED)),
    fails: (title: string, source: Source, ...failures: object[]) =>
      test(title, source, (outcome) => expect(outcome).toMatchObject({ status: 'failed', failures })),
    /** As `fails`, for a failure from which no expectation may be made. */
    failsForGood: (title: string, source: Source, ...failures: object[]) =>
      test(title, source, (outcome) => {
        expect(outcome).toMatchObject({ status: 'failed', failures })
        expect(outcome.proposal).toBeUndefined()
      })
  }
}

export const PASSED = { status: 'passed', failures: [] }

function prepare(folder: string): string[] {
  const names = fs.readdirSync(folder)
  for (const file of names.map((name) => path.join(folder, name))) {
    if (fs.statSync(file).isFile() && fs.readFileSync(file, 'latin1').startsWith('#!')) fs.chmodSync(file, 0o755)
  }
  return names
}

export const differs = (file: string, more: object = {}) => ({ kind: 'snapshot', file, ...more })
export const saying = (text: string) => expect.stringContaining(text)
export const including = (...items: unknown[]) => expect.arrayContaining(items)
