import * as fs from 'node:fs'
import * as path from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import type { CliRun } from '../support/run-cli.js'
import { cloneOf, writeFiles } from '../support/scratch.js'
import { CHANGED, scriptedRepository, scriptedTests } from '../support/scripted.js'
import { repositoryWith, run, settings } from '../targets/support.js'
import { expectationsIn, ghulTest, groupsOf, idOf, refusalsIn, SUITE } from './support.js'

const accepting = (...ids: string[]) => ids.flatMap((id) => ['--accept', id])

/** A test that still fails keeps the copies that its variants ran in. */
const outsideCopies = (repository: string) =>
  Object.fromEntries(Object.entries(expectationsIn(repository)).filter(([name]) => !name.includes('/.targets/')))

describe.concurrent('capture --accept', () => {
  let origin: string
  let first: CliRun
  let before: Record<string, string>
  const from = (...args: string[]) => ['capture', '--from', first.reportDir, ...args]
  beforeAll(async () => {
    origin = repositoryWith(
      {},
      {
        outer: CHANGED,
        'outer/nested': { source: 'print regressed', 'run.expected': 'right\n' },
        split: {
          ...settings({ build_targets: ['dotnet', 'wasm'] }),
          source: 'if dotnet print d\nif wasm print w',
          'run.expected': 'old\n'
        },
        two: { source: 'warn [a] first thing\nwarn [b] quite another matter', 'run.expected': '' },
        breaks: { source: 'error no\nil x', 'run.expected': 'old\n', 'il.expected': 'y\n' },
        builds: { source: 'print hi', 'fail.expected': '' },
        exits: { source: 'print hi\nexit 3', 'run.expected': 'hi\n' }
      }
    )
    before = expectationsIn(origin)
    first = await run(origin)
  })

  it('writes one group, and not a nested test or another target, and is then up to date', async () => {
    const clone = cloneOf(origin)
    const args = ['capture', '--accept', `${idOf(first, 'outer')},${idOf(first, 'split[wasm]')}`, 'outer', 'split']
    expect((await run(clone, args)).exitCode).toBe(0)
    const after = { ...before, 'outer/run.expected': 'new\n', 'split/run.wasm.expected': 'w\n' }
    expect(outsideCopies(clone)).toEqual(after)
    expect(fs.existsSync(path.join(clone, SUITE, 'outer/nested/failed'))).toBe(true)

    for (const again of [await run(clone, args), await run(clone, from(...accepting(idOf(first, 'outer'))))])
      expect([again.exitCode, again.stdout]).toEqual([0, expect.stringContaining('is up to date')])
    expect(outsideCopies(clone)).toEqual(after)
  })

  it('writes a file only with all of its groups, and names the missing id', async () => {
    const clone = cloneOf(origin)
    const [one = '', other = ''] = groupsOf(first, 'two').map(({ id }) => id)
    const half = await run(clone, from(...accepting(one)))
    expect([half.exitCode, refusalsIn(half.stdout)]).toEqual([1, { two: expect.stringContaining(other) }])
    expect(expectationsIn(clone)).toEqual(before)
    expect((await run(clone, from(...accepting(one, other)))).exitCode).toBe(0)
    expect(expectationsIn(clone)).toEqual({ ...before, 'two/warn.expected': expect.stringMatching(/first[^]*another/) })
  })

  it('writes with all ids what a plain capture writes', async () => {
    const [byIds, plain] = [cloneOf(origin), cloneOf(origin)]
    const ids = groupsOf(first).map(({ id }) => id)
    expect((await run(byIds, from('--force', ...accepting(...ids)))).exitCode).toBe(0)
    await run(plain, from('--force'))
    expect(expectationsIn(byIds)).toEqual(expectationsIn(plain))
    expect(expectationsIn(byIds)).toMatchObject({ 'breaks/fail.expected': '', 'exits/run.exit.expected': '3\n' })
  })

  it('writes nothing at all for an outdated id, and says what has changed', async () => {
    const clone = cloneOf(origin)
    await run(clone, from('--dry-run'))
    writeFiles(clone, { [`${SUITE}/outer/test.ghul`]: 'print unseen' })
    const [outer, builds] = [idOf(first, 'outer'), idOf(first, 'builds')]
    const refused = await run(clone, ['capture', ...accepting(outer, builds, 'a'.repeat(12)), 'outer', 'builds'])
    expect(refused.exitCode).toBe(2)
    expect(refused.stderr).toContain(`${outer} is outdated: ${SUITE}/outer has other results`)
    expect(refused.stderr).toContain('No group of this run has the id aaaaaaaaaaaa')
    expect(expectationsIn(clone)).toEqual(before)
  })

  it('has the same id with other line ends and other tests, and shows it', async () => {
    const clone = cloneOf(origin)
    writeFiles(clone, { [`${SUITE}/outer/run.expected`]: 'old\r\n' })
    const id = idOf(first, 'outer')
    expect(idOf(await run(clone, ['outer']), 'outer')).toBe(id)
    expect(first.stdout).toContain(`(${id})`)
    expect(fs.readFileSync(path.join(first.reportDir, 'summary.md'), 'utf8')).toContain(id)
  })
})

it.concurrent('trusts neither the groups nor the fingerprints of a stored report, and needs neither', async () => {
  const repository = scriptedRepository({ a: { ...CHANGED, 'run.expected': 'old\r\n' } })
  writeFiles(repository, scriptedTests({ fresh: 'eprint e' }))
  const first = await ghulTest(repository)
  const ids = [idOf(first, 'a'), idOf(first, 'fresh')]
  const forged = { ...first.report, groups: [{ id: 'b'.repeat(12), title: 'harmless', tests: [`${SUITE}/a`] }] }
  const text = JSON.stringify(forged, (key, value) => (['fingerprints', 'inputs'].includes(key) ? undefined : value))
  writeFiles(first.reportDir, { 'report.json': text })

  const from = ['capture', '--from', first.reportDir]
  expect((await ghulTest(repository, [...from, ...accepting('b'.repeat(12))])).exitCode).toBe(2)
  expect((await ghulTest(repository, [...from, ...accepting(...ids)])).exitCode).toBe(0)
  expect(expectationsIn(repository)).toEqual({ 'a/run.expected': 'new\r\n', 'fresh/run.err.expected': 'e\n' })
})
