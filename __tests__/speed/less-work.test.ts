import * as fs from 'node:fs'
import * as path from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { readConfiguration } from '../../src/suite/configuration.js'
import { selectTests } from '../../src/suite/select.js'
import { hosted } from '../github/hosting.js'
import { settingsFrom } from '../model/given.js'
import { eventContext } from '../support/events.js'
import { runAction } from '../support/run-action.js'
import { runCli } from '../support/run-cli.js'
import { cloneOf, commit, type Files, git, scratch, writeFiles } from '../support/scratch.js'
import { SCRIPTED, SCRIPTED_ENV, scriptedRepository, scriptedTests } from '../support/scripted.js'
import { verdicts } from '../targets/support.js'
import { library, numbered, serve, startServed } from './support.js'

const SUITE = 'integration-tests'
const ALL = ['chain', 'flags', 'link', 'outer', 'outer/inner', 'plain', 'project', 'reader', 'shared']

describe('the tests that a change reaches', () => {
  let source: string
  beforeAll(() => {
    source = scriptedRepository(
      {
        plain: { source: '', 'notes.md': '' },
        shared: { source: '', 'lib/code.ghul': '', 'data file.txt': '' },
        flags: { source: '', ghulflags: '../shared/lib/code.ghul' },
        link: '',
        chain: '',
        project: { source: '', 'a.ghulproj': '<GhulSources Include="$(Here)..\\shared\\lib\\*.ghul" />' },
        reader: '// reads "../shared/data file.txt" and ../../docs/guide.md',
        outer: '',
        'outer/inner': ''
      },
      { 'src/compiler.ghul': '', 'docs/guide.md': '', 'README.md': '', ...scriptedTests({ other: '' }, 'more-tests') }
    )
    fs.symlinkSync('../shared/test.ghul', path.join(source, SUITE, 'link/linked.ghul'))
    fs.symlinkSync('../link/linked.ghul', path.join(source, SUITE, 'chain/linked.ghul'))
    commit(source)
  })

  async function reached(change: (folder: string) => void, unrelated: string[] = []) {
    const folder = cloneOf(source)
    change(folder)
    const settings = settingsFrom(folder, { 'only-changed': 'true', 'unrelated-paths': unrelated.join('\n') })
    const { tests, problems } = await selectTests(settings, readConfiguration(folder, undefined))
    expect(problems).toEqual([])
    return tests.map((test) => test.path.slice(SUITE.length + 1))
  }
  const edit = (file: string) => (folder: string) => writeFiles(folder, { [file]: 'changed' })

  it.for<[string, string[], string[]?]>([
    [`${SUITE}/plain/test.ghul`, ['plain']],
    [`${SUITE}/plain/notes.md`, ['plain']],
    [`${SUITE}/plain/new.expected`, ['plain']],
    [`${SUITE}/shared/test.ghul`, ['chain', 'link', 'shared']],
    [`${SUITE}/shared/lib/code.ghul`, ['flags', 'project', 'shared']],
    [`${SUITE}/shared/lib/added.ghul`, ['project', 'shared']],
    [`${SUITE}/shared/data file.txt`, ['reader', 'shared']],
    [`${SUITE}/outer/Directory.Build.props`, ['outer', 'outer/inner']],
    ['more-tests/other/test.ghul', []],
    ['README.md', []],
    ['docs/guide.md', ['reader']],
    ['src/compiler.ghul', ALL],
    ['src/untracked.ghul', ALL],
    [`${SUITE}/Directory.Build.props`, ALL],
    ['src/compiler.ghul', [], ['src']],
    ['src/compiler.ghul', ALL, ['src/**', '!**/*.ghul']],
    ['README.md', ALL, ['docs/**']]
  ])('through %s are %j, with the unrelated paths %j', async ([file, tests, unrelated]) =>
    expect(await reached(edit(file), unrelated)).toEqual(tests)
  )

  it('by removing a test are those that used it', async () =>
    expect(await reached((folder) => git(folder, 'rm', '-r', `${SUITE}/shared`))).toEqual([
      'chain',
      'flags',
      'link',
      'project',
      'reader'
    ]))

  it('by moving a file into a test are all', async () =>
    expect(await reached((folder) => git(folder, 'mv', 'src/compiler.ghul', `${SUITE}/plain`))).toEqual(ALL))

  it('include one that git ignores', async () => {
    const ignored = { '.git/info/exclude': 'made', ...scriptedTests({ made: '' }) }
    expect(await reached((folder) => writeFiles(folder, ignored))).toEqual(['made'])
  })
})

describe.concurrent('only-changed', () => {
  const TESTS = { a: '', b: '', c: '' }
  const inputs = { ...SCRIPTED, 'only-changed': true }
  const pullRequest = { name: 'pull_request' } as const

  async function shallowAfter(files: Files) {
    const source = scriptedRepository(TESTS)
    commit(source, files)
    const { github } = await hosted(source)
    const checkout = cloneOf(source, '--no-local', '--depth=1')
    // A shallow checkout does not show its parent, from which the event would take its base.
    const env = {
      GITHUB_EVENT_PATH: path.join(scratch({ e: JSON.stringify(eventContext(pullRequest, source).payload) }), 'e')
    }
    return { github, checkout, event: pullRequest, env }
  }

  it('works on a shallow checkout and with shards, and says what it left out', async () => {
    const { checkout, ...options } = await shallowAfter({ [`${SUITE}/b/test.ghul`]: 'print new' })
    writeFiles(checkout, { 'built/by-an-earlier-step': '' })
    const reports = scratch()
    for (const shard of [1, 2]) {
      const own = { shard: `${shard}/2`, 'report-dir': path.join(reports, `${shard}`), upload: false }
      const run = await runAction(checkout, { ...options, inputs: { ...inputs, ...own } })
      expect([run.exitCode, verdicts(run)]).toEqual(shard === 1 ? [1, { b: 'snapshot' }] : [0, {}])
    }
    const merged = await runAction(checkout, { inputs: { 'merge-reports': `${reports}/*` } })
    expect([merged.report.problems, verdicts(merged)]).toEqual([[], { b: 'snapshot' }])
    expect(merged.summary).toMatch(/2 tests left out.*the change since/)
  })

  it('is green for a change that reaches no test', async () => {
    const { checkout, ...options } = await shallowAfter({ 'README.md': '' })
    const run = await runAction(checkout, { ...options, inputs })
    expect([run.exitCode, run.outputs.conclusion, run.annotations]).toEqual([0, 'success', []])
    expect(run.summary).toMatch(/✅ The change reaches no ghūl tests[^]*3 tests left out/)
  })

  it.for([
    ['a schedule', { name: 'schedule' }, 'no earlier commit to compare with'],
    ['a checkout of the base itself', pullRequest, 'is the base itself']
  ] as const)('runs everything for %s', async ([, event, reason]) => {
    const { github, checkout } = await shallowAfter({ 'README.md': '' })
    const run = await runAction(checkout, { github, event, inputs })
    expect([run.outputs.passed, run.summary]).toEqual(['3', expect.stringContaining(reason)])
  })

  it('runs everything for a base that is gone', async () => {
    const { checkout, ...options } = await shallowAfter({ 'README.md': '' })
    options.github.intercept = ({ path }) => (path.includes('/git/trees/') ? { status: 404 } : undefined)
    const run = await runAction(checkout, { ...options, inputs })
    expect([run.outputs.passed, run.summary]).toEqual(['3', expect.stringContaining('could not be fetched')])
  })

  it('measures --changed from the merge base, and runs everything without one', async () => {
    const repository = scriptedRepository(TESTS)
    git(repository, 'branch', 'feature')
    commit(repository, { [`${SUITE}/a/test.ghul`]: '//' })
    git(repository, 'checkout', 'feature')
    commit(repository, { [`${SUITE}/b/test.ghul`]: '//' })
    const shallow = cloneOf(repository, '--no-local', '--depth=1', '--no-single-branch')
    const select = async (folder: string, baseRef: string) => {
      const settings = { ...settingsFrom(folder, { 'only-changed': 'true' }), baseRef }
      const { tests, choices } = await selectTests(settings, readConfiguration(folder, undefined))
      return `${tests.map((test) => test.path.at(-1)).join('')}: ${choices[0]?.reason}`
    }
    expect(await select(repository, 'main')).toMatch(/^b: .*the merge base with main/)
    expect(await select(shallow, 'origin/main')).toMatch(/^abc: .*git fetch --unshallow/)
    git(repository, 'checkout', '--orphan', 'alone')
    commit(repository)
    expect(await select(repository, 'main')).toBe('abc: the checkout has no commit in common with main')
  })

  it('is --changed for the command, from HEAD or a ref', async () => {
    const repository = scriptedRepository(TESTS)
    commit(repository, { [`${SUITE}/a/test.ghul`]: '//' })
    writeFiles(repository, { [`${SUITE}/c/test.ghul`]: '//' })
    const listed = async (...args: string[]) =>
      (await runCli(repository, ['--list', '--changed', ...args], { env: SCRIPTED_ENV })).stdout.match(/\w$/gm)
    expect([await listed(), await listed('HEAD~1'), await listed('typo')]).toEqual([['c'], ['a', 'c'], ['a', 'b', 'c']])
  })
})

it('starts with the tests that failed last time or that the change touches', async () => {
  const repository = scriptedRepository(numbered(5, () => library()))
  writeFiles(repository, { '.git/info/exclude': 'failed', [`${SUITE}/t02/failed`]: '', [`${SUITE}/t04/notes`]: '' })
  const run = await startServed(repository).finished
  expect(run.built('served')).toEqual(['t02', 't04', 't00', 't01', 't03'])
})

it('starts a sample of the quickest tests early', async () => {
  // The later a test's name, the smaller its source.
  const run = await serve(numbered(50, (index) => library(`// ${'x'.repeat(50 - index)}`)))
  expect(run.built('served').slice(0, 4)).toEqual(['t49', 't24', 't00', 't01'])
})

describe.concurrent('max-failures', () => {
  const tests = numbered(5, (index) => library(index % 2 === 0 ? 'warn new' : ''))

  it('stops the run, which is then incomplete and not cancelled', async () => {
    const run = await serve(tests, ['--max-failures', '2'])
    expect(Object.values(run.verdicts)).toEqual(['snapshot', 'passed', 'snapshot', 'skipped', 'skipped'])
    expect(run.report).toMatchObject({ cancelled: false, problems: [expect.stringContaining('after 2 failures')] })
    expect([run.exitCode, run.leftovers]).toEqual([1, []])
  })

  it('leaves a run complete whose last test reaches it', async () =>
    expect((await serve(tests, ['--max-failures', '3'])).report.problems).toEqual([]))

  it('ends the tests in progress', async () => {
    const run = await serve({ a: library('build hang'), b: library('warn new') }, [
      '--max-failures',
      '1',
      '--processes',
      '2'
    ])
    expect([run.verdicts, run.warnings]).toEqual([{ a: 'skipped', b: 'snapshot' }, ''])
  })
})
