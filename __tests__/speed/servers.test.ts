import * as path from 'node:path'
import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { sampleOf } from '../../src/run/shortcuts.js'
import { expectEnded } from '../run/processes.js'
import { scratch, writeFiles } from '../support/scratch.js'
import { scriptedRepository, scriptedTests } from '../support/scripted.js'
import { HOSTS, writeHosts } from '../support/targets.js'
import { repositoryWith } from '../targets/support.js'
import { library, notPassed, numbered, RECORDED, serve, startServed, warning } from './support.js'

const choice = (run: { report: { toolchain: { name: string }[] } }, name: string) =>
  run.report.toolchain.find((each) => each.name === name)

it('keeps one server to a worker, checks a sample cold, and leaves nothing behind', async () => {
  const run = await serve(
    numbered(24, () => library()),
    ['--processes', '2']
  )
  expect([run.exitCode, run.warnings, run.built('served').length, run.leftovers]).toEqual([0, '', 24, []])
  expect(run.servers.length).toBeLessThanOrEqual(2)
  expect(run.built('cold').length).toBeOneOf([2, 3])
  expect(choice(run, 'Served passes')).toMatchObject({ value: '24' })
  for (const pid of run.servers) await expectEnded(pid)
})

it('replaces a server after 250 builds, and checks the last build of each', async () => {
  const run = await serve(numbered(260, () => library()))
  const [first, second] = [run.built('served')[249], run.built('served')[259]]
  expect([run.exitCode, run.servers.length]).toEqual([0, 2])
  expect(run.built('cold')).toEqual(expect.arrayContaining([first, second]))
})

it('samples every stretch of a server’s life, and always its end', () => {
  const lives = fc.array(fc.boolean(), { minLength: 1, maxLength: 250, size: 'max' })
  const property = fc.property(lives, (preferred) => {
    const sample = sampleOf([...preferred.keys()], (index) => preferred[index])
    const gaps = sample.map((index, at) => index - (sample[at - 1] ?? -1))
    expect(sample.at(-1)).toBe(preferred.length - 1)
    expect(sample.length).toBeLessThanOrEqual(5)
    expect(Math.max(...gaps)).toBeLessThanOrEqual(8 * Math.sqrt(preferred.length))
  })
  fc.assert(property, { seed: 12 })
  expect(sampleOf([...Array(100).keys()], (index) => index === 40)).toEqual([32, 40, 99])
})

it.concurrent.for<[string, string[], object, string]>([
  ['the flag', ['--compiler-server', 'false'], {}, 'turned off by --compiler-server'],
  ['the variable', [], { GHUL_TEST_NO_FORK_SERVER: '1' }, 'turned off by GHUL_TEST_NO_FORK_SERVER'],
  ['an older compiler', [], { SCRIPTED_SERVES: undefined }, "the compiler's --help lists no --build-server"]
])('builds each test cold, once, for %s', async ([, args, env, reason]) => {
  const run = await serve({ a: library(), b: library() }, args, { ...env })
  expect([run.exitCode, run.built('cold'), run.servers]).toEqual([0, ['a', 'b'], []])
  expect(choice(run, 'Compiler server')).toMatchObject({ value: 'no', reason })
})

it('gives the text and the order of a cold build, and builds cold what needs its own folder', async () => {
  const program = { source: `${RECORDED}js console.log(fs.existsSync('run.expected'))` }
  const run = await serve({
    // An absolute path sorts before the driver's line, and a relative one after it.
    order: library('error 1,1..1,2 late\nbuild eprint error: early', {
      '-ā.ghul': 'error 1,1..1,2 odd',
      'err.expected': './-ā.ghul: 1,1..1,2: error: odd\nerror: early\ntest.ghul: 1,1..1,2: error: late\n',
      'fail.expected': ''
    }),
    program: { ...program, 'run.expected': 'true\n' },
    'relative-source': library('', { ghulflags: '--library ../program/test.ghul' }),
    'relative-output': library('', { ghulflags: '--library --wat listing' }),
    'response-file': library('', { ghulflags: '@flags', flags: '--type-check', 'fail.expected': '' }),
    'a space': library(),
    'writes-beside-itself': library('build write il.out nop', { 'il.expected': 'nop\n' })
  })
  expect([notPassed(run), run.warnings]).toEqual([{}, ''])
  expect(run.built('served').sort()).toEqual(['order', 'program', 'writes-beside-itself'])
  expect(run.built('cold')).toContain('writes-beside-itself')
})

it('confirms a failure with one cold build, and proposes what that gave', async () => {
  const run = await serve({ a: library('warn 1,1..1,2 new'), b: library('build exit 3'), c: library() })
  expect([run.verdicts, run.warnings]).toEqual([{ a: 'snapshot', b: 'crash', c: 'passed' }, ''])
  expect(run.built().filter((test) => test !== 'c')).toEqual(['a', 'a', 'b', 'b'])
  expect(run.report.tests.map((test) => test.proposal?.changes.length)).toEqual([1, undefined, undefined])
})

it('calls a program that fails once flaky, and does not blame the server', async () => {
  const run = await serve({ a: { source: `${RECORDED}once print x` }, b: library() })
  expect([run.verdicts.a, run.warnings]).toEqual(['flaky,snapshot', ''])
  expect(run.built().filter((test) => test === 'a').length).toBeLessThanOrEqual(4)
})

describe.concurrent('a server that', () => {
  it('forgets diagnostics with age passes nothing in the end', async () => {
    const forgetful = `build js if ((globalThis.age = (globalThis.age ?? 0) + 1) <= 1) console.error(${JSON.stringify(warning('w').trim())})`
    const run = await serve(numbered(8, (index) => library(index < 4 ? '' : forgetful)))
    expect(Object.keys(notPassed(run))).toEqual(['t04', 't05', 't06', 't07'])
    expect(run.warnings).toMatch(
      /passed \S+t07, which fails when built cold.*every served pass \(7\) was run again cold/
    )
    expect(new Set(run.built('cold')).size).toBe(8)
    expect([run.exitCode, run.stdout]).toEqual([1, expect.stringContaining('4/8 tests passed')])
    expect(choice(run, 'Served passes')).toBeUndefined()
  })

  it('leaks state is dropped at its first wrong answer, and its passes are run again', async () => {
    const leaks = `build js if (globalThis.leaked) console.error(${JSON.stringify(warning('stale').trim())})`
    const steps = ['cold warn 1,1..1,2 missed', 'build js globalThis.leaked = true']
    const run = await serve(numbered(6, (index) => library(steps[index] ?? leaks)))
    expect([notPassed(run), run.built('served')]).toEqual([{ t00: 'snapshot' }, ['t00', 't01', 't02']])
    expect(run.warnings).toMatch(/gave \S+t02 another result than a cold build/)
  })

  it('miscompiles a program is not believed', async () => {
    const run = await serve({ a: { source: `${RECORDED}served print wrong` }, b: library() })
    expect([run.exitCode, run.warnings]).toEqual([0, expect.stringContaining('another result than a cold build')])
  })

  it.for([
    ['dies', 'served build crash', 'died', 3],
    [
      'floods',
      "served build js for (;;) await new Promise((on) => process.stderr.write('x'.repeat(1e6), on))",
      'wrote without end',
      3
    ],
    ['throws', "served build js throw new Error('broken')", 'gave no clear answer', 3],
    ['hangs', 'served build hang', 'hung', 1]
  ] as const)('%s is given up early, and the tests pass cold', async ([, step, words, tries]) => {
    const run = await serve(
      numbered(5, () => library(step)),
      ['--timeout', words === 'hung' ? '6' : '60']
    )
    expect([run.exitCode, run.built('served').length, run.built('cold').length]).toEqual([0, tries, 5])
    expect([run.warnings, run.leftovers]).toEqual([expect.stringContaining(`A compiler server ${words} on`), []])
    for (const pid of run.servers) await expectEnded(pid)
  })

  it('quotes its own closing line does not put later answers out of step', async () => {
    const quoted = "build js console.error('*** succeeded ***\\n\\u0001build-done 0\\nmore')\nerror 1,1..1,2 no"
    const run = await serve(numbered(3, (index) => library(index === 0 ? quoted : '')))
    expect(Object.keys(notPassed(run))).toEqual(['t00'])
  })

  it.skipIf(isWindows)('is building when the run is cancelled is ended', async () => {
    const running = startServed(scriptedRepository({ a: library('build hang'), b: library('build hang') }))
    await vi.waitFor(() => expect(running.builds('served')).toHaveLength(1), 60_000)
    running.child.kill('SIGINT')
    const run = await running.finished
    expect([run.report.cancelled, run.built('cold'), run.leftovers]).toEqual([true, [], []])
    await expectEnded(run.servers[0])
  })
})

it.skipIf(isWindows)(
  'forks for wasm from the third build of a list of options, where the configuration asks',
  async () => {
    const tests = numbered(5, (index) => ({
      source: `${RECORDED}print hi`,
      'run.expected': index === 3 ? 'no\n' : 'hi\n'
    }))
    const compiler = { path: HOSTS.native, fork_server: true }
    const repository = repositoryWith({ build_targets: ['wasm'], compiler }, tests)
    writeHosts(repository)
    const run = await startServed(repository, [], { GHUL_TEST_COMPILER: undefined }).finished
    expect(notPassed(run)).toEqual({ 't03[wasm]': 'snapshot' })
    expect(run.warnings).not.toContain('server')
    expect(run.built('served')).toEqual(['t02', 't03', 't04'])
    // Each build is a process of its own.
    expect(run.servers).toHaveLength(3)
    expect(choice(run, 'Compiler server')).toMatchObject({ reason: expect.stringContaining('--fork-server') })
  }
)

it('builds cold with a command that works only in a test’s folder', async () => {
  const repository = scratch()
  writeFiles(repository, scriptedTests({ a: library(), b: library() }))
  const script = JSON.stringify(path.join(import.meta.dirname, '../support/scripted/compiler.mjs'))
  writeFiles(repository, {
    'wrapper.cjs': `require('fs').statSync('ghulflags'); import(require('url').pathToFileURL(${script}))`
  })
  const run = await startServed(repository, ['--compiler', `"${process.execPath}" wrapper.cjs`]).finished
  expect([run.exitCode, run.warnings, run.servers]).toEqual([0, '', []])
})
