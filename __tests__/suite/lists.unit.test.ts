import { describe, expect, it } from 'vitest'
import { nameOfCase } from '../../src/suite/case.js'
import { readConfiguration } from '../../src/suite/configuration.js'
import { selectTests } from '../../src/suite/select.js'
import { settingsFrom } from '../model/given.js'
import { commit, type Files, scratch, scratchRepository } from '../support/scratch.js'
import { testsAt } from './folders.js'
import { SAVED_FORMS } from './saved-forms.js'

const SUITE = {
  ...testsAt('t/a', 't/b', 't/c d', 't/e/one', 't/e/two', 'u/b', '@x/y'),
  't/b/targets': 'dotnet wasm',
  'u/b/tags': 'gap'
}

async function selectIn(root: string, inputs: Record<string, string>) {
  const selection = await selectTests(settingsFrom(root, inputs), readConfiguration(root, undefined))
  const known = selection.tests.filter((test) => test.knownFailure).map(nameOfCase)
  const advice = selection.advice.map(({ message }) => message)
  return { ...selection, names: selection.tests.map(nameOfCase), known, advice }
}
const select = (files: Files, inputs: Record<string, string>) => selectIn(scratch({ ...SUITE, ...files }), inputs)

describe('a list of tests', () => {
  it.each(SAVED_FORMS)('is read as %s', async (_, save) => {
    const list = save('t/a/\n\n# café\n  .\\t\\e\\one\\  # why\n"t/c d"\nt/b[wasm]')
    const { names, problems } = await select({ list }, { tests: '@list' })
    expect([names, problems]).toEqual([['t/a', 't/b[wasm]', 't/c d', 't/e/one'], []])
  })

  it('takes out bare names that a remark follows, and warns of one that names nothing', async () => {
    const list = "b      cannot return '_'\ne/one Marshal\nc d a remark\ngone\n"
    const { names, warnings } = await select({ list }, { tests: 't\n!@list' })
    expect([names, warnings]).toEqual([['t/a', 't/e/two'], ["list:4: 'gone' names no test. Correct or remove it."]])
  })

  it('takes out a test that another list names with a target', async () => {
    const { names, problems } = await select({ in: 't/a\nt/b[wasm]', out: 't/b' }, { tests: '@in\n!@out' })
    expect([names, problems]).toEqual([['t/a'], []])
  })

  it('takes globs, exclusions, and paths from its own folder', async () => {
    expect((await select({ 't/list': 'e/*\n!e/two\n' }, { tests: '@t/list' })).names).toEqual(['t/e/one'])
  })

  it('fails when it is empty, missing or ambiguous, or has a line that matches nothing', async () => {
    expect(await select({ list: '# none\n' }, { tests: '@list' })).toMatchObject({
      names: [],
      problems: [expect.stringContaining('The list list names no test.')]
    })
    expect((await select({ list: 't/a\nt/z\n' }, { tests: '@list' })).problems).toEqual([
      expect.stringContaining("list:2: 't/z' matches no test")
    ])
    await expect(select({}, { tests: 't\n!@list' })).rejects.toThrow('there is no file list')
    await expect(select({ list: 'b' }, { tests: '@list' })).rejects.toThrow('list:1: the name could mean t/b or u/b')
  })

  it.each(['@x', '@x/y', '@x/*'])('leaves %s a folder', async (tests) => {
    expect((await select({ x: 't/a' }, { tests })).names).toEqual(['@x/y'])
  })

  it.each([{ tests: '@list.md' }, { tests: 't\n!@list.md' }, { tests: 't/a', 'known-failures': 'list.md' }])(
    'reaches only-changed, even among the unrelated paths: %o',
    async (inputs) => {
      const root = scratchRepository({ ...SUITE, 'list.md': 't/a' })
      commit(root, { 'list.md': 't/e' })
      const settings = settingsFrom(root, { ...inputs, 'only-changed': 'true' })
      const base = { name: 'HEAD~', isExact: true, countsUntracked: false }
      const { choices } = await selectTests(settings, readConfiguration(root, undefined), base)
      expect(choices[0]).toMatchObject({ value: 'every test runs', reason: expect.stringContaining('list.md') })
    }
  )
})

describe('the known-failures file', () => {
  const withEntries = (known: string | Buffer, inputs = {}) =>
    select({ known }, { tests: 't\nu', 'known-failures': 'known', ...inputs })

  it.each(SAVED_FORMS)('is read as %s', async (_, save) => {
    const { known, advice } = await withEntries(save('a # café\n\nt\\b\\ [wasm]# x\nt/e/o*\ntag:gap[dotnet]\nt/c d'))
    expect([known, advice]).toEqual([['t/a', 't/b[wasm]', 't/c d', 't/e/one', 'u/b'], []])
  })

  it('warns of what names nothing, and not of what this run does not select', async () => {
    const entries = 't/b[wasm]\nt/e/*\ntag:gap\none\nt/z\nz*\ntag:z\nt/a[llvm]\n'
    const { advice } = await withEntries(entries, { tests: 't/a', shard: '2/2' })
    expect(advice.map((message) => message.split(': ')[0])).toEqual(['known:5', 'known:6', 'known:7', 'known:8'])
  })

  it.each([
    't/a[wsam]',
    '[wasm]',
    'tag:',
    'tag:a b',
    '!t/a',
    't/a[wasm',
    't/a[wasm] why',
    't/a why',
    't/a[wasm,llvm]',
    'b'
  ])('refuses %s by its line', (line) => expect(withEntries(`# first\n${line}\n`)).rejects.toThrow(/^known:2: /))
})
