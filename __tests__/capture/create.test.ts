import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { type Files, scratch, scratchRepository, snapshot, writeFiles } from '../support/scratch.js'
import { scriptedRepository, scriptedTests } from '../support/scripted.js'
import { ghulTest, SUITE } from './support.js'

const FRESH = `${SUITE}/group/fresh`
const HELLO = { 'test.ghul': expect.stringContaining('Hello, world!') }
const JSON_TEST = { source: '', 'test.json': '{}' }

describe.concurrent('ghul-test create', () => {
  it('makes a test that fails, is captured, and then passes', async () => {
    const repository = scriptedRepository({ template: { source: 'print hello', 'run.expected': 'hello\n' } })
    const created = await ghulTest(repository, ['create', FRESH])
    expect(created.stdout).toContain(`ghul-test capture ${FRESH}`)
    writeFiles(repository, { [`${FRESH}/test.ghul`]: 'print mine' })

    const first = await ghulTest(repository, [FRESH])
    expect([first.exitCode, first.stdout]).toEqual([1, expect.stringMatching(`ghul-test capture .*${FRESH}`)])
    expect((await ghulTest(repository, ['capture', FRESH])).exitCode).toBe(0)
    expect((await ghulTest(repository, [FRESH])).exitCode).toBe(0)
    expect(snapshot(path.join(repository, FRESH))).toEqual({
      ghulflags: '',
      'test.ghul': 'print mine',
      'run.expected': 'mine\n'
    })
  })

  it('warns that a bare name lands beside the suite', async () => {
    const { exitCode, stdout } = await ghulTest(scriptedRepository({ a: '' }), ['create', 'fresh'])
    expect([exitCode, stdout]).toEqual([0, expect.stringContaining(`warning: fresh is not in ${SUITE}`)])
  })

  const leftovers = { failed: '', 'run.out': '', 'ghul-runtime.dll': '', 'obj/x': '', 'err.expected': '', disabled: '' }
  it.each<[string, Files, object]>([
    ['the built-in source in an empty repository', {}, { ...HELLO, 'test.json': '{}\n' }],
    ['test.json under a ghul-test.json', { 'ghul-test.json': '{}' }, { ...HELLO, 'test.json': '{}\n' }],
    [
      'the marker of its nearest neighbours',
      scriptedTests({ 'group/a': JSON_TEST, b: '', c: '' }),
      { ...HELLO, 'test.json': '{}\n' }
    ],
    [
      'the project that its neighbours have',
      scriptedTests({ a: { source: '', 'a.ghulproj': '<Project/>' } }),
      { ...HELLO, ghulflags: '', 'fresh.ghulproj': '<Project/>' }
    ],
    [
      "its neighbours' project, with the reference led to the same library",
      scriptedTests({ a: { source: '', 'a.ghulproj': '<ProjectReference Include="../../lib.ghulproj" />' } }),
      { ...HELLO, ghulflags: '', 'fresh.ghulproj': '<ProjectReference Include="../../../lib.ghulproj" />' }
    ],
    [
      'the template, without its expectations or what a run left there',
      scriptedTests({ template: { source: 'mine', ghulflags: '-x', '.vscode/tasks.json': '{}', ...leftovers } }),
      { 'test.ghul': 'mine', ghulflags: '-x', '.vscode/tasks.json': '{}' }
    ],
    [
      "the template's flags in the neighbours' marker",
      scriptedTests({ template: { source: 'mine', ghulflags: '-x\n-y' }, a: JSON_TEST }),
      { 'test.ghul': 'mine', 'test.json': '{\n  "flags": "-x -y"\n}\n' }
    ]
  ])('uses %s', async (_, files, wanted) => {
    const repository = scratchRepository(files)
    expect((await ghulTest(repository, ['create', FRESH])).exitCode).toBe(0)
    expect(snapshot(path.join(repository, FRESH))).toEqual(wanted)
    expect(fs.readdirSync(path.join(repository, SUITE, 'group')).filter((name) => name !== 'a')).toEqual(['fresh'])
  })

  // Windows does not tell a folder by its inode.
  it.skipIf(isWindows)('fills an empty folder in place, for the shell that stands in it', async () => {
    const folder = scratch()
    const held = fs.openSync(folder, 'r')
    expect((await ghulTest(folder, ['create', '.'])).exitCode).toBe(0)
    expect(fs.statSync(folder).ino).toBe(fs.fstatSync(held).ino)
    fs.closeSync(held)
    expect(snapshot(folder)).toEqual({ ...HELLO, 'test.json': '{}\n' })
  })

  it.each([
    ['a', 'exists already'],
    ['a/test.ghul/b', 'could not be created']
  ])('refuses %s, and loses nothing', async (name, reason) => {
    const repository = scriptedRepository({ a: 'print a' })
    const before = snapshot(repository)
    const run = await ghulTest(repository, ['create', `${SUITE}/${name}`])
    expect([run.exitCode, run.stderr]).toEqual([2, expect.stringContaining(reason)])
    expect(snapshot(repository)).toEqual(before)
  })
})
