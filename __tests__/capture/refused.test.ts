import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { startCli } from '../support/run-cli.js'
import { type Files, scratch, writeFiles } from '../support/scratch.js'
import { png, SCRIPTED_ENV, scriptedRepository, scriptedTests } from '../support/scripted.js'
import { expectationsIn, ghulTest, refusalsIn, SUITE } from './support.js'

const OLD = { 'run.expected': 'old\n' }

const NEVER: Record<string, [Files, reason: string]> = {
  'compiler-aborts': [{ source: 'error new\nbuild crash', 'fail.expected': '' }, 'crashed: the compiler'],
  'compiler-127': [{ source: 'build exit 127' }, 'crashed: the compiler'],
  killed: [{ source: 'warn w\nprint new\ncrash', ...OLD }, 'crashed: the program'],
  throws: [{ source: 'eprint Unhandled exception. System.Exception\nexit 1', ...OLD }, 'unhandled exception'],
  'cut-off': [{ source: 'js process.stdout.write(Buffer.alloc(65 << 20, 120))', ...OLD }, 'wrote more than'],
  unstable: [{ source: 'js console.log(process.hrtime.bigint())', ...OLD }, 'unstable'],
  flaky: [{ source: 'print old\nonce print extra', ...OLD }, 'flaky'],
  'no-image': [{ source: 'print new', 'a.png.expected': png('ff0000') }, 'image is missing'],
  judged: [{ source: 'warn w', 'run.check': '#!/bin/sh\nexit 1\n' }, 'run.check failed']
}

describe.concurrent('what capture refuses', () => {
  // The faults need signals, links and a #! line, which Windows lacks.
  it.skipIf(isWindows)('never takes a fault, even by force and for a new test, and takes the rest', async () => {
    const repository = scriptedRepository({ sound: { source: 'print new', ...OLD }, linked: 'print new' }, OLD)
    writeFiles(
      repository,
      scriptedTests(Object.fromEntries(Object.entries(NEVER).map(([name, [test]]) => [name, test])))
    )
    fs.chmodSync(path.join(repository, SUITE, 'judged/run.check'), 0o755)
    fs.symlinkSync('../../run.expected', path.join(repository, SUITE, 'linked/run.expected'))
    const before = expectationsIn(repository, '.')

    const run = await ghulTest(repository, ['capture', '--force'])

    const reasons = Object.entries(NEVER).map(([name, [, reason]]) => [name, expect.stringContaining(reason)])
    expect(refusalsIn(run.stdout)).toEqual({
      ...Object.fromEntries(reasons),
      linked: expect.stringContaining('run.expected is a link')
    })
    expect(expectationsIn(repository, '.')).toEqual({ ...before, [`${SUITE}/sound/run.expected`]: 'new\n' })
    expect(run.exitCode).toBe(1)
  })

  it('never takes what a program printed before it timed out', async () => {
    const repository = scriptedRepository({ slow: { source: 'print new\nhang', ...OLD } })
    const run = await ghulTest(repository, ['capture', '--force', '--timeout', '2'])
    expect(refusalsIn(run.stdout)).toEqual({ slow: expect.stringContaining('timed out after 2 s') })
    expect(expectationsIn(repository)).toEqual({ 'slow/run.expected': 'old\n' })
  })

  it('takes a broken build or a new exit status only by force', async () => {
    const repository = scriptedRepository({
      broken: { source: 'error no', ...OLD },
      'was-silent': 'error no',
      exits: { source: 'print new\nexit 3', ...OLD }
    })
    const before = expectationsIn(repository)
    const plain = await ghulTest(repository, ['capture'])
    expect(refusalsIn(plain.stdout)).toEqual({
      broken: expect.stringMatching(/expected to build.*--force/),
      'was-silent': expect.stringMatching(/expected to build.*--force/),
      exits: expect.stringMatching(/status 3.*--force/)
    })
    expect([plain.exitCode, expectationsIn(repository)]).toEqual([1, before])

    expect((await ghulTest(repository, ['capture', '--force'])).exitCode).toBe(0)
    expect(expectationsIn(repository)).toMatchObject({
      'broken/fail.expected': '',
      'was-silent/err.expected': 'test.ghul: 1,1..1,9: error: no\n',
      'exits/run.exit.expected': '3\n',
      'exits/run.expected': 'new\n'
    })
    expect((await ghulTest(repository)).exitCode).toBe(0)
  })

  it('counts no test as new where there is no history', async () => {
    const folder = scratch(scriptedTests({ broken: 'error no', prints: 'print hi' }))
    const run = await ghulTest(folder, ['capture'])
    expect(Object.keys(refusalsIn(run.stdout))).toEqual(['broken'])
    expect(expectationsIn(folder)).toEqual({ 'prints/run.expected': 'hi\n' })
  })

  it('leaves alone a test that did not run, whatever an earlier run left in it', async () => {
    const stale = { source: 'print new', ...OLD, failed: '', 'run.out': 'stale\n' }
    const repository = scriptedRepository({ chosen: stale, other: stale })
    await ghulTest(repository, ['capture', `${SUITE}/chosen`])
    expect(expectationsIn(repository)).toEqual({ 'chosen/run.expected': 'new\n', 'other/run.expected': 'old\n' })
  })

  it('fails when it finds no test', async () => {
    const run = await ghulTest(scriptedRepository({ a: '' }), ['capture', '--tag', 'mistyped'])
    expect(run.log).toContain('mistyped')
    expect(run.exitCode).toBe(1)
  })

  // Windows has no signals to send.
  it.skipIf(isWindows)('writes nothing once it is interrupted', async () => {
    const repository = scriptedRepository({ a: { source: 'print new', ...OLD }, b: 'hang' })
    const running = startCli(repository, ['capture', '--processes', '2'], { env: SCRIPTED_ENV })
    await running.waitFor(() => fs.existsSync(path.join(repository, SUITE, 'a/failed')))
    running.child.kill('SIGINT')
    expect((await running.finished).exitCode).not.toBe(0)
    expect(expectationsIn(repository)).toEqual({ 'a/run.expected': 'old\n' })
  })
})
