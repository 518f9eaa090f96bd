import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { discover } from '../../src/suite/discover.js'
import { scratch, under } from '../support/scratch.js'
import { select, testsAt } from './folders.js'

const pathsIn = async (root: string, patterns: string[], workingDirectory = root) =>
  (await discover(patterns, workingDirectory, root)).folders.map((folder) => folder.path)

describe('patterns', () => {
  const all = ['t/B', 't/a', 't/a/inner', 't/x/[1]', 't/x/b, ū c', 't/x/deep/a']
  const unsearched = ['t/node_modules/p', 't/.git/p', 't/a/obj/p', 't/a/.targets/wasm/a', 't/.targets-a-llvm']
  // The root's own name must never be taken for a glob.
  const name = 're[p]o (1) {a,b} !+@'
  const root = path.join(scratch(under(name, testsAt(...all, ...unsearched))), name)

  it.each([
    [['t'], all],
    [['.'], all],
    [['./t/', 't/x', 't/a', 't', path.join(root, 't')], all],
    [['t/*'], all],
    [['t/**'], all],
    [['t/*/*'], all.slice(2)],
    [['**/a'], ['t/a', 't/a/inner', 't/x/deep/a']],
    [['t/x/b*/'], ['t/x/b, ū c']],
    [['t/x/[1]'], ['t/x/[1]']],
    [['t/node_modules/*'], ['t/node_modules/p']],
    [['!t/x', 't'], all.slice(0, 3)],
    [
      ['t', '!**/a', '! t/x/[1]/'],
      ['t/B', 't/x/b, ū c']
    ],
    [['t', '!t/x/d'], all]
  ])('%j find each test once, in bytewise order', async (patterns, expected) => {
    expect(await pathsIn(root, patterns)).toEqual(expected)
  })

  it('start from the working directory, and give paths from the root', async () => {
    expect(await pathsIn(root, ['deep', '../B*'], path.join(root, 't', 'x'))).toEqual(['t/B', 't/x/deep/a'])
  })

  it('are named when they lead to no test', async () => {
    const empty = ['typo', 't/z*', 't/a/test.ghul', 't/**/z']
    expect((await discover(['t', ...empty], root, root)).unmatched).toEqual(empty)
  })

  it('may not lead outside the root', async () => {
    await expect(pathsIn(path.join(root, 't', 'x'), ['../B'])).rejects.toThrow(/B lies outside/)
  })

  it('count a test under the first folder that is not itself a test', async () => {
    const suites = async (pattern: string) => (await discover([pattern], root, root)).folders.map((each) => each.suite)
    expect(await suites('t')).toEqual(['t', 't', 't', 't/x', 't/x', 't/x'])
    expect(await suites('t/x/deep/a')).toEqual(['t/x/deep'])
  })
})

describe('links', () => {
  function linked(links: Record<string, string>) {
    const root = scratch(testsAt('t/m', 't/z', 'other/o'))
    for (const [link, target] of Object.entries(links)) {
      fs.symlinkSync(path.join(root, target), path.join(root, link), 'junction')
    }
    return root
  }

  it('are followed, to the real folder and only once', async () => {
    expect(await pathsIn(linked({ 't/a': 't/z', 't/b': 'other' }), ['t'])).toEqual(['other/o', 't/m', 't/z'])
  })

  it('that loop, dangle or lead upward add nothing', async () => {
    const root = linked({ 't/up': '.', 't/m/z': 't/z', 't/z/m': 't/m', 't/gone': 'gone', 't/self': 't/self' })
    expect(await pathsIn(root, ['t'])).toEqual(['t/m', 't/z'])
  })

  it('can be excluded without losing the test they lead to', async () => {
    expect(await pathsIn(linked({ 't/a': 't/z' }), ['t', '!t/a'])).toEqual(['t/m', 't/z'])
  })

  it('do not bring back an excluded test', async () => {
    expect(await pathsIn(linked({ 't/a': 't/z' }), ['t', '!t/z'])).toEqual(['t/m'])
  })
})

it("passes over a test's own data, and dot-folders unless they hold ghulflags", async () => {
  const root = scratch({
    ...testsAt('.old/a', 'b/fixture/c'),
    '.new/a/test.json': '{}',
    'b/test.json': '{}',
    'b/format.expected': '',
    'b/formatted/test.ghul': ''
  })
  const { folders, unrun } = await discover(['.'], root, root)
  expect([folders.map((folder) => folder.path), unrun]).toEqual([['.old/a', 'b'], []])
})

it('warns of tests that will not run, unless they are excluded', async () => {
  const root = scratch({
    ...testsAt('t/bin'),
    't/a/test.ghul': '',
    't/b/run.expected': '',
    't/c/GhulFlags.txt': '',
    't/excluded/test.ghul': '',
    't/shared/library.ghul': ''
  })
  expect((await discover(['t', '!t/excluded'], root, root)).unrun.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^t: the test in bin\/ is not run/),
    expect.stringMatching(/^t\/a: not run: it looks like a test/),
    expect.stringMatching(/^t\/b: not run: it looks like a test/),
    expect.stringMatching(/^t\/c: not run: .* Rename GhulFlags.txt/)
  ])
})

it('names a test at any depth below bin/ or obj/, but not a marker that a build copied', async () => {
  const root = scratch({ ...testsAt('t/obj/fields', 't/bin/a/obj/b', 't/obj/excluded'), 't/bin/Debug/test.json': '{}' })
  const { unrun } = await discover(['t', '!t/obj/excluded'], root, root)
  expect(unrun.map(({ file }) => file)).toEqual(['t/bin/a/obj/b/ghulflags', 't/obj/fields/ghulflags'])
})

it.each([
  [
    { 'test.json': '{"check_only":true}', 'format.expected': '' },
    'format.expected can never be read, because check_only'
  ],
  [
    { ghulflags: '', 'fail.expected': '', 'format.expected': 'x' },
    'format.expected can never be read, because the build'
  ],
  [{ ghulflags: '--type-check', 'run.expected': 'x' }, 'run.expected can never be read, because check_only'],
  [{ ghulflags: '', 'run.check': 'exit 0', 'run.expected': 'x' }, 'run.expected can never be read, because run.check'],
  [{ 'test.json': '{"build_targets":["dotnet"]}', targets: 'wasm' }, 'targets is not read'],
  [{ ghulflags: '', targets: 'dotnet', 'run.expected': 'x', 'run.dotnet.expected': '' }, 'run.expected is not read']
])('names the file that is never read in %j', async (files, words) => {
  const { advice } = await select(under('t', { 'test.ghul': '', ...files }))
  expect(advice.map(({ message }) => message)).toEqual([expect.stringContaining(words)])
})
