import * as fs from 'node:fs'
import * as path from 'node:path'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { sum } from '../../src/common/collections.js'
import { readConfiguration } from '../../src/suite/configuration.js'
import { selectTests, takeShard } from '../../src/suite/select.js'
import { settingsFrom } from '../model/given.js'
import { scratch, under } from '../support/scratch.js'
import { select, testsAt } from './folders.js'

const suite = {
  ...testsAt('t/a', 't/b', 't/c', 't/d'),
  't/a/tags': '\ufeffsmoke\r\nslow',
  't/b/tags': 'smoke\tx',
  't/c/tags': 'Smoke',
  't/c/failed': '',
  't/d/disabled': ''
}
const names = async (...args: Parameters<typeof select>) =>
  (await select(...args)).tests.map((test) => test.path.slice(2)).join('')

describe('filters', () => {
  it.each([
    [{}, 'abcd'],
    [{ tags: 'smoke' }, 'ab'],
    [{ tags: 'slow\nSmoke' }, 'ac'],
    [{ 'not-tags': 'smoke' }, 'cd'],
    [{ tags: 'smoke', 'not-tags': 'slow' }, 'b'],
    [{ failed: 'true' }, 'c'],
    [{ shard: '2/2' }, 'bd'],
    [{ shard: '1/2', 'not-tags': 'slow' }, 'bd']
  ])('%j keep %s', async (inputs, expected) => expect(await names(suite, inputs)).toBe(expected))

  it('keep a test whose tags cannot be read, so that it fails', async () => {
    const { tests } = await select({ ...suite, 't/c/tags': Buffer.from('x', 'utf16le') }, { tags: 'smoke' })
    expect(tests.at(-1)).toMatchObject({ path: 't/c', invalid: 'tags is not UTF-8 text. Save it as UTF-8.' })
  })
})

describe('a run that covers less than it seems to', () => {
  it.each([
    [{ tests: 'typo' }, "'typo' matches no test"],
    [{ tests: 't\ntypo' }, "'typo' matches no test"],
    [{ tags: 'smok' }, 'No test is selected by tag smok, of 4 tests found'],
    [{ tests: 't\n!t' }, 'No test is selected by t, !t'],
    [{ tests: '!t' }, 'No test is selected by !t']
  ])('fails for %j, unless that is allowed', async (inputs, words) => {
    const named = [expect.stringContaining(words)]
    expect((await select(suite, inputs)).problems).toEqual(named)
    expect(await select(suite, { ...inputs, 'allow-empty': 'true' })).toMatchObject({ problems: [], warnings: named })
  })

  it('warns of a tag that no test has, and when every test is skipped', async () => {
    expect((await select(suite, { tags: 'smoke\nsmok' })).warnings).toEqual(['No test has the tag smok.'])
    expect((await select(suite, { tests: 't/d' })).warnings).toEqual(['No test ran: every selected test is skipped.'])
  })

  it('is no fault in a shard that is left with nothing', async () => {
    expect(await select(suite, { shard: '5/5' })).toMatchObject({ tests: [], problems: [] })
  })
})

describe('shards', () => {
  it('hold every test once, and differ by at most the heaviest test', () => {
    const weights = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1, maxLength: 40 })
    const property = fc.property(weights, fc.integer({ min: 1, max: 8 }), (drawn, count) => {
      const tests = drawn.map((weight, id) => ({ weight, id }))
      const shards = Array.from({ length: count }, (_, index) => takeShard(tests, { index: index + 1, count }))
      expect(shards.flat().sort((a, b) => a.id - b.id)).toEqual(tests)
      const loads = shards.map((shard) => sum(shard.map((test) => test.weight)))
      expect(Math.max(...loads) - Math.min(...loads)).toBeLessThanOrEqual(Math.max(...drawn))
    })
    fc.assert(property, { seed: 14 })
  })

  it('give a heavy test a shard to itself', async () => {
    const files = { ...testsAt('t/a', 't/b', 't/c'), 't/d/test.json': '{"weight": 3}' }
    expect([await names(files, { shard: '1/2' }), await names(files, { shard: '2/2' })]).toEqual(['d', 'abc'])
  })
})

describe('files that are never read', () => {
  const warnings = async (files: Record<string, string>) =>
    (await select({ ...testsAt('t'), ...under('t', files) })).advice.map(({ message }) => message)

  it.each([
    ['Run.Expected', 'run.expected'],
    ['run.expected.txt', 'run.expected'],
    ['err_expected', 'err.expected'],
    ['warn.expect', 'warn.expected'],
    ['Tags', 'tags'],
    ['Disabled', 'disabled'],
    ['Other.GHUL', 'Other.ghul'],
    ['Plot.PNG.expected', 'Plot.png.expected']
  ])('include %s, a near miss of %s', async (name, intended) => {
    expect(await warnings({ [name]: 'x' })).toEqual([`t: ${name} is not read. Did you mean ${intended}?`])
  })

  it.each([
    [{ 'errors.expected': '' }, 'no snapshot has that name'],
    [{ 'run.dotnet.expected': '' }, 'only with build_targets'],
    [{ ghulflags: '--target wasm', 'run.err.wasm.expected': '' }, 'only with build_targets'],
    [{ 'il.item': 'A' }, 'without il.expected'],
    [{ 'il.item': 'A', 'il.expected': '' }, 'an empty il.expected says here'],
    [{ 'fail.expected': '', 'run.expected': 'x' }, 'run.expected can never be read, because the build must fail'],
    [{ ghulflags: '--library', 'run.in': 'x' }, 'run.in can never be read, because a library is never run']
  ])('include those of %j', async (files, words) => {
    expect(await warnings(files)).toEqual([expect.stringContaining(words)])
  })

  it.skipIf(isWindows)('do not include a link that loops, which Windows may not let us make', async () => {
    const root = scratch({ ...testsAt('t'), 't/fail.expected': '' })
    fs.symlinkSync('run.in', path.join(root, 't/run.in'))
    const selection = await selectTests(settingsFrom(root, { tests: 't' }), readConfiguration(root, undefined))
    expect(selection).toMatchObject({ tests: [{ path: 't' }], warnings: [] })
  })

  it('do not include sources and images with capitals, data or empty leftovers', async () => {
    const fine = ['Main.ghul', 'Plot.png.expected', 'README.txt', 'fail.expected', 'run.expected']
    expect(await warnings(Object.fromEntries(fine.map((name) => [name, ''])))).toEqual([])
  })
})
