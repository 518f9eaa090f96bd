// With GHUL_TEST_DIST naming bdef455's own dist/, the tests in this folder pass too, apart from later options.
import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { expectationsIn, ghulTest, SUITE } from '../capture/support.js'
import { PROJECT } from '../support/cached-build.js'
import { runAction } from '../support/run-action.js'
import { runCli, statuses } from '../support/run-cli.js'
import { git, scratch } from '../support/scratch.js'
import { CHANGED, SCRIPTED, scriptedRepository } from '../support/scripted.js'

const RELEASED = path.join(import.meta.dirname, 'bdef455')
const PASSES = { source: 'print hi', 'run.expected': 'hi\n' }

/** As the help of f764d30 spelled them, less the names of their values. */
const OPTIONS = `--version --help --tag= --not-tag= --shard= --failed --list --allow-empty --config= --use-dotnet-build
  --processes= --timeout= --report-dir= --compiler= --compiler-version= --runtime-dll= --references= --ildasm=
  --dotnet-version= --dotnet-feed= --precompile= --dry-run --review --force --from= --filter= --changed
  --unrelated-path= --commands= --watch --max-failures= --compiler-server=`.split(/\s+/)

it.each(['bdef455', 'f764d30'])(
  "action.yml keeps %s's inputs, defaults and outputs, and requires nothing new",
  (release) => {
    const [before, now] = [path.join(import.meta.dirname, release), PROJECT].map((folder) =>
      parse(fs.readFileSync(`${folder}/action.yml`, 'utf8'))
    )
    const defaultsOf = (inputs: Record<string, { default?: string }>) =>
      Object.fromEntries(Object.entries(inputs).map(([name, input]) => [name, input.default ?? '']))
    expect(defaultsOf(now.inputs)).toMatchObject(defaultsOf(before.inputs))
    expect(Object.values<{ required?: boolean }>(now.inputs).filter(({ required }) => required)).toEqual([])
    expect(Object.keys(now.outputs)).toEqual(expect.arrayContaining(Object.keys(before.outputs)))
    expect(now.runs).toMatchObject(before.runs)
  }
)

it.concurrent("the action keeps bdef455's `capture: files` and `fail-on-failure: false`", async () => {
  const repository = scriptedRepository({ b: CHANGED })
  const run = await runAction(repository, { inputs: { ...SCRIPTED, capture: 'files', 'fail-on-failure': false } })
  expect([run.exitCode, run.outputs.conclusion]).toEqual([0, 'failure'])
  expect(expectationsIn(repository)).toEqual({ 'b/run.expected': 'new\n' })
})

describe.concurrent("the command keeps bdef455's", () => {
  it('options', async () => {
    const { exitCode, stdout } = await runCli(scratch(), ['capture', '--help'])
    const options = [...stdout.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)( <)?/gm)].map(([, name, value]) =>
      value ? `${name}=` : name
    )
    expect([exitCode, options]).toEqual([0, expect.arrayContaining(OPTIONS)])
  })

  it('lines and exit statuses, from a failure to its capture', async () => {
    const repository = scriptedRepository({ a: PASSES, b: CHANGED })
    const red = await ghulTest(repository)
    expect(red.exitCode).toBe(1)
    for (const line of [`✅ pass: ${SUITE}/a`, `❌ fail: ${SUITE}/b: run.expected differs`])
      expect(red.stdout).toMatch(new RegExp(`^[ 5]0% ${line}$`, 'm'))
    expect(red.stdout).toMatch(/\n2 tests discovered\n2 tests enabled\n1\/2 tests passed\n❌ 1 tests failed ❌\n$/)
    expect((await ghulTest(repository, ['--failed', '--list'])).stdout).toBe(`${SUITE}/b\n`)
    const captured = await ghulTest(repository, ['capture', '--failed'])
    expect([captured.exitCode, captured.stdout]).toEqual([
      0,
      expect.stringContaining(`updated ${SUITE}/b/run.expected`)
    ])
    const green = await ghulTest(repository, [`${SUITE}/*`, `!${SUITE}/a`])
    expect([green.exitCode, green.stdout]).toEqual([
      0,
      expect.stringMatching(/1\/1 tests passed\n✅ all tests passed ✅\n$/)
    ])
  })

  it.each([
    [['nowhere'], 1],
    [['nowhere', '--allow-empty'], 0],
    [['--shard', '3/2'], 2],
    [['--compiler', 'missing.dll'], 2],
    [['create', `${SUITE}/fresh`], 0]
  ])('exit status for %j', async (args, status) => {
    expect((await ghulTest(scriptedRepository({ a: PASSES }), args)).exitCode).toBe(status)
  })
})

describe.concurrent('the report folders that bdef455 wrote for two shards', () => {
  const reports = path.join(RELEASED, 'reports')
  const checkout = () => scriptedRepository({ a: PASSES, b: CHANGED, c: 'warn unused' })
  const ACCEPTED = { 'b/run.expected': 'new\n', 'c/warn.expected': expect.stringContaining('unused') }

  it('merge into one verdict, and a patch that applies', async () => {
    const repository = checkout()
    const run = await ghulTest(repository, ['merge', reports])
    expect([run.exitCode, Object.values(statuses(run))]).toEqual([1, ['passed', 'failed', 'failed']])
    git(repository, 'apply', path.join(run.reportDir, 'expectations.patch'))
    expect(expectationsIn(repository)).toMatchObject(ACCEPTED)
  })

  it('are what a run writes today, but for new fields and times', async () => {
    const { report } = await ghulTest(checkout(), ['--shard', '1/2'])
    const { version, selection, shard, cancelled, problems, tests } = JSON.parse(
      fs.readFileSync(path.join(reports, '1/report.json'), 'utf8'),
      (key, value) => (key === 'durationMs' ? expect.any(Number) : key === 'options' ? expect.any(Array) : value)
    )
    expect(report).toMatchObject({ version, selection, shard, cancelled, problems, tests })
  })

  it('serve capture --from', async () => {
    const repository = checkout()
    for (const shard of ['1', '2']) await ghulTest(repository, ['capture', '--from', path.join(reports, shard)])
    expect(expectationsIn(repository)).toMatchObject(ACCEPTED)
  })
})
