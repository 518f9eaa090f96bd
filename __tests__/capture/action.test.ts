import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { runAction } from '../support/run-action.js'
import { cloneOf, commit, git, scratch, scratchRepository } from '../support/scratch.js'
import { CHANGED, SCRIPTED, scriptedRepository, scriptedTests } from '../support/scripted.js'
import { expectationsIn, reportWanting, SUITE } from './support.js'

describe.concurrent('the action', () => {
  it('by default fails, writes no expectation, and offers a patch from the root of the repository', async () => {
    const repository = scratchRepository(scriptedTests({ a: CHANGED, broken: 'error no' }, `pkg/${SUITE}`))
    const run = await runAction(repository, { inputs: { ...SCRIPTED, 'working-directory': 'pkg' } })
    expect([run.exitCode, expectationsIn(repository, `pkg/${SUITE}`)]).toEqual([1, { 'a/run.expected': 'old\n' }])
    expect(run.summary).toContain('git apply expectations.patch')
    expect(run.summary).toContain('it is expected to build, and does not')
    git(repository, 'apply', run.outputs.patch ?? '')
    expect(expectationsIn(repository, `pkg/${SUITE}`)).toEqual({ 'a/run.expected': 'new\n' })
  })

  it('with capture: files rewrites the workspace and still fails, and has no patch the next time', async () => {
    const repository = scriptedRepository({ a: CHANGED })
    commit(repository, scriptedTests({ 'just-pushed': 'error no' }))
    const inputs = { ...SCRIPTED, capture: 'files', 'report-dir': scratch() }
    const first = await runAction(repository, { inputs })
    expect([first.exitCode, first.summary]).toEqual([1, expect.stringContaining('2 tests have been rewritten')])
    expect(git(repository, 'status', '--porcelain').split('\n')).toEqual([
      `M ${SUITE}/a/run.expected`,
      `?? ${SUITE}/just-pushed/err.expected`,
      `?? ${SUITE}/just-pushed/fail.expected`
    ])
    const second = await runAction(repository, { inputs })
    expect([second.exitCode, second.outputs.patch]).toEqual([0, ''])
    expect(fs.readdirSync(second.reportDir)).not.toContain('expectations.patch')
  })

  it('takes no broken build from a test that the push moved, and says that a new test expects one', async () => {
    const repository = scriptedRepository({ a: { source: 'print a', 'run.expected': 'a\n' } })
    const inputs = { ...SCRIPTED, capture: 'files' }
    commit(repository, scriptedTests({ fresh: 'error meant' }))
    expect((await runAction(repository, { inputs })).summary).toMatch(/a failed build is what is expected of.*fresh/s)
    commit(repository)
    git(repository, 'mv', `${SUITE}/a`, `${SUITE}/moved`)
    fs.rmSync(path.join(repository, SUITE, 'moved/run.expected'))
    commit(repository, { [`${SUITE}/moved/test.ghul`]: 'error broken' })
    expect((await runAction(repository, { inputs })).summary).toContain(`it may be ${SUITE}/a under a new name`)
    expect(expectationsIn(repository, `${SUITE}/moved`)).toEqual({})
  })

  it('makes one patch for checkouts with and without converted line ends, whatever git is set to do', async () => {
    const unix = scriptedRepository({ a: CHANGED })
    const windows = cloneOf(unix, '--config', 'core.autocrlf=true')
    const settings = scratch({ config: '[diff]\nexternal = false\nnoprefix = true\n[color]\nui = always\n' })
    const { outputs } = await runAction(windows, {
      inputs: { 'merge-reports': reportWanting(windows, { [`${SUITE}/a`]: { 'run.expected': 'new\r\n' } }) },
      env: { GIT_CONFIG_GLOBAL: path.join(settings, 'config') }
    })
    for (const checkout of [unix, windows]) git(checkout, 'apply', outputs.patch ?? '')
    expect([unix, windows].map((checkout) => expectationsIn(checkout)['a/run.expected'])).toEqual(['new\n', 'new\r\n'])
  })
})
