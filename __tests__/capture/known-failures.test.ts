import * as fs from 'node:fs'
import * as path from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { withoutEntries } from '../../src/capture/known-failures.js'
import { host } from '../github/capture-support.js'
import { SAVED_FORMS } from '../suite/saved-forms.js'
import { noticesOf } from '../support/run-action.js'
import { type CliRun, runCli } from '../support/run-cli.js'
import { cloneOf, commit, git, scratch } from '../support/scratch.js'
import { CHANGED, SCRIPTED, SCRIPTED_ENV, scriptedRepository } from '../support/scripted.js'

const KNOWN = 'known-failures.txt'
const PASSES = { source: 'print a', 'run.expected': 'a\n' }
const LINES = ['# gaps\r\n', 'a # fixed\r\n', 'integration-tests\\b\r\n', 'still # café']
const without = (...gone: number[]) => LINES.filter((_, index) => !gone.includes(index)).join('')
const suite = () =>
  scriptedRepository({ a: PASSES, b: PASSES, still: CHANGED }, { [KNOWN]: without(), 'other.txt': without() })
const read = (repository: string, file = KNOWN) => fs.readFileSync(path.join(repository, file), 'utf8')
const cli = (repository: string, ...args: string[]) => runCli(repository, args, { env: SCRIPTED_ENV })

it.each(SAVED_FORMS)('keeps every other byte of a file saved as %s', (_, save) => {
  const saved = save('a # first\n\n# café\na[wasm]\nab\n./a/ # again\nlast')
  expect(withoutEntries(saved, ['a', 'last'], KNOWN)).toEqual(save('\n# café\na[wasm]\nab\n'))
})

describe.concurrent('the entries of tests that pass', () => {
  const folder = scratch()
  let repository: string
  let run: CliRun
  beforeAll(async () => {
    repository = suite()
    run = await cli(repository, '--known-failures', KNOWN, '--report-dir', folder)
  })
  const stored = () => JSON.parse(read(folder, 'report.json'))

  it('are removed by capture, after which the run is green', async () => {
    const clone = cloneOf(repository)
    const captured = await cli(clone, 'capture', '--known-failures', KNOWN)
    expect([run.exitCode, captured.exitCode, read(clone)]).toEqual([1, 0, without(1, 2)])
    expect(captured.stdout).toContain(`updated ${KNOWN}`)
    expect(captured.stdout + captured.stderr).not.toMatch(/warning|patch/i)
    expect((await cli(clone, '--known-failures', KNOWN)).exitCode).toBe(0)
  })

  it('are removed by the patch', () => {
    const clone = cloneOf(repository)
    git(clone, 'apply', '--whitespace=nowarn', path.join(folder, 'expectations.patch'))
    expect(read(clone)).toBe(without(1, 2))
  })

  it('are removed one group at a time from a stored report', async () => {
    const clone = cloneOf(repository)
    const [first, second] = stored().groups
    await cli(clone, 'capture', '--from', folder, '--accept', second.id)
    expect(read(clone)).toBe(without(2))
    await cli(clone, 'capture', '--from', folder, '--accept', first.id)
    expect(read(clone)).toBe(without(1, 2))
  })

  it.each([
    { file: '../../other.txt' },
    { file: `../../../${KNOWN}` },
    { entries: ['still'] },
    { entries: undefined },
    { file: 'run.expected' }
  ])('are all that a report can remove: %o', async (forged) => {
    const [clone, report] = [cloneOf(repository), stored()]
    report.tests = report.tests.slice(0, 1)
    Object.assign(report.tests[0].proposal.changes[0], forged)
    const captured = await cli(clone, 'capture', '--from', scratch({ 'report.json': JSON.stringify(report) }))
    expect([captured.exitCode, git(clone, 'status', '--porcelain')]).toEqual([1, ''])
    expect(captured.stdout).toContain('refused')
  })

  it('stay while another target fails or did not run, unless the entry names its target', async () => {
    const test = { ghulflags: '--library', targets: 'dotnet wasm', source: 'if wasm error no' }
    const known = 'a\nb[dotnet]\nb[wasm]\n'
    const targets = scriptedRepository({ a: test, b: test }, { [KNOWN]: known })
    const captured = await cli(targets, 'capture', '--known-failures', KNOWN, 'a[dotnet]', 'b[dotnet]')
    expect(captured.stdout).toContain('also covers wasm')
    expect(read(targets)).toBe('a\nb[wasm]\n')
  })

  it('add up over shards and over runs in the capture pull request, and come back when a test fails again', async (context) => {
    const workspace = suite()
    const { run: act, show, changes, states } = await host(context, workspace)
    const inputs = { ...SCRIPTED, 'known-failures': KNOWN }
    await act({ inputs: { ...inputs, tests: 'integration-tests/a' } })
    expect([changes(), show(KNOWN)]).toEqual([[`M\t${KNOWN}`], without(1)])
    await act({ inputs: { ...inputs, tests: 'integration-tests/b' } })
    expect(show(KNOWN)).toBe(without(1, 2))

    const shards = scratch()
    for (const index of [1, 2])
      await cli(workspace, '--known-failures', KNOWN, '--shard', `${index}/2`, '--report-dir', `${shards}/${index}`)
    await act({ inputs: { 'merge-reports': shards } })
    expect([show(KNOWN), states()]).toEqual([without(1, 2), ['open']])

    fs.writeFileSync(path.join(workspace, 'integration-tests/a/test.ghul'), 'crash')
    await act({ inputs: { ...inputs, tests: 'integration-tests/a' } })
    expect(show(KNOWN)).toBe(without(2))
  })

  it('are removed by commits, which add up', async (context) => {
    const workspace = suite()
    git(workspace, 'switch', '--quiet', '--create', 'feature')
    commit(workspace, { 'compiler.txt': 'changed' })
    const { run: act, buttons, origin, github } = await host(context, workspace)
    const pull = buttons.open('feature', 'main')
    github.collaborators = { writer: 'maintain' }
    const event = { name: 'pull_request', label: { name: 'accept', sender: 'writer' } }
    const inputs = { ...SCRIPTED, 'known-failures': KNOWN, capture: 'none', 'capture-label': 'accept' }
    for (const test of ['a', 'b']) {
      pull.labels = ['accept']
      const labelled = await act({ event, inputs: { ...inputs, tests: `integration-tests/${test}` } })
      expect(noticesOf(labelled)).toContainEqual(expect.stringContaining('are committed to feature'))
    }
    expect(git(origin, 'show', `feature:${KNOWN}`)).toBe(without(1, 2))
  })
})
