import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { runCli } from '../support/run-cli.js'
import { snapshot } from '../support/scratch.js'
import { SCRIPTED_ENV, scriptedRepository } from '../support/scripted.js'
import { differs, including, oneRun, PASSED, saying } from './one-run.js'

const HELLO = { source: 'print hi', 'run.expected': 'hi\n' }

describe('after a run', () => {
  const { state, test, passes } = oneRun({
    args: ['--runtime-dll', 'lib/runtime.dll'],
    files: { 'lib/runtime.dll': 'current', 'integration-tests/unmarked/test.ghul': '' }
  })

  test('a pass has left nothing', HELLO, (outcome) => expect(outcome).toMatchObject({ ...PASSED, added: [] }))
  test(
    'a pass has removed the marker and the files of an earlier failure',
    { ...HELLO, failed: '', 'run.out': '', 'err.sort': '', 'warn.sort': '', 'run.diff': '', 'out.il': '' },
    ({ names }) => expect(names).toEqual(['ghulflags', 'run.expected', 'test.ghul'])
  )
  test("a pass has kept the program's own files", 'write notes.txt mine', ({ added }) =>
    expect(added).toEqual(['notes.txt'])
  )
  test(
    "folders named like ghul-test's files are kept",
    { ...HELLO, 'failed/notes': 'a', 'run.out/notes': 'b', 'formatted/notes': 'c' },
    ({ read }) => expect(['failed/notes', 'run.out/notes', 'formatted/notes'].map(read)).toEqual(['a', 'b', 'c'])
  )
  test("a failure has left ghul-test's files and its marker", { ...HELLO, source: 'print ho' }, ({ added, read }) => {
    expect(added).toEqual(including('failed', 'binary.exe', 'compiler.out', 'err.sort', 'warn.sort', 'run.diff'))
    expect(['run.out', 'run.exit', 'run.expected'].map(read)).toEqual(['ho\n', '0\n', 'hi\n'])
  })
  test("a failed build has left no earlier run's output", { source: 'error no', 'run.out': 'stale' }, ({ names }) =>
    expect(names).not.toContain('run.out')
  )
  test('a disabled test is untouched', { source: 'error no', 'disabled-for-now': 'too slow', failed: '' }, (outcome) =>
    expect(outcome).toMatchObject({ skipReason: 'disabled: too slow', added: [], names: including('failed') })
  )

  const READS_RUNTIME = {
    source: `js console.log(fs.readFileSync('ghul-runtime.dll', 'utf8'))`,
    'run.expected': 'current\n'
  }
  passes('the program has found the runtime beside it', READS_RUNTIME)
  passes('a stale runtime has been replaced', { ...READS_RUNTIME, 'ghul-runtime.dll': 'stale' })
  test('a failure has kept the link to the runtime', 'exit 1', ({ folder, read }) => {
    expect(read('ghul-runtime.dll')).toBe('current')
    expect(isWindows || fs.lstatSync(path.join(folder, 'ghul-runtime.dll')).isSymbolicLink()).toBe(true)
  })

  passes('run files beside a library have failed nothing', { ...HELLO, ghulflags: '--library' })
  passes('nor has a near miss', { source: '', 'run.expected.txt': 'hi\n' })
  it('there is a warning for each file and folder that was not read', () =>
    expect(state.run.report.warnings).toEqual([
      saying('unmarked: not run: it looks like a test'),
      ...[saying('run.expected can never be read'), saying('Did you mean run.expected?')]
    ]))
})

it.each([
  ['no other is found', []],
  ['it is the one that is named, through a link', ['--runtime-dll', 'link/ghul-runtime.dll']]
])("a test's own runtime stays when %s", async (_, args) => {
  const repository = scriptedRepository({ a: { ...HELLO, 'ghul-runtime.dll': 'own' } })
  const folder = path.join(repository, 'integration-tests/a')
  fs.symlinkSync(folder, path.join(repository, 'link'), 'junction')
  const { exitCode } = await runCli(repository, args, { env: SCRIPTED_ENV })
  expect([exitCode, snapshot(folder)['ghul-runtime.dll']]).toEqual([0, 'own'])
})

describe('GHUL_TEST_KEEP_ARTIFACTS', () => {
  const { test } = oneRun({ env: { GHUL_TEST_KEEP_ARTIFACTS: '1' } })
  test('keeps the files of a pass, but not the marker', { ...HELLO, failed: '' }, ({ added, names }) => {
    expect(added).toEqual(including('binary.exe', 'compiler.out', 'run.out'))
    expect(names).not.toContain('failed')
  })
})

describe('a snapshot failure is run once more', () => {
  const { state, test, failsForGood } = oneRun()
  const COUNT = `js fs.appendFileSync('runs', 'x')`

  test('and the same output confirms it', `${COUNT}\nprint a`, (outcome) => {
    expect(outcome).toMatchObject({ status: 'failed', proposal: { changes: [{ file: 'run.expected' }] } })
    expect(outcome.read('runs')).toBe('xx')
  })
  test('but a pass is not', COUNT, ({ read }) => expect(read('runs')).toBe('x'))
  test('and a pass makes it flaky', 'once print a', (outcome) => {
    expect(outcome).toMatchObject({ status: 'flaky', failures: [{ kind: 'flaky' }, differs('run.expected')] })
    expect([outcome.proposal, outcome.read('run.out'), outcome.read('failed')]).toEqual([undefined, 'a\n', ''])
  })
  failsForGood('and other output makes it unstable', 'random', { kind: 'unstable' }, differs('run.expected'))
  failsForGood('as does a crash', 'print a\nagain build exit 2', { kind: 'unstable' }, { kind: 'crash' })
  it('and all of them fail the run', () => expect(state.run.stdout).toContain('1/5 tests passed\n❌ 4 tests failed ❌'))
})
