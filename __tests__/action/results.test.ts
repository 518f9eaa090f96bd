import * as fs from 'node:fs'
import * as path from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { including, saying } from '../run/one-run.js'
import { expectEnded, START_CHILD } from '../run/processes.js'
import { type ActionOptions, type ActionRun, runAction, startAction, statuses } from '../support/run-action.js'
import { scratchRepository, snapshot } from '../support/scratch.js'
import { SCRIPTED, scriptedRepository, scriptedTests } from '../support/scripted.js'

const TESTS = {
  'one/good': { source: 'print a', 'run.expected': 'a\n', tags: 'smoke' },
  'one/off': { source: '', disabled: '', tags: 'smoke' },
  'two/bad': { source: 'print b', 'run.expected': 'a\n' }
}
const run = (inputs: ActionOptions['inputs']) =>
  runAction(scratchRepository(scriptedTests(TESTS)), { inputs: { ...SCRIPTED, ...inputs } })

describe('a run with a failure', () => {
  let repository: string
  let failed: ActionRun
  beforeAll(async () => {
    repository = scriptedRepository(TESTS)
    failed = await runAction(repository, { inputs: { ...SCRIPTED, 'report-dir': 'out' } })
  })

  it('fails the step, and changes no expectation', () => {
    expect(failed.exitCode).toBe(1)
    expect(snapshot(repository)['integration-tests/two/bad/run.expected']).toBe('a\n')
  })

  it('sets every output', () => {
    const file = (name: string) => path.join(repository, 'out', name)
    expect(failed.outputs).toEqual({
      ...{ total: '3', enabled: '2', passed: '1', failed: '1', skipped: '1', conclusion: 'failure' },
      ...{ report: file('report.json'), junit: file('junit.xml'), patch: file('expectations.patch') },
      ...{ html: file('report.html'), 'report-url': '', 'pull-request-number': '', 'pull-request-url': '', commit: '' }
    })
    expect(fs.readdirSync(file(''))).toEqual(including('report.json', 'junit.xml', 'summary.md', 'expectations.patch'))
  })

  it('gives each path and status in report.json', () => {
    expect(failed.report.version).toBe(1)
    expect(statuses(failed)).toEqual({
      'integration-tests/one/good': 'passed',
      'integration-tests/one/off': 'skipped',
      'integration-tests/two/bad': 'failed'
    })
  })

  it('writes a summary with the verdict, a row for each suite and the diff', () => {
    expect(failed.summary).toMatch(/^## ❌ 1 of 2 ghūl tests failed\n/)
    expect(failed.summary).toMatch(/✅ one \| 1 \| 0 \| 1 \|.*\n.*❌ two \| 0 \| 1 \| 0 \|/)
    expect(failed.summary).toMatch(/```diff\n(.*\n)?- ?a\n\+ ?b\n```/)
  })

  it('logs a closed group for each phase and failure, the toolchain and the counts', () => {
    const groups = failed.commands.filter(({ name }) => name.endsWith('group'))
    expect(groups.map(({ message }) => message)).toEqual(
      ['Find the tests', 'Set up the toolchain', 'Run the tests', saying('two/bad')].flatMap((title) => [title, ''])
    )
    expect(failed.stdout).toMatch(/^Compiler: .*compiler input[^]*^\.NET SDK: [^]*^Runtime: /m)
    expect(failed.stdout).toMatch(/3 tests discovered\n2 tests enabled\n1\/2 tests passed\n❌ 1 tests failed ❌\s+$/)
  })
})

describe.concurrent('the verdict', () => {
  it('is green, with no annotation and no patch, when the selected tests pass', async () => {
    expect(
      await run({ tags: 'smoke\nother', 'not-tags': 'slow', tests: 'integration-tests/*\n!**/off' })
    ).toMatchObject({
      exitCode: 0,
      outputs: { total: '1', conclusion: 'success', patch: '' },
      annotations: [{ level: 'warning', message: 'No test has the tag other.' }]
    })
  })

  it('stays in the outputs when fail-on-failure is false', async () => {
    expect(await run({ 'fail-on-failure': false })).toMatchObject({ exitCode: 0, outputs: { conclusion: 'failure' } })
  })

  it('is red when a path matches nothing, whatever else passes and whatever fail-on-failure says', async () => {
    expect(await run({ tests: 'integration-tests/one\ntypo', 'fail-on-failure': false })).toMatchObject({
      exitCode: 1,
      outputs: { passed: '1', conclusion: 'failure' },
      annotations: [{ level: 'error', message: saying("'typo' matches no test") }],
      summary: saying('typo')
    })
  })

  it('is red when a filter selects nothing', async () => {
    expect(await run({ tags: 'smok' })).toMatchObject({ exitCode: 1, annotations: [{ message: saying('tag smok') }] })
  })

  it('is green, with a warning, when an empty run is allowed', async () => {
    expect(await run({ tags: 'smok', 'allow-empty': true })).toMatchObject({
      exitCode: 0,
      annotations: [{ level: 'warning' }],
      summary: saying('No ghūl tests ran')
    })
  })

  it('is green, with a warning, when every test is skipped', async () => {
    expect(await run({ tests: 'integration-tests/one/off' })).toMatchObject({
      exitCode: 0,
      annotations: [{ level: 'warning', message: saying('every selected test is skipped') }]
    })
  })
})

describe.concurrent('a bad input is refused by name before anything runs', () => {
  it.each([
    ['shard', '3/2'],
    ['use-dotnet-build', 'yes'],
    ['cache', 'no'],
    ['capture', 'pr'],
    ['fail-on-failure', '0'],
    ['working-directory', 'missing'],
    ['config', 'missing'],
    ['compiler', 'missing/ghul.dll'],
    ['report-dir', 'integration-tests/two/bad/test.ghul']
  ])('%s: %s', async (name, value) => {
    const refused = await run({ [name]: value })
    expect(refused).toMatchObject({
      exitCode: 1,
      annotations: [{ level: 'error', message: saying(name) }],
      outputs: { conclusion: 'failure' },
      summary: saying('could not be run')
    })
    expect(refused.log).not.toMatch(/pass:|fail:|\n +at /)
  })
})

// Windows has no signals to send.
it.skipIf(isWindows).each(['SIGINT', 'SIGTERM'] as const)(
  '%s ends every child, and what finished is reported',
  async (signal) => {
    // The heaviest test starts first.
    const repository = scriptedRepository({
      finished: { source: 'print new', 'test.json': '{"weight": 3}' },
      running: { source: `${START_CHILD}\nprint partial\nhang`, 'test.json': '{"weight": 2}' },
      waiting: 'write started yes'
    })
    const inputs = { ...SCRIPTED, processes: 1, 'fail-on-failure': false }
    const { child, waitFor, finished } = startAction(repository, { inputs })
    const pid = () => snapshot(path.join(repository, 'integration-tests/running'))['child.pid'] ?? ''
    await waitFor(() => pid() !== '')

    child.kill(signal)
    const cancelled = await finished

    expect(cancelled).toMatchObject({
      exitCode: 1,
      outputs: { conclusion: 'cancelled', failed: '1', skipped: '2' },
      summary: saying('Cancelled after 1 of 3')
    })
    await expectEnded(pid())
    expect(
      Object.keys(snapshot(repository)).filter((file) => /(running|waiting)\/(failed|run|binary|started)/.test(file))
    ).toEqual([])
  }
)
