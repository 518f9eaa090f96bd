// bdef455/workflows holds the examples of that release's manual, which people have copied.
import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it, type TestContext } from 'vitest'
import { parse } from 'yaml'
import { expectationsIn } from '../capture/support.js'
import { git } from '../support/scratch.js'
import { CHANGED, SCRIPTED_ENV, scriptedRepository, type ScriptedTests } from '../support/scripted.js'
import { buildStandIn } from '../support/stand-in.js'
import { playerOf } from './player.js'

const PASSES = { source: 'print hi', 'run.expected': 'hi\n' }
const EXPECTATION = 'integration-tests/b/run.expected'

const released = (file: string) => fs.readFileSync(path.join(import.meta.dirname, 'bdef455', file), 'utf8')

async function scripted(context: TestContext, workflow: string, tests: ScriptedTests) {
  const source = scriptedRepository(tests)
  return { source, ...(await playerOf(context, released(`workflows/${workflow}.yml`), source, { env: SCRIPTED_ENV })) }
}

describe.concurrent("bdef455's workflow", () => {
  it.for(['readme', 'migrating'])('from its %s passes, and sets every output', async (name, context) => {
    const { play } = await scripted(context, name, { a: PASSES, off: { source: '', disabled: '' } })
    const [{ exitCode, outputs, annotations }] = await play('test')
    expect([exitCode, annotations]).toEqual([0, []])
    expect(Object.keys(outputs)).toEqual(expect.arrayContaining(Object.keys(parse(released('action.yml')).outputs)))
    expect(outputs).toMatchObject({ total: '2', enabled: '1', passed: '1', failed: '0', skipped: '1' })
    expect(outputs).toMatchObject({ conclusion: 'success', patch: '', 'pull-request-number': '' })
    expect(fs.readFileSync(outputs.junit, 'utf8')).toContain('name="integration-tests/a"')
  })

  it('with checks: write makes a check run', async (context) => {
    const warnings = Array.from({ length: 11 }, (_, index) => `warn number ${index}`).join('\n')
    const { play, github } = await scripted(context, 'check-run', { a: warnings })
    expect((await play('test'))[0].exitCode).toBe(1)
    expect(github.checkRuns).toMatchObject([{ name: 'ghūl tests', conclusion: 'failure', annotations: { length: 11 } }])
  })

  it('for a patch uploads one that applies', async (context) => {
    const { play, artifacts, source, writes } = await scripted(context, 'patch', { b: CHANGED })
    const [{ exitCode, outputs, annotations }] = await play('tests')
    expect([exitCode, outputs.conclusion, writes()]).toEqual([1, 'failure', []])
    expect(annotations).toMatchObject([{ level: 'error', file: EXPECTATION }])
    git(source, 'apply', path.join(artifacts.expectations, 'expectations.patch'))
    expect(expectationsIn(source)).toEqual({ 'b/run.expected': 'new\n' })
  })

  it('for a pull request opens one', async (context) => {
    const { play, github, show } = await scripted(context, 'pull-request', { b: CHANGED })
    const [{ exitCode, outputs }] = await play('tests')
    expect([exitCode, show(EXPECTATION)]).toEqual([1, 'new'])
    expect(github.pulls).toMatchObject([{ state: 'open', base: 'feature' }])
    expect(outputs).toMatchObject({ 'pull-request-number': '1', 'pull-request-url': expect.stringMatching(/pull\/1$/) })
  })

  it('for shards gives one verdict, and misses a shard that is lost', async (context) => {
    const { play, artifacts } = await scripted(context, 'shards', { a: PASSES, b: PASSES })
    expect((await play('shard')).map((run) => run.exitCode)).toEqual([0, 0, 0, 0])
    const [whole] = await play('tests')
    expect([whole.exitCode, whole.outputs.passed, whole.annotations]).toEqual([0, '2', []])
    delete artifacts['report-4']
    expect((await play('tests'))[0].exitCode).toBe(1)
  })

  // The stand-in's publish folder takes the place of the job that builds the compiler.
  it('for a fresh compiler tests it in shards, and captures from their merge', async (context) => {
    const source = scriptedRepository({
      b: { source: 'entry() is\n    IO.Std.write_line("new");\nsi\n', 'run.expected': 'old\n' }
    })
    const { play, artifacts, show } = await playerOf(context, released('workflows/fresh-compiler.yml'), source, {
      artifacts: { compiler: buildStandIn().publish }
    })
    expect((await play('shard')).map((run) => run.exitCode)).toEqual([1, 0, 0, 0])
    const [{ exitCode, outputs }] = await play('tests')
    expect([exitCode, outputs['pull-request-number'], show(EXPECTATION)]).toEqual([1, '1', 'new'])
    expect(fs.readdirSync(artifacts['merged-report'])).toEqual(
      expect.arrayContaining(['expectations.patch', 'junit.xml', 'report.json', 'snapshot-content', 'summary.md'])
    )
  })
})
