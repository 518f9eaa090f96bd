import * as fs from 'node:fs'
import * as path from 'node:path'
import { Ajv } from 'ajv'
import parseCommand from 'string-argv'
import { describe, expect, it } from 'vitest'
import { reportSchemaText, SCHEMA } from '../../scripts/tables.js'
import { ghulTest, SUITE } from '../capture/support.js'
import { PROJECT } from '../support/cached-build.js'
import { runAction } from '../support/run-action.js'
import { runCli } from '../support/run-cli.js'
import { commit, scratch, writeFiles } from '../support/scratch.js'
import { CHANGED, SCRIPTED, SCRIPTED_ENV, scriptedRepository } from '../support/scripted.js'

const saying = (text: string) => expect.stringContaining(text)
const validate = new Ajv({ strictTuples: false }).compile(JSON.parse(fs.readFileSync(SCHEMA, 'utf8')))

function valid(json: string) {
  const report = JSON.parse(json)
  expect(validate(report) || validate.errors).toBe(true)
  return report
}

const reworded = (words: string) => ({ source: `warn ${words}`, 'warn.expected': 'test.ghul: 1,1..1,9: warn: old\n' })
const alike = Object.fromEntries([...'abcdefg'].map((name) => [name, CHANGED]))

describe.concurrent('--quiet', () => {
  it('prints each group once, with commands that rerun and accept it', async () => {
    const repository = scriptedRepository({ ...alike, passes: '', crashes: 'crash' })
    const { exitCode, stdout } = await ghulTest(repository, ['--quiet'])
    expect([exitCode, stdout.match(/\+new/g), stdout.match(/To rerun/g)?.length]).toEqual([1, ['+new'], 2])
    expect(stdout).not.toMatch(/passes|%|Selected/)
    expect(stdout).toMatch(
      /cannot be accepted: crashed[^]*and in 2 more files[^]*1\/9 tests passed\n❌ 8 tests failed ❌\n$/
    )
    const [, rerun, accept, id] = /To rerun: ghul-test (.*)\n {2}To accept: ghul-test (capture --accept (\w+).*)/.exec(
      stdout
    )!
    expect(stdout).toContain(`(${id})`)
    expect((await ghulTest(repository, parseCommand(rerun))).report.tests).toHaveLength(7)
    expect((await ghulTest(repository, parseCommand(accept))).exitCode).toBe(0)
  })

  it('accepts groups that share a file together', async () => {
    const repository = scriptedRepository({ a: { ...reworded('new'), source: 'warn new\nwarn quite another thing' } })
    const { stdout } = await ghulTest(repository, ['-q'])
    const commands = [...stdout.matchAll(/To accept: ghul-test (.*)/g)].map(([, words]) => parseCommand(words))
    expect(commands).toHaveLength(2)
    expect((await ghulTest(repository, commands[0])).exitCode).toBe(0)
  })
})

it.concurrent('--verbose prints each command on stderr, with secrets hidden', async () => {
  const secret = "hunter2'hunter2"
  const repository = scriptedRepository({ a: { source: '', 'run.args': `${secret}\n` } })
  const env = { ...SCRIPTED_ENV, GITHUB_TOKEN: secret }
  const { exitCode, stdout, stderr } = await runCli(repository, ['--verbose'], { env })
  expect(stderr).toMatch(/^\$ cd .*a'? && .*compiler\.mjs.*\n[^]*^\$ cd .*target\.mjs.*\*\*\*/m)
  expect([exitCode, stdout + stderr]).toEqual([0, expect.not.stringContaining('hunter2')])
})

describe.concurrent('--json', () => {
  it('prints report.json alone, for a run, a merge and a capture', async () => {
    const repository = scriptedRepository({ a: { ...CHANGED, source: 'print ##[error]x' }, b: 'crash', c: '' })
    const folder = scratch()
    const run = await ghulTest(repository, ['--json', '--report-dir', folder])
    expect([run.exitCode, run.stderr]).toEqual([1, saying('1/3 tests passed')])
    expect(run.stdout).not.toContain('##[')
    const report = valid(run.stdout)
    expect(report).toEqual(valid(fs.readFileSync(path.join(folder, 'report.json'), 'utf8')))
    expect(report.groups).toHaveLength(2)
    expect(valid((await ghulTest(repository, ['merge', folder, '--json'])).stdout).groups).toEqual(report.groups)

    const capture = {
      files: [{ path: `${SUITE}/a/run.expected`, action: 'update' }],
      refused: [{ test: `${SUITE}/b`, reason: saying('crashed') }]
    }
    const dry = await ghulTest(repository, ['capture', '--json', '--dry-run', '--from', folder])
    expect(valid(dry.stdout).capture).toEqual({ ...capture, written: false })
    expect(valid((await ghulTest(repository, ['capture', '--json'])).stdout).capture).toEqual({
      ...capture,
      written: true
    })
  })

  it.each([
    [['--compiler', 'no/such.dll'], 'does not exist'],
    [['--shard', 'x'], '--shard must be'],
    [['--no-such-flag'], 'unknown option'],
    [['--list'], 'does not go with --json'],
    [['capture', '--accept', 'abcdefabcdef'], 'No group'],
    [['merge'], 'missing required argument']
  ])('reports the error of %j', async (args, words) => {
    const { exitCode, stdout } = await ghulTest(scriptedRepository({ a: CHANGED }), [...args, '--json'])
    expect([exitCode, valid(stdout)]).toMatchObject([2, { fatal: true, problems: [saying(words)] }])
  })
})

describe('the published schema', () => {
  it('is as `npm run tables` makes it', async () =>
    expect(fs.readFileSync(SCHEMA, 'utf8')).toBe(await reportSchemaText()))

  it.each(['f764d30/reports/1', 'f764d30/reports/2', 'bdef455/reports/1', 'bdef455/reports/2'])('fits %s', (folder) => {
    const report = valid(fs.readFileSync(path.join(PROJECT, '__tests__/released', folder, 'report.json'), 'utf8'))
    expect(validate({ ...report, groups: [{ id: 1 }] })).toBe(false)
  })
})

it.concurrent("a job's log folds the passes, and has each group once", async () => {
  const { stdout } = await runAction(scriptedRepository({ a: CHANGED, b: CHANGED, c: '' }), { inputs: SCRIPTED })
  const log = stdout.replace(/^::(error|warning|notice).*/gm, '')
  expect([log.match(/\+new/g)?.length, log.match(/^::group::❌.*\([0-9a-f]{12}\)/gm)?.length]).toEqual([1, 1])
  expect(log.replace(/^::group::[^]*?^::endgroup::/gm, '')).not.toContain('pass:')
})

it.concurrent('a capture reads as a failure only if something is left failing', async () => {
  const repository = scriptedRepository({ a: 'print hi' })
  const first = await ghulTest(repository, ['capture'])
  expect([first.exitCode, first.stdout]).toEqual([0, expect.not.stringMatching(/❌|fail/)])
  expect(first.stdout).toMatch(/📝 changed: [^]*Captured 1 test\.\n$/)
  writeFiles(repository, { [`${SUITE}/a/test.ghul`]: 'crash' })
  expect((await ghulTest(repository, ['capture'])).stdout).toMatch(/❌ fail: [^]*❌ 1 tests failed ❌/)
})

it.concurrent('a .ghulproj that is not used is named, with the setting that would use it', async () => {
  const repository = scriptedRepository({ a: '' })
  writeFiles(repository, { [`${SUITE}/a/a.ghulproj`]: '<Project/>' })
  expect((await ghulTest(repository)).report.warnings).toEqual([
    expect.stringMatching(/a\.ghulproj is not used.*"msbuild"/)
  ])
  commit(repository)
  const { report, stdout } = await ghulTest(repository)
  expect([report.warnings, stdout]).toEqual([[], expect.stringMatching(/\.ghulproj: not used.*"msbuild"/)])
})
