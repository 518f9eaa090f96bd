import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { saying } from '../run/one-run.js'
import { expectEnded, START_CHILD } from '../run/processes.js'
import type { Variables } from '../support/launch.js'
import { runCli, startCli, statuses } from '../support/run-cli.js'
import { scratch, snapshot, writeFiles } from '../support/scratch.js'
import { SCRIPTED, SCRIPTED_COMPILER, SCRIPTED_ENV, scriptedRepository, scriptedTests } from '../support/scripted.js'

const TESTS = {
  a: { source: '', tags: 'smoke slow' },
  b: { source: 'print new', tags: 'smoke' },
  c: { source: '', 'test.json': '{"weight": 3}' },
  d: { source: '', disabled: '' }
}

const run = (args: string[], env: Variables = {}, cwd = scriptedRepository(TESTS)) =>
  runCli(cwd, args, { env: { ...SCRIPTED_ENV, ...env } })

describe.concurrent('a run', () => {
  it("prints ghul-test's lines and exits with 1, and --failed repeats only the failures", async () => {
    const repository = scriptedRepository(TESTS)
    const first = await run([], { TEST_PROCESSES: '3' }, repository)
    expect([first.exitCode, first.stderr]).toEqual([1, ''])
    expect(first.stdout).toContain('using 3 processes to run tests\n 0%    skip: integration-tests/d\n')
    expect(first.stdout).toMatch(/^\d\d% ✅ pass: integration-tests\/a$/m)
    expect(first.stdout).toMatch(/^\d\d% ❌ fail: integration-tests\/b: run.expected differs$/m)
    expect(first.stdout).toMatch(/\n4 tests discovered\n3 tests enabled\n2\/3 tests passed\n❌ 1 tests failed ❌\n$/)
    expect(first.stdout).not.toContain('\x1b')

    writeFiles(repository, { 'integration-tests/b/run.expected': 'new\n' })
    const second = await run(['--failed'], {}, repository)
    expect([second.exitCode, statuses(second)]).toEqual([0, { 'integration-tests/b': 'passed' }])
    expect(second.stdout).toMatch(/\n✅ all tests passed ✅\n$/)

    expect(await run(['--failed'], {}, repository)).toMatchObject({
      exitCode: 1,
      stdout: saying('selected by --failed')
    })
  })

  it('counts a shard, and takes a flag over its variable', async () => {
    const { stdout } = await run(['--shard', '1/2', '--processes', '1'], { TEST_PROCESSES: '3' })
    expect(stdout).toMatch(
      /using 1 processes[^]*pass: integration-tests\/c\n[^]*1 of 4 tests discovered for shard 1 of 2/
    )
  })

  it('runs as many tests at once as there are processes', async () => {
    const meet = (other: string) =>
      `write here x\njs while (!fs.existsSync('../${other}/here')) await new Promise((done) => setTimeout(done, 20))`
    const repository = scriptedRepository({ a: meet('b'), b: meet('a') })
    expect((await run(['--processes', '2', '--timeout', '60'], {}, repository)).stdout).toContain('2/2 tests passed')
  })

  it("works in a test's own folder with no repository, and leaves no temporary file", async () => {
    const [folder, temporary] = [path.join(scratch(scriptedTests(TESTS)), 'integration-tests/a'), scratch()]
    const env = { ...SCRIPTED_ENV, TMPDIR: temporary, TEMP: temporary }
    expect(await runCli(folder, ['.'], { env, report: false })).toMatchObject({
      exitCode: 0,
      stdout: saying('pass: .\n')
    })
    expect(fs.readdirSync(temporary).filter((name) => name.startsWith('ghul-test'))).toEqual([])
  })

  // Windows allows neither name.
  it.skipIf(isWindows)('takes a folder by its name, where no glob could', async () => {
    const names = ['back\\slash', 'space ']
    const repository = scriptedRepository(Object.fromEntries(names.map((name) => [name, ''])))
    const { stdout } = await run(
      names.map((name) => `integration-tests/${name}`),
      {},
      repository
    )
    expect(stdout).toContain('2/2 tests passed')
  })

  it('starts a compiler dll with HOST, and reports it by a path that holds in any checkout', async () => {
    const repository = scriptedRepository({ a: `build js fs.writeFileSync('first', args[0])` }, { 'lib/ghul.dll': '' })
    const { exitCode, report } = await run(
      ['--compiler', path.join(repository, 'lib/ghul.dll')],
      { HOST: SCRIPTED.compiler },
      repository
    )
    expect(report.selection.options).toEqual(['--compiler', 'lib/ghul.dll', '--ildasm', SCRIPTED.ildasm])
    expect([exitCode, snapshot(repository)['integration-tests/a/first']]).toEqual([
      0,
      path.join(repository, 'lib/ghul.dll')
    ])
  })

  // Windows has no signals to send.
  it.skipIf(isWindows)('ends its children on Ctrl-C, and exits with 1', async () => {
    const repository = scriptedRepository({ a: `${START_CHILD}\nhang` })
    const { child, waitFor, finished } = startCli(repository, [], { env: SCRIPTED_ENV })
    const pid = () => snapshot(repository)['integration-tests/a/child.pid'] ?? ''
    await waitFor(() => pid() !== '')
    child.kill('SIGINT')
    expect(await finished).toMatchObject({ exitCode: 1, stdout: saying('❌ cancelled ❌') })
    await expectEnded(pid())
  })
})

describe.concurrent('ghul-test.json', () => {
  const configurations = {
    base: {
      compiler: { command: `"${process.execPath}" "${SCRIPTED_COMPILER}"` },
      runtime: { path: 'lib/a.dll' },
      processes: 3
    },
    checks: { extends: 'base', check_only: true, flags: '--strict' },
    projects: { extends: 'base', build: 'ghul-cli' }
  }
  const source = `build js fs.writeFileSync('flags', args.slice(2, 4).join(' '))\njs console.log(fs.readFileSync('ghul-runtime.dll', 'utf8'))`
  const configured = async (args: string[]) => {
    const repository = scriptedRepository(
      { a: { source, 'test.json': '{}', 'run.expected': 'runtime\n' } },
      { 'ghul-test.json': JSON.stringify({ default: 'base', configurations }), 'lib/a.dll': 'runtime' }
    )
    const ran = await run(['a', ...args], { GHUL_TEST_COMPILER: undefined }, path.join(repository, 'integration-tests'))
    return { ran, flags: snapshot(repository)['integration-tests/a/flags'] }
  }

  it('gives the compiler, runtime and processes, from a folder above', async () => {
    expect((await configured([])).ran.stdout).toMatch(/configuration 'base'[^]*using 3 processes[^]*1\/1 tests passed/)
  })

  it("gives a named configuration's flags to every test", async () => {
    const { ran, flags } = await configured(['--config', 'checks'])
    expect([flags, ran.report.tests[0]?.failures[0]?.kind]).toEqual(['--type-check --strict', 'build-failed'])
    expect(ran.stdout + fs.readFileSync(path.join(ran.reportDir, 'summary.md'))).toContain('--config checks')
  })

  it('refuses a ghul-cli build that inherits a compiler', async () => {
    const { ran } = await configured(['--config', 'projects'])
    expect(ran).toMatchObject({ exitCode: 2, stderr: saying('Remove `compiler`') })
  })
})

describe.concurrent('--list', () => {
  it.each([
    [[], 'a b c d', ''],
    [['--tag', 'smoke', '--tag', 'other', '--not-tag', 'slow'], 'b', 'ghul-test: 3 tests filtered out by tag\n'],
    [['--shard', '2/2'], 'a b d', ''],
    [['integration-tests/[ab]', 'integration-tests/a', 'integration-tests/c/', '!integration-tests/b'], 'a c', '']
  ])('with %j prints only %s, and runs nothing', async (args, names, leftOut) => {
    const repository = scriptedRepository(TESTS)
    const before = snapshot(repository)
    const { exitCode, stdout, stderr } = await run(['--list', ...args], { GHUL_TEST_COMPILER: 'missing' }, repository)
    const lines = names.replace(/(\w) ?/g, 'integration-tests/$1\n').replace('/d\n', '/d\tskipped: disabled\n')
    expect([exitCode, stdout, stderr]).toEqual([0, lines, leftOut])
    expect(snapshot(repository)).toEqual(before)
  })
})

describe.concurrent('the exit status', () => {
  it.each<[string[], Variables, number, string]>([
    [['--help'], {}, 0, '--use-dotnet-build'],
    [['typo', '--allow-empty'], {}, 0, 'no tests ran'],
    [['typo'], {}, 1, "'typo' matches no test"],
    [['--list', '--tag', 'typo'], {}, 1, 'tag typo'],
    [['--shards', '1/2'], {}, 2, "unknown option '--shards'"],
    [['--timeout', '5s'], {}, 2, "--timeout must be a number of seconds above 0 and below a million, not '5s'"],
    [['--tag', ''], {}, 2, '--tag must not be empty'],
    [['--report-dir', ''], {}, 2, '--report-dir must not be empty'],
    [[''], {}, 2, "A folder's name must not be empty"],
    [[], { GHUL_RUNTIME_DLL: 'missing.dll' }, 2, 'GHUL_RUNTIME_DLL must be an existing file'],
    [[], { GHUL_TEST_COMPILER: 'missing-compiler' }, 2, "'missing-compiler' (named by GHUL_TEST_COMPILER)"]
  ])('for %j with %j is %d', async (args, env, exitCode, words) => {
    const ended = await run(args, env)
    expect(ended).toMatchObject({ exitCode, log: saying(words) })
    expect(ended.log).not.toMatch(/\n +at |::debug::/)
  })
})
