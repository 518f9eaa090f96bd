import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { withoutDotnet } from '../support/dotnet.js'
import { runAction, statuses } from '../support/run-action.js'
import { runCli } from '../support/run-cli.js'
import { git, scratch, scratchRepository, snapshot, writeFiles } from '../support/scratch.js'
import { CHANGED, SCRIPTED, scriptedRepository } from '../support/scripted.js'
import { rendered } from './rendered.js'
import { crash, downloaded, reportOf, result, shardOf } from './reports.js'

const TESTS = ['t/a', 't/b', 't/c'].map((name) => result(name))
const shard = (index: number, fields = {}) => shardOf(TESTS, index, 3, fields)

it.concurrent('gives one verdict and one patch for real shards, with no checkout and no .NET', async () => {
  const repository = scriptedRepository({ a: CHANGED, b: CHANGED, c: { source: 'print x', 'run.expected': 'x\n' } })
  const job = scratch()
  for (const index of [1, 2]) {
    const inputs = { ...SCRIPTED, shard: `${index}/2`, 'report-dir': path.join(job, 'reports', `shard-${index}`) }
    expect((await runAction(repository, { inputs })).exitCode).toBe(1)
  }
  const run = await runAction(job, {
    inputs: { 'merge-reports': 'reports/*' },
    event: { name: 'push', sha: git(repository, 'rev-parse', 'HEAD') },
    env: withoutDotnet()
  })
  expect(run.exitCode).toBe(1)
  expect(run.outputs).toMatchObject({ total: '3', passed: '1', failed: '2', conclusion: 'failure' })
  expect(run.report.problems).toEqual([])
  expect(fs.readFileSync(run.outputs.junit ?? '', 'utf8')).toContain('failures="2"')
  expect(fs.readFileSync(path.join(run.reportDir, 'summary.md'), 'utf8')).toBe(run.summary)
  git(repository, 'apply', run.outputs.patch ?? '')
  expect(git(repository, 'diff', '--numstat').split('\n')).toEqual(
    ['a', 'b'].map((name) => `1\t1\tintegration-tests/${name}/run.expected`)
  )
})

describe.concurrent.each([
  {
    name: 'the action',
    setUpStatus: 1,
    // Forgiving failed tests must forgive none of these.
    merge: (folder: string, ...patterns: string[]) =>
      runAction(folder, { inputs: { 'merge-reports': patterns.join('\n'), 'fail-on-failure': false } })
  },
  {
    name: 'ghul-test merge',
    setUpStatus: 2,
    merge: (folder: string, ...patterns: string[]) => runCli(folder, ['merge', ...patterns])
  }
])('$name', ({ merge, setUpStatus }) => {
  it('passes whole, green shards', async () => {
    const run = await merge(downloaded({ s1: shard(1), s2: shard(2), 'deep/er': shard(3), old: '{' }), '.', '!old')
    expect(run.exitCode).toBe(0)
    expect(run.log).toContain('3/3 tests passed')
  })

  it('fails and names each shard that is missing, repeated, mismatched or cancelled', async () => {
    const stranger = shard(3, { commit: 'b'.repeat(40), selection: reportOf([]).selection })
    const folder = downloaded({ s1: shard(1), s1b: shard(1), s2: shard(2, { cancelled: true }), s3: stranger })
    const run = await merge(folder, 's*', 'mistyped')
    expect(run.exitCode).toBe(1)
    for (const words of [
      'No valid report.json is under mistyped',
      'Shard 1/3 (s1b/report.json) repeats s1/report.json',
      'Shard 2/3 (s2/report.json) was cancelled',
      'Shard 3/3 (s3/report.json) is of commit bbb',
      'Shard 3/3 is missing'
    ])
      expect(run.log).toContain(words)
  })

  it('fails and names each malformed report, though the rest make a whole run', async () => {
    const malformed = {
      empty: '',
      cut: JSON.stringify(reportOf(TESTS)).slice(0, 200),
      list: '[]',
      nothing: 'null',
      newer: { ...reportOf(TESTS), version: 2 },
      outside: reportOf([result('../../elsewhere')]),
      absolute: reportOf([result('/elsewhere')]),
      lying: reportOf([{ ...result('t/a', crash()), status: 'passed' }]),
      endless: reportOf([], { shard: { index: 1, count: 1e9 } })
    }
    const run = await merge(downloaded({ ...malformed, whole: reportOf(TESTS) }), '*')
    expect(run.exitCode).toBe(1)
    expect(run.report.problems).toEqual(
      Object.keys(malformed)
        .sort()
        .map((name) => expect.stringMatching(`not valid.* ${name}/report.json`))
    )
  })

  it('fails where there is no report', async () => {
    const run = await merge(scratch(), 'reports/*')
    expect(run.exitCode).toBe(setUpStatus)
    expect(run.log).toContain('No valid report.json is under reports/*')
  })
})

it.concurrent("takes a hostile report's text as text, and writes nothing for it", async () => {
  const attack = 'x\n::add-mask::a\r##[warning]b\n</details><img src=c>\x1b[2J'
  const content = 'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855'
  const proposing = (name: string, file: string, after: string) => ({
    ...result(name, { kind: 'build-succeeded', location: { path: 'test.ghul', line: 1 } }),
    proposal: {
      changes: [{ file, before: null, after, executable: true }],
      linkedSources: [],
      linkedExpectations: [],
      age: 'new' as const
    }
  })
  const tests = [
    result('t/::warning::a', crash(attack)),
    proposing('t/a', '../../escaped', content),
    proposing('t/b', 'run.expected', 'f'.repeat(64))
  ]
  const reports = downloaded({ a: reportOf(tests, { problems: [attack], warnings: [attack] }) })
  writeFiles(reports, { [`a/snapshot-content/${content}`]: '', [`a/snapshot-content/${'f'.repeat(64)}`]: 'forged' })
  const workspace = scratch({ 't/a/ghulflags': '', 't/b/ghulflags': '' })
  const before = snapshot(workspace)
  const run = await runAction(workspace, { inputs: { 'merge-reports': reports, capture: 'files' } })
  expect(run.outputs).toMatchObject({ failed: '3', patch: '' })
  expect(snapshot(workspace)).toEqual(before)
  expect(run.commands.filter(({ name }) => ['add-mask', 'warning'].includes(name))).toEqual([])
  expect(rendered(run.summary).tags.filter((tag) => !/^<\/?(details|summary)>$/.test(tag))).toEqual([])
  expect(run.log + (await runCli(workspace, ['merge', reports])).log).not.toContain('\x1b')
})

it.concurrent('refuses the reports of an earlier commit', async () => {
  const reports = downloaded({ a: reportOf(TESTS, { commit: 'b'.repeat(40) }) })
  const run = await runAction(scratchRepository(), { inputs: { 'merge-reports': reports } })
  expect(run.exitCode).toBe(1)
  expect(run.annotations).toMatchObject([{ level: 'error', message: expect.stringContaining('are of commit bbb') }])
})

it.concurrent('does not write the result over a report that it merges', async () => {
  const folder = downloaded({ a: reportOf(TESTS) })
  const before = snapshot(folder)
  const run = await runCli(folder, ['merge', '--report-dir', 'a', '*'])
  expect(run.exitCode).toBe(2)
  expect(snapshot(folder)).toEqual(before)
})

it.concurrent("clears an earlier run's results from the report folder, and nothing else", async () => {
  const folder = scratch({ 'report.json': '{}', 'expectations.patch': '', 'snapshot-content/a': '', notes: 'mine' })
  const run = await runAction(scratch(), { inputs: { 'merge-reports': 'nowhere', 'report-dir': folder } })
  expect(run.outputs).toMatchObject({ conclusion: 'failure', total: '0', patch: '' })
  expect(run.summary).toContain('nowhere')
  expect(snapshot(folder).notes).toBe('mine')
  expect(Object.keys(snapshot(folder))).toEqual(['junit.xml', 'notes', 'report.html', 'report.json', 'summary.md'])
  expect(run.report.problems).toEqual([expect.stringContaining('nowhere')])
})

it.concurrent('still opens and merges a report of format version 1', async () => {
  const folder = path.join(import.meta.dirname, 'version-1')
  const saved = JSON.parse(fs.readFileSync(path.join(folder, 'report.json'), 'utf8'))
  const run = await runCli(scratch(), ['merge', folder])
  expect(run.exitCode).toBe(1)
  expect(new Set(Object.values(statuses(run)))).toEqual(new Set(['passed', 'failed', 'flaky', 'skipped']))
  // The files that its proposals name are not kept with it.
  const tests = saved.tests.map((test: object) =>
    Object.fromEntries(Object.entries(test).filter(([key]) => key !== 'proposal'))
  )
  expect(run.report).toMatchObject({ ...saved, tests })
})
