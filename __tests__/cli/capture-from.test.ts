import * as fs from 'node:fs'
import * as path from 'node:path'
import { buffer } from 'node:stream/consumers'
import { beforeAll, describe, expect, it } from 'vitest'
import { ZipFile } from 'yazl'
import { expectationsIn, refusalsIn, reportWanting, SUITE } from '../capture/support.js'
import { saying } from '../run/one-run.js'
import { runCli } from '../support/run-cli.js'
import { cloneOf, scratch, snapshot, writeFiles } from '../support/scratch.js'
import { CHANGED, png, scriptedRepository } from '../support/scripted.js'
import { repositoryWith, run, settings } from '../targets/support.js'

const NO_TOOLS = { GHUL_TEST_COMPILER: 'missing-compiler', GHUL_RUNTIME_DLL: 'missing.dll' }
const captureFrom = (folder: string, report: string, args: string[] = [], input?: string) =>
  runCli(folder, ['capture', '--from', report, ...args], { env: NO_TOOLS, input, report: false })

async function zipOf(folder: string, prefix = ''): Promise<string> {
  const zip = new ZipFile()
  for (const name of Object.keys(snapshot(folder))) zip.addFile(path.join(folder, name), prefix + name)
  zip.end()
  return path.join(scratch({ 'report.zip': await buffer(zip.outputStream) }), 'report.zip')
}

describe.concurrent('capture --from the report of a real run', () => {
  let origin: string
  let report: string
  let before: Record<string, string>
  beforeAll(async () => {
    const both = settings({ build_targets: ['dotnet', 'wasm'] })
    origin = repositoryWith(
      {},
      {
        a: CHANGED,
        b: { source: 'warn w\nprint same', 'run.expected': 'same\n' },
        crashes: { ...CHANGED, source: 'build exit 9' },
        split: { ...both, source: 'if dotnet print d\nif wasm print w', 'run.expected': 'old\n' }
      }
    )
    before = expectationsIn(origin)
    report = (await run(origin)).reportDir
  })

  it('takes a zip, with no compiler, and leaves only what could not be accepted failing', async () => {
    const clone = cloneOf(origin)
    const { exitCode, stdout } = await captureFrom(clone, await zipOf(report, 'artifact/'))
    expect([exitCode, refusalsIn(stdout)]).toEqual([1, { crashes: saying('crashed') }])
    const failing = (await run(clone)).report.tests.filter((test) => test.status !== 'passed')
    expect(failing.map((test) => test.path)).toEqual([`${SUITE}/crashes`])
  })

  it('takes only what is named, one target after another, and then has nothing to do', async () => {
    const clone = cloneOf(origin)
    expect(await captureFrom(clone, report, ['split[wasm]', `${SUITE}/a/test.ghul`])).toMatchObject({
      exitCode: 0,
      stdout: saying('left as they are: 3 failed tests')
    })
    const first = { ...before, 'a/run.expected': 'new\n', 'split/run.wasm.expected': 'w\n' }
    expect(expectationsIn(clone)).toEqual(first)

    const inside = path.join(clone, SUITE, 'split')
    expect((await captureFrom(inside, path.join(report, 'report.json'))).exitCode).toBe(0)
    expect(expectationsIn(clone)).toEqual({ ...first, 'split/run.dotnet.expected': 'd\n' })
    expect(await captureFrom(clone, report, ['--filter', 'split'])).toMatchObject({
      exitCode: 0,
      stdout: saying('split is up to date')
    })
  })

  it('refuses a test any of whose expectations has changed, but not for the line endings of a checkout', async () => {
    const clone = cloneOf(origin)
    const edits = { 'b/run.expected': 'mine\n', 'split/run.wasm.expected': 'mine\n' }
    writeFiles(path.join(clone, SUITE), { ...edits, 'a/run.expected': 'old\r\n' })
    const { stdout } = await captureFrom(clone, report, ['a', 'b', 'split', '--force'])
    expect(refusalsIn(stdout)).toEqual({
      b: 'run.expected has changed since the report was made',
      split: 'run.wasm.expected has changed since the report was made'
    })
    expect(expectationsIn(clone)).toEqual({ ...before, ...edits, 'a/run.expected': 'new\n' })
  })

  it('reviews, and writes nothing in a dry run or for a name that the report lacks', async () => {
    const clone = cloneOf(origin)
    writeFiles(clone, { [`${SUITE}/later/test.json`]: '{}' })
    expect((await captureFrom(clone, report, ['--dry-run'])).stdout).toContain(`would update ${SUITE}/a/run.expected`)
    expect(await captureFrom(clone, report, ['a', 'later', 'splt'])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringMatching(/no result for '\S+later'[^]*Did you mean \S+split\? Nothing is written/)
    })
    expect(expectationsIn(clone)).toEqual(before)
    await captureFrom(clone, report, ['--review', 'a', 'b'], 'n\ny\n')
    expect(expectationsIn(clone)).toEqual({ ...before, 'b/warn.expected': saying('warn: w') })
  })
})

describe.concurrent('capture --from a report that cannot be trusted', () => {
  it('writes only the expectations of tests here, and loses nothing of anyone', async () => {
    const names = ['source', 'blocked', 'image', 'linked', 'lacking', 'claims', 'sound']
    const repository = scriptedRepository(Object.fromEntries(names.map((name) => [name, CHANGED])), {
      [`${SUITE}/image/logo.png`]: png('ff0000'),
      [`${SUITE}/plain/notes.txt`]: 'no test'
    })
    const wanted = {
      source: { 'test.ghul': 'x' },
      blocked: { 'run.expected': 'x' },
      image: { 'logo.png.expected': png('00ff00') },
      linked: { 'run.expected': 'x' },
      lacking: { 'run.expected': 'never stored' },
      claims: { 'fail.expected': '' },
      plain: { 'run.expected': 'x' },
      sound: { 'run.expected': '\x1b[2Jnew\n' }
    }
    const byPath = Object.fromEntries(Object.entries(wanted).map(([name, files]) => [`${SUITE}/${name}`, files]))
    const report = reportWanting(repository, byPath, ({ tests }) => {
      const proposalOf = (name: string) => tests.find((test) => test.path.endsWith(name))?.proposal ?? {}
      Object.assign(proposalOf('blocked'), { obstacle: 'it holds a secret' })
      Object.assign(proposalOf('claims'), { age: 'new' })
      const lacking = { file: 'run.expected', before: null, after: '0'.repeat(64), executable: false }
      Object.assign(proposalOf('lacking'), { changes: [lacking] })
    })
    fs.renameSync(path.join(repository, SUITE, 'linked'), path.join(repository, 'elsewhere'))
    fs.symlinkSync(path.join(repository, 'elsewhere'), path.join(repository, SUITE, 'linked'), 'junction')
    const before = snapshot(repository)

    const { exitCode, stdout } = await captureFrom(repository, report, ['--force'])
    expect(refusalsIn(stdout)).toEqual({
      source: 'test.ghul is not an expectation',
      blocked: 'it holds a secret',
      image: saying('the next run would remove it'),
      linked: saying('through a link'),
      lacking: saying('holds no new expectation'),
      claims: saying('run.expected has changed'),
      plain: saying('not a test folder')
    })
    expect(snapshot(repository)).toEqual({ ...before, [`${SUITE}/sound/run.expected`]: '\x1b[2Jnew\n' })
    expect([exitCode, stdout.includes('\x1b')]).toEqual([1, false])
  })

  it('says what is wrong with anything else, and leaves it as it is', async () => {
    const repository = scriptedRepository({ a: CHANGED }, { 'not.zip': 'text', 'report.html': '' })
    const report = reportWanting(repository, { [`${SUITE}/a`]: { 'run.expected': 'new\n' } })
    const outside = reportWanting(repository, { '../a': { 'run.expected': 'new\n' } })
    const before = [snapshot(repository), snapshot(report)]
    const refusals: [string, string[], string][] = [
      ['missing', [], 'missing does not exist'],
      ['not.zip', [], 'not.zip cannot be unpacked'],
      ['report.html', [], 'Name the whole report folder'],
      [SUITE, [], 'No valid report.json'],
      [outside, [], 'inside the repository'],
      [report, ['--report-dir', report], 'is the report to read'],
      [report, ['--tag', 'smoke'], '--tag does not go with --from']
    ]
    for (const [from, args, words] of refusals)
      expect(await captureFrom(repository, from, args)).toMatchObject({ exitCode: 2, stderr: saying(words) })
    expect([snapshot(repository), snapshot(report)]).toEqual(before)
  })
})

it('takes the reports of all shards from the folder that holds them, or one alone', async () => {
  const repository = scriptedRepository({ a: CHANGED, b: CHANGED })
  const [one, all, downloads] = [cloneOf(repository), cloneOf(repository), scratch()]
  for (const index of [1, 2]) await run(repository, ['--shard', `${index}/2`, '--report-dir', `${downloads}/${index}`])
  expect((await captureFrom(one, `${downloads}/2`)).exitCode).toBe(0)
  expect((await captureFrom(all, downloads)).exitCode).toBe(0)
  expect([one, all].map((clone) => Object.values(expectationsIn(clone)).join(''))).toEqual(['old\nnew\n', 'new\nnew\n'])
})
