import * as fs from 'node:fs'
import { beforeAll, describe, expect, it } from 'vitest'
import { runAction, type ActionRun } from '../support/run-action.js'
import { runCli } from '../support/run-cli.js'
import { cloneOf, scratch, writeFiles } from '../support/scratch.js'
import { SCRIPTED } from '../support/scripted.js'
import { GHUL_LLVM } from '../support/targets.js'
import { HELLO, repositoryWith, run, settings, SUITE, verdicts } from './support.js'

describe('the action, on three targets', () => {
  // A library is not linked, so this needs no C compiler.
  const tests = {
    everywhere: { source: '\nwarn a new warning' },
    web: { source: 'if wasm warn only here' },
    fine: { source: '' }
  }
  let ran: ActionRun
  beforeAll(async () => {
    const repository = repositoryWith({ build_targets: ['dotnet', 'wasm', 'llvm'], library: true }, tests)
    ran = await runAction(repository, { inputs: SCRIPTED, env: { GHUL_LLVM } })
  })
  const marksOn = (name: string) => ran.annotations.filter(({ file }) => file?.startsWith(`${SUITE}/${name}/`))

  it('counts each variant', () => expect(ran.outputs).toMatchObject({ total: '9', passed: '5', failed: '4' }))
  it('makes one annotation of one change, on the real source', () => {
    expect(marksOn('everywhere')).toMatchObject([{ file: `${SUITE}/everywhere/test.ghul`, line: 2 }])
  })
  it('says what fails only on wasm', () => {
    expect(marksOn('web').map(({ title, message }) => `${title} ${message}`)).toEqual([
      expect.stringContaining('fails only on wasm')
    ])
    expect(ran.summary).toContain('fails only on wasm')
    expect(JSON.stringify(marksOn('everywhere'))).not.toContain('only on')
  })
  it("shows the targets in the summary's table, and never a copy", () => {
    const table = ran.summary
      .split('\n')
      .filter((line) => line.startsWith('|'))
      .join('\n')
    for (const target of ['dotnet', 'wasm', 'llvm']) expect(table).toContain(target)
    expect(ran.summary + JSON.stringify(ran.annotations)).not.toContain('.targets')
  })
  it('gives each variant a case of its own in JUnit', () => {
    const cases = [
      ...fs.readFileSync(ran.outputs.junit, 'utf8').matchAll(/<testcase name="([^"]*\/web[^"]*)"[^>]*?(\/?)>/g)
    ]
    expect(cases.map(([, name, isEmpty]) => [name, isEmpty ? 'passed' : 'failed']).sort()).toEqual([
      [`${SUITE}/web[dotnet]`, 'passed'],
      [`${SUITE}/web[llvm]`, 'passed'],
      [`${SUITE}/web[wasm]`, 'failed']
    ])
  })
})

describe('shards', () => {
  const tests = {
    a: { source: '' },
    b: { source: 'if wasm warn w' },
    c: { source: '', ...settings({ build_targets: ['wasm'] }) }
  }
  const shards: Awaited<ReturnType<typeof run>>[] = []
  beforeAll(async () => {
    const repository = repositoryWith({ build_targets: ['dotnet', 'wasm'], library: true }, tests)
    for (const shard of ['1/2', '2/2']) shards.push(await run(cloneOf(repository), ['--shard', shard]))
  })
  const merge = (...folders: string[]) => runCli(scratch(), ['merge', ...folders])

  it("keep a test's variants together, in one position", () => {
    expect(shards.map((shard) => Object.keys(verdicts(shard)))).toEqual([
      ['a[dotnet]', 'a[wasm]', 'c[wasm]'],
      ['b[dotnet]', 'b[wasm]']
    ])
  })
  it('merge into one verdict with every variant', async () => {
    const merged = await merge(...shards.map(({ reportDir }) => reportDir))
    expect([merged.exitCode, merged.report.problems]).toEqual([1, []])
    expect(verdicts(merged)).toEqual({ ...verdicts(shards[0]), ...verdicts(shards[1]) })
  })
  it('do not merge to green when the variant that failed is lost', async () => {
    const report = { ...shards[1].report, tests: shards[1].report.tests.filter(({ target }) => target !== 'wasm') }
    const merged = await merge(shards[0].reportDir, scratch({ 'report.json': JSON.stringify(report) }))
    expect(merged.exitCode).not.toBe(0)
  })
})

it('--failed runs again the variant that failed, until it passes', async () => {
  const repository = repositoryWith(
    { build_targets: ['wasm', 'dotnet'], processes: 1 },
    { a: HELLO, b: { ...HELLO, 'run.wasm.expected': 'no\n' } }
  )
  await run(repository)
  const again = verdicts(await run(repository, ['--failed']))
  expect([again['b[wasm]'], Object.keys(again).filter((name) => name.startsWith('a'))]).toEqual(['snapshot', []])

  writeFiles(repository, { [`${SUITE}/b/run.wasm.expected`]: 'hi\n' })
  expect(verdicts(await run(repository, ['--failed']))['b[wasm]']).toBe('passed')
  expect((await run(repository, ['--failed', '--list'])).stdout).not.toContain(`${SUITE}/b`)
})
