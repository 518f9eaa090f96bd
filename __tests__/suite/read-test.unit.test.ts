import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { readConfiguration } from '../../src/suite/configuration.js'
import { expectationName } from '../../src/suite/case.js'
import { type Files, scratch, under } from '../support/scratch.js'
import { select } from './folders.js'

function selection(files: Files, configuration?: object, inputs?: Record<string, string>) {
  const repository = under('t', { 'test.ghul': '', ...files })
  if (configuration)
    repository['ghul-test.json'] = JSON.stringify({ default: 'c', configurations: { c: configuration } })
  return select(repository, inputs)
}
const read = async (...args: Parameters<typeof selection>) => (await selection(...args)).tests[0]
const json = (settings: object) => ({ 'test.json': JSON.stringify(settings) })

describe('a test folder', () => {
  it('has its own sources, in bytewise order', async () => {
    const test = await read({ ghulflags: '', 'Z.ghul': '', 'é.ghul': '', 'folder.ghul/inner.ghul': '' })
    expect(test).toMatchObject({ sources: ['Z.ghul', 'test.ghul', 'é.ghul'], flags: [], invalid: undefined })
  })

  it('has the same flags however ghulflags is spaced and saved', async () => {
    const flags = fc.array(fc.tuple(fc.constantFrom('--a', '-G', 'ū=1'), fc.constantFrom(' ', '\t', '\r\n', ' \n\n')))
    const form = fc.constantFrom(['', 'utf8'] as const, ['\ufeff', 'utf8'] as const, ['\ufeff', 'utf16le'] as const)
    const property = fc.asyncProperty(flags, form, async (words, [mark, encoding]) => {
      const test = await read({ ghulflags: Buffer.from(mark + words.flat().join(''), encoding) })
      expect(test.flags).toEqual(words.map(([word]) => word))
    })
    await fc.assert(property, { seed: 15, numRuns: 40 })
  })

  it("lays test.json over the configuration's keys", async () => {
    const shared = { flags: '--shared', library: true }
    expect((await read({ 'test.json': '{ // none\n}' }, shared)).flags).toEqual(['--library', '--shared'])
    const own = json({ check_only: true, library: false, flags: '--a  b' })
    expect((await read(own, shared)).flags).toEqual(['--type-check', '--a', 'b'])
  })

  it('is built as the configuration says, unless the input says MSBuild', async () => {
    expect((await read(json({}), {})).build.by).toBe('compiler')
    expect((await read(json({}), { build: 'direct' })).build.by).toBe('msbuild')
    expect((await read(json({}), {}, { 'use-dotnet-build': 'true' })).build.by).toBe('msbuild')
  })

  it('makes a case for each of its targets, with the flags and expectations of that target', async () => {
    const files = { ...json({ build_targets: ['wasm', 'dotnet'] }), 'run.dotnet.expected': '' }
    const { tests, warnings } = await selection(files, { targets: { dotnet: { flags: '--x' } } })
    const seen = tests.map((test) => [
      test.flags.join(' '),
      ...['run', 'err'].map((x) => expectationName(test, `${x}.expected`))
    ])
    expect(seen).toEqual([
      ['--target wasm', 'run.expected', 'err.expected'],
      ['--target dotnet --x', 'run.dotnet.expected', 'err.expected']
    ])
    expect(warnings).toEqual([])
  })

  it.each([
    [{ ghulflags: '--target wasm' }, {}, { target: 'wasm', isVariant: false }],
    [{ ghulflags: '', targets: 'llvm\n' }, {}, { target: 'llvm', isVariant: true }],
    [json({}), { build_targets: ['wasm'] }, { target: 'wasm', isVariant: true }]
  ])('is run for another target: %j %j', async (files, configuration, wanted) => {
    expect(await read(files, configuration)).toMatchObject({ ...wanted, skipReason: undefined, invalid: undefined })
  })

  it.each([
    [{ run_targets: ['llvm'] }, /run_targets covers only llvm/],
    [{ build: 'ghul-cli' }, /a test is a folder with ghul-project.json/]
  ])('makes an empty run, which fails, under %j', async (configuration, reason) => {
    expect(await selection(json({}), configuration)).toMatchObject({
      tests: [],
      problems: [expect.stringMatching(reason)]
    })
  })

  it.each([
    [{ ghulflags: '', disabled: '' }, {}, /^disabled$/],
    [{ ghulflags: '', 'disabled.txt': 'too\nslow' }, {}, /^disabled: too slow$/]
  ])('is skipped with a reason: %j %j', async (files, configuration, reason) => {
    expect((await read(files, configuration)).skipReason).toMatch(reason)
  })

  it.each([
    ['<ItemGroup><GhulOptions Include="--target wasm" /></ItemGroup>', 'wasm'],
    ['<PropertyGroup Condition="false"><GhulOptions>--target wasm</GhulOptions></PropertyGroup>', 'dotnet']
  ])('takes the target of a project from its props: %s', async (xml, target) => {
    const files = { ...json({}), 'a.ghulproj': '<Project />', 'Directory.Build.props': `<Project>${xml}</Project>` }
    expect((await read(files, { build: 'msbuild' })).target).toBe(target)
  })

  it('has the newest rules under a ghul-test.json, though it is marked by ghulflags', async () => {
    const [{ rules }, newest] = [await read({ ghulflags: '' }, {}), await read(json({}))]
    expect(rules).toEqual({
      ...newest.rules,
      generation: 'ghul-test 6',
      reason: 'ghulflags tests under a ghul-test.json'
    })
  })

  it('is not skipped for a mistyped target', async () => {
    expect((await read({ ghulflags: '--target dotnte' })).skipReason).toBeUndefined()
  })

  it.each([
    [{ ghulflags: '', ...json({}) }, /both ghulflags and test.json/],
    [{ ghulflags: '', 'run.in': '', 'run.session': '' }, /both run.in and run.session/],
    [{ ghulflags: '', 'run.expected/x': '' }, /run.expected is not a file/],
    [{ ghulflags: '', targets: 'dotnte' }, /targets file must name .* not 'dotnte'/],
    [{ ghulflags: '', targets: '' }, /targets file must name/],
    [{ ghulflags: '--target dotnet', targets: 'dotnet' }, /both build targets and --target/],
    [{ ghulflags: Buffer.from('--é', 'latin1') }, /ghulflags is not UTF-8/],
    [{ 'test.json': '' }, /test.json, line 1: it is empty/],
    [json({ flag: '' }), /test.json, line 1: flag is not a known key/],
    [json({ flags: ['-G'] }), /test.json, line 1: flags must be a text/],
    [json({ weight: 0 }), /test.json, line 1: weight must be at least 1/],
    [json({ build_targets: [] }), /build_targets must name a target/]
  ])('is invalid, and not skipped: %j', async (files, reason) => {
    expect(await read(files)).toMatchObject({ invalid: expect.stringMatching(reason), skipReason: undefined })
  })

  it('is invalid with no source, or with a formatter snapshot under MSBuild', async () => {
    expect((await select({ 't/ghulflags': '' })).tests[0].invalid).toMatch(/No source files/)
    expect((await read({ ...json({}), 'format.expected': '' }, { build: 'msbuild' })).invalid).toMatch(
      /format.expected/
    )
  })
})

describe('ghul-test.json', () => {
  const file = `\ufeff{
    // The usual one.
    "default": "mine",
    "configurations": {
      "base": { "compiler": { "publish": "out" }, "runtime": "beside-compiler", "targets": { "dotnet": { "flags": "-a" } } },
      "mine": { "extends": "base", "processes": 2, "targets": { "wasm": { "flags": "-b" } }, "wasm_host": "x" },
      "ci": { "extends": "mine", "compiler": { "path": "ghul.dll" }, },
      "loop": { "extends": "back" },
      "back": { "extends": "loop" },
      "orphan": { "extends": "toString" },
      "bad-build": { "build": "make" },
      "bad-compiler": { "compiler": {} },
    },
  }`
  const root = scratch({ 'ghul-test.json': file })
  const load = (value?: string, folder = `${root}/below`) =>
    readConfiguration(folder, value === undefined ? undefined : { value, source: 'config' })

  it('is found above the working directory, and gives its default', () => {
    expect(load()).toMatchObject({ folder: root, build: 'compiler', compiler: { publish: 'out' }, processes: 2 })
  })

  it('replaces each inherited key whole, and each target by itself', () => {
    expect(load('ci')?.compiler).toEqual({ path: 'ghul.dll' })
    expect(load('ci')).toMatchObject({ runtime: 'beside-compiler', targets: { dotnet: { flags: '-a' } } })
  })

  it.each([
    ['typo', /no configuration named 'typo'. It has: base, mine, ci/],
    ['loop', /loop → back → loop/],
    ['orphan', /no configuration named 'toString'/],
    ['bad-build', /'bad-build' of ghul-test.json, line 11: build must be one of .*"make"/],
    ['bad-compiler', /compiler must name publish, path or command/]
  ])('refuses %s', (name, message) => expect(() => load(name)).toThrow(message))

  it('is optional, unless a configuration is named', () => {
    expect(load(undefined, scratch())).toMatchObject({ hasFile: false, build: 'compiler', source: 'the defaults' })
    expect(() => load('ci', scratch())).toThrow("config names 'ci', but there is no ghul-test.json")
  })

  it('needs a default or a name', () => {
    const folder = scratch({ 'ghul-test.json': '{"configurations": {"a": {}}}' })
    expect(() => load(undefined, folder)).toThrow('no default configuration, so name one with config. It has: a.')
  })
})
