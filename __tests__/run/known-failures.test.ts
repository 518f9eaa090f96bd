import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { library, startServed } from '../speed/support.js'
import { runAction } from '../support/run-action.js'
import { runCli } from '../support/run-cli.js'
import { CHANGED, SCRIPTED, SCRIPTED_ENV, scriptedRepository } from '../support/scripted.js'

const KNOWN = 'known-failures.txt'
const PASSES = { source: 'print a', 'run.expected': 'a\n' }

describe.concurrent('known failures', () => {
  it('keep a run green however they fail, and are neither counted as failures nor captured', async () => {
    const tests = { crash: 'crash', differs: CHANGED, flaky: 'once print x', invalid: { ghulflags: '' } }
    const repository = scriptedRepository(tests, { [KNOWN]: 'differs # no floats\ncrash\nflaky\ninvalid\n' })
    const args = ['capture', '--known-failures', KNOWN, '--max-failures', '1']
    const run = await runCli(repository, args, { env: SCRIPTED_ENV })
    expect(run.exitCode).toBe(0)
    expect(run.report.tests).toMatchObject(Array(4).fill({ status: 'skipped', knownFailure: true, failures: [] }))
    expect(run.report.tests[1].skipReason).toBe('known failure: no floats')
    expect(run.stdout).toContain('known failure: integration-tests/differs')
    expect(fs.readFileSync(path.join(repository, 'integration-tests/differs/run.expected'), 'utf8')).toBe('old\n')
    expect(fs.existsSync(path.join(repository, 'integration-tests/differs/failed'))).toBe(false)
    const again = await runCli(repository, ['--known-failures', KNOWN, 'differs'], { env: SCRIPTED_ENV })
    expect(again.stdout).toMatch(/1 known failure left on dotnet.*only known failures ran/s)
  })

  it('annotate the entry of a test that passes, and only warn under a glob or when disabled', async () => {
    const tests = { fixed: PASSES, 'gap-1': PASSES, 'gap-2': CHANGED, off: { ...PASSES, disabled: '' } }
    const files = { [KNOWN]: 'integration-tests/gap-*\nfixed\n', list: 'fixed\nintegration-tests/gap-*\noff\nold' }
    const repository = scriptedRepository({ ...tests, old: { ...CHANGED, disabled: 'since 2021' } }, files)
    const inputs = { ...SCRIPTED, tests: '@list', 'known-failures': KNOWN, 'include-disabled': true }
    const run = await runAction(repository, { inputs })
    expect(run.exitCode).toBe(1)
    expect(run.report.tests.map(({ status }) => status)).toEqual(['failed', 'passed', 'skipped', 'passed', 'skipped'])
    expect(run.stdout.match(/^::error .*file=.*/gm)).toEqual([expect.stringMatching(/file=known-failures.txt,line=2/)])
    expect(run.report.warnings).toEqual([
      expect.stringContaining('known-failures.txt:1: integration-tests/gap-1 passes'),
      expect.stringContaining('integration-tests/off passes, though disabled')
    ])
    expect(run.summary).toContain('2 known failures left on dotnet')
  })

  it('never take a pass from a server', async () => {
    const tests = { a: library('cold error no'), b: library(), c: library(), d: library() }
    const repository = scriptedRepository(tests, { [KNOWN]: 'a\nb\n' })
    const run = await startServed(repository, ['--known-failures', KNOWN]).finished
    expect(run.report.tests.map(({ status }) => status)).toEqual(['skipped', 'failed', 'passed', 'passed'])
    expect(run.built('cold')).toContain('b')
  })
})
