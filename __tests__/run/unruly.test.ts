import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { scratch } from '../support/scratch.js'
import { differs, including, oneRun, saying } from './one-run.js'
import { expectEnded, START_CHILD } from './processes.js'

describe('at the timeout', () => {
  const { test, passes, failsForGood } = oneRun({ args: ['--timeout', '5', '--processes', '6'] })
  const timedOut = (step: string) => ({ kind: 'timeout', step, seconds: 5 })

  test(
    'a program ends with its children, and its partial output is shown but not offered',
    `js process.on('SIGTERM', () => {})\n${START_CHILD}\nprint so far\nhang`,
    async ({ failures, proposal, read }) => {
      expect(failures).toMatchObject([{ ...timedOut('program'), output: 'so far' }])
      expect(proposal).toBeUndefined()
      await expectEnded(read('child.pid'))
    }
  )
  failsForGood(
    'a compiler ends, even under fail.expected',
    { source: 'build hang', 'fail.expected': '' },
    timedOut('compiler')
  )
  failsForGood('a formatter ends', { source: 'format hang', 'format.expected': '' }, timedOut('formatter'))
  failsForGood('a session with no prompt ends', { source: 'echo', 'run.session': 'a\n' }, timedOut('program'))
  // Windows cannot start a script by its #! line.
  if (!isWindows)
    failsForGood('run.check ends', { source: '', 'run.check': '#!/bin/sh\nsleep 170\n' }, timedOut('run.check'))
  passes('the other tests go on', '')
})

describe('the run survives', () => {
  const { state, test, passes, fails, failsForGood } = oneRun({ args: ['--processes', '3'] })
  const flood = (stream: string) =>
    `js for (;;) await new Promise((done) => process.${stream}.write(Buffer.alloc(1 << 20, 97), done))`
  const numbers = (start: string) => Array.from({ length: 300_000 }, (_, index) => `${start} ${index}\n`).join('')

  // Windows has no process groups by which to find the child of a process that has ended.
  if (!isWindows) {
    test('a child that holds the pipes', `${START_CHILD}\nprint wrong`, async ({ failures, read }) => {
      expect(failures).toMatchObject([differs('run.expected', { diff: including('+wrong') })])
      await expectEnded(read('child.pid'))
    })
  }
  failsForGood('endless output', flood('stdout'), { kind: 'output-limit', step: 'program', stream: 'stdout' })
  failsForGood("a compiler's endless output", `build ${flood('stderr')}`, { kind: 'output-limit', step: 'compiler' })
  passes('large input and output at once', { source: 'echo', 'run.in': numbers('a'), 'run.expected': numbers('a') })
  fails(
    'large output that is wholly different',
    { source: 'echo', 'run.in': numbers('a'), 'run.expected': numbers('b') },
    differs('run.expected')
  )
  fails(
    'a flood of diagnostics',
    `build js for (let n = 0; n < 20000; n++) console.error('test.ghul: 1,1..1,2: warn: ' + n)`,
    differs('warn.expected')
  )
  fails(
    'a test that deletes its own expectation',
    { source: `js fs.rmSync('run.expected', { force: true })`, 'run.expected': 'a\n' },
    { kind: 'invalid', reason: saying('run.expected') }
  )

  it('and what it reports stays small', () => {
    expect(state.run.log.length).toBeLessThan(100_000)
    expect(fs.statSync(path.join(state.run.reportDir, 'report.json')).size).toBeLessThan(200_000)
  })
})

// Windows cannot start a script by its #! line.
describe.skipIf(isWindows)('a target that is there and cannot be started', () => {
  const { failsForGood } = oneRun(() => {
    const launcher = path.join(scratch({ launcher: '#!/no/such/shell\n' }), 'launcher')
    fs.chmodSync(launcher, 0o755)
    return { env: { TARGET: launcher } }
  })
  failsForGood('is a crash, though no output is expected', '', { kind: 'crash', cause: saying('launcher') })
})
