import * as path from 'node:path'
import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { sampleOf } from '../../src/run/sample.js'
import { expectEnded } from '../run/processes.js'
import { scratch, writeFiles } from '../support/scratch.js'
import { scriptedRepository, scriptedTests } from '../support/scripted.js'
import { HOSTS, writeHosts } from '../support/targets.js'
import { repositoryWith } from '../targets/support.js'
import { library, notPassed, numbered, RECORDED, serve, startServed, warning } from './support.js'

/** A step that warns if the count of its builds in this process passes a test, such as `> 1`. */
const byAge = (test: string) =>
  `build js if ((globalThis.age = (globalThis.age ?? 0) + 1) ${test}) console.error(${JSON.stringify(warning('w').trim())})`
const FAILS = 'error 1,1..1,2 no'

const choice = (run: { report: { toolchain: { name: string }[] } }, name: string) =>
  run.report.toolchain.find((each) => each.name === name)

it('keeps one server to a worker, checks a sample cold, and leaves nothing behind', async () => {
  const run = await serve(
    numbered(24, () => library()),
    ['--processes', '2']
  )
  expect([run.exitCode, run.warnings, run.built('served').length, run.leftovers]).toEqual([0, '', 24, []])
  expect(run.servers.length).toBeLessThanOrEqual(2)
  expect(run.built('cold').length).toBe(run.servers.length)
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
    const sample = sampleOf(
      [...preferred.keys()],
      Math.ceil(Math.sqrt(preferred.length) / 4),
      (index) => preferred[index]
    )
    const gaps = sample.map((index, at) => index - (sample[at - 1] ?? -1))
    expect(sample.at(-1)).toBe(preferred.length - 1)
    expect(sample.length).toBeLessThanOrEqual(5)
    expect(Math.max(...gaps)).toBeLessThanOrEqual(8 * Math.sqrt(preferred.length))
  })
  fc.assert(property, { seed: 12 })
  expect(sampleOf([...Array(100).keys()], 3, (index) => index === 40)).toEqual([32, 40, 99])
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
  expect(choice(run, 'Cold builds')).toMatchObject({
    value: '7',
    reason:
      '3 for a relative path or a response file in the flags; 2 for checking a pass; 1 for a space or a quote in a path; 1 for writing into the working directory'
  })
})

it('serves flags whose values only look like paths, and builds cold an option that would last', async () => {
  const flags = [
    '--trace-inference',
    '--default-use Collections.LIST',
    '--assembly-info-string A.B=https://c/d.e',
    '--define ghulflags'
  ]
  const run = await serve(numbered(4, (index) => library('', { ghulflags: `--library ${flags[index]}` })))
  expect([run.exitCode, run.warnings, run.built('served')]).toEqual([0, '', ['t01', 't02', 't03']])
  expect(run.stdout).toContain('1 for an option that would affect a server’s later builds')
})

it('does not claim a server when no build can use one', async () => {
  const run = await serve(numbered(2, () => library('', { ghulflags: '--library --wat listing' })))
  expect([run.exitCode, run.servers, run.built('cold')]).toEqual([0, [], ['t00', 't01']])
  expect(run.stdout).toContain('Compiler server: no (every build is cold, for a relative path')
})

it('takes an unrecognized argument for a failed build, under test.json rules', async () => {
  const files = { 'test.json': '{ "flags": "stray" }', 'fail.expected': '' }
  const run = await serve({ a: { source: '', ...files }, b: { source: '', ...files } })
  expect([notPassed(run), run.warnings]).toEqual([{}, ''])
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
    const run = await serve(numbered(8, (index) => library(index < 4 ? '' : byAge('<= 1'))))
    expect(Object.keys(notPassed(run))).toEqual(['t04', 't05', 't06', 't07'])
    for (const test of ['t05', 't06', 't07'])
      expect(run.warnings).toMatch(
        new RegExp(`${test}: .* left state behind.*\nServed: passed\nCold: warn.expected differs\n.*warn: w`)
      )
    expect(new Set(run.built('cold')).size).toBe(8)
    expect([run.exitCode, run.stdout]).toEqual([1, expect.stringContaining('4/8 tests passed')])
    expect(choice(run, 'Served passes')).toBeUndefined()
  })

  it('leaks state is dropped at its first wrong answer, and its passes are run again', async () => {
    const leaks = `build js if (globalThis.leaked) console.error(${JSON.stringify(warning('stale').trim())})`
    const steps = ['cold warn 1,1..1,2 missed', 'build js globalThis.leaked = true']
    const run = await serve(numbered(6, (index) => library(steps[index] ?? leaks)))
    expect([notPassed(run), run.built('served')]).toEqual([{ t00: 'snapshot' }, ['t00', 't01', 't02', 't02', 't00']])
    expect(run.warnings).toMatch(/t02: .* left state behind[^]*Serving stopped[^]*t00: .* so did a fresh server/)
  })

  it('miscompiles one test builds that one cold, serves the rest, and checks more of them', async () => {
    const run = await serve(numbered(16, (index) => ({ source: RECORDED + (index === 0 ? 'served print wrong' : '') })))
    expect([run.exitCode, new Set(run.built('served')).size]).toEqual([0, 16])
    expect(run.report.warnings).toEqual([
      expect.stringMatching(
        /t00: .* so did a fresh server.*\nServed: run.expected differs\n\+wrong\n(.*\n)*Cold: passed$/
      )
    ])
    expect(choice(run, 'Served passes')).toMatchObject({
      value: '15',
      reason: 'on 1 server; a sample of 4 also passed cold'
    })
  })

  it('numbers across builds is blamed for what the program prints', async () => {
    const numbers = "build js fs.writeFileSync(folder + '/number', `${(globalThis.n = (globalThis.n ?? 0) + 1)}\\n`)"
    const run = await serve(numbered(3, () => ({ source: `${RECORDED}${numbers}\ncat number`, 'run.expected': '1\n' })))
    expect([notPassed(run), run.built('served')]).toEqual([{}, ['t00', 't01', 't01']])
    expect(run.warnings).toMatch(/t01: .* left state behind.*\nServed: run.expected differs\n-1\n\+2/)
    expect(run.built('cold')).toEqual(['t01', 't01', 't02', 't00'])
  })

  it.for([
    ['throws', "js throw new Error('rare')"],
    ['dies', "js fs.writeSync(2, 'rare'); process.exit(134)"]
  ])('%s now and then is kept, and each warning holds the crash', async ([, step]) => {
    const run = await serve(numbered(6, (index) => library(index % 2 ? '' : `served build ${step}`)))
    expect([run.exitCode, run.built('served').length]).toEqual([0, 6])
    expect(run.report.warnings).toEqual(
      ['t00', 't02', 't04'].map((test) => expect.stringMatching(new RegExp(`${test}: [^]*rare$`)))
    )
  })

  it('drops a warning is found out, though max-failures stops the run', async () => {
    const run = await serve(
      numbered(3, (index) => library(['', 'cold warn 1,1..1,2 w', FAILS][index])),
      ['--max-failures', '1']
    )
    expect(run.report.tests.map(({ status }) => status)).toEqual(['skipped', 'failed', 'failed'])
    expect(run.report.tests[0].skipReason).toContain('unconfirmed')
  })

  it('is sound has its passes confirmed after max-failures', async () => {
    const run = await serve(
      numbered(4, (index) => library(index === 2 ? FAILS : '')),
      ['--max-failures', '1']
    )
    expect(run.report.tests.map(({ status }) => status)).toEqual(['passed', 'passed', 'failed', 'skipped'])
    expect(choice(run, 'Served passes')).toMatchObject({ reason: 'on 1 server; a sample of 1 also passed cold' })
  })

  it.for([
    ['dies', 'served build crash', 'died', 3],
    [
      'floods',
      "served build js for (;;) await new Promise((on) => process.stderr.write('x'.repeat(1e6), on))",
      'wrote without end',
      3
    ],
    ['throws', "served build js throw new Error('broken')", 'crashed on a server', 3],
    ['hangs', 'served build hang', 'hung', 2]
  ] as const)('%s is given up early, and the tests pass cold', async ([, step, words, tries]) => {
    const run = await serve(
      numbered(5, () => library(step)),
      ['--timeout', words === 'hung' ? '6' : '60']
    )
    expect([run.exitCode, run.built('served').length, run.built('cold').length]).toEqual([0, tries, 5])
    expect([run.warnings, run.leftovers]).toEqual([
      expect.stringMatching(new RegExp(`t00: .*${words}[^]*Serving stopped`)),
      []
    ])
    for (const pid of run.servers) await expectEnded(pid)
  })

  it('quotes its own closing line does not put later answers out of step', async () => {
    const quoted = "build js console.error('*** succeeded ***\\n\\u0001build-done 0\\nmore')\nerror 1,1..1,2 no"
    const run = await serve(numbered(3, (index) => library(index === 0 ? quoted : '')))
    expect(Object.keys(notPassed(run))).toEqual(['t00'])
  })

  it.skipIf(isWindows)('is building when the run is cancelled is ended, and its passes are unconfirmed', async () => {
    const running = startServed(scriptedRepository(numbered(2, (index) => library(index === 0 ? '' : 'build hang'))))
    await vi.waitFor(() => expect(running.builds('served')).toHaveLength(2), 60_000)
    running.child.kill('SIGINT')
    const run = await running.finished
    expect([run.report.cancelled, run.built('cold'), run.leftovers]).toEqual([true, [], []])
    expect(run.report.tests[0]).toMatchObject({ status: 'skipped', skipReason: expect.stringContaining('unconfirmed') })
    expect(choice(run, 'Served passes')).toMatchObject({
      reason: 'on 1 server; 1 unconfirmed, as the run stopped early'
    })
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
