import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { git } from '../support/scratch.js'
import { png } from '../support/scripted.js'
import { RUNTIME_LIBRARY } from '../support/targets.js'
import { HELLO, RECORD, repositoryWith, run, settings, startOf, suiteUnder, verdicts } from './support.js'

const BOTH = { dotnet: 'passed', wasm: 'passed' }
const ONLY_WASM = settings({ build_targets: ['wasm'] })

describe('under build_targets', () => {
  const { test, state } = suiteUnder({
    build_targets: ['dotnet', 'wasm'],
    targets: { dotnet: { flags: '--define managed' }, wasm: { flags: '--define web', libraries: [RUNTIME_LIBRARY] } }
  })

  test('each target is a result, and reads the shared expectation', HELLO, BOTH)
  test(
    'a wrong shared expectation fails on each, in the real folder',
    { ...HELLO, 'run.expected': 'no\n' },
    { dotnet: 'snapshot', wasm: 'snapshot' },
    ({ results }) => {
      const places = results.map(({ failures }) => failures[0].location.path)
      expect(places).toEqual(results.map((each) => `${each.path}/run.expected`))
    }
  )
  test(
    "a test's own list replaces the configuration's, and one name is still a variant",
    { ...HELLO, ...ONLY_WASM },
    { wasm: 'passed' }
  )
  test('a disabled test is skipped on each', { ...HELLO, disabled: '' }, { dotnet: 'skipped', wasm: 'skipped' })
  test(
    'each gets the flags of its own target',
    { source: 'if managed print M\nif web print W', 'run.dotnet.expected': 'M\n', 'run.wasm.expected': 'W\n' },
    BOTH
  )
  test(
    'any expectation has a per-target form, and those of other targets are dropped',
    {
      source: 'if wasm print W\nif wasm eprint E\nif wasm png a.png 00ff00\nif wasm exit 3\nprint D\npng a.png ff0000',
      ...{ 'run.expected': 'D\n', 'run.err.expected': '', 'a.png.expected': png('ff0000') },
      ...{ 'run.wasm.expected': 'W\n', 'run.err.wasm.expected': 'E\n', 'a.png.wasm.expected': png('00ff00') },
      ...{ 'run.exit.wasm.expected': '3\n', 'fail.llvm.expected': '', 'b.png.llvm.expected': png('000000') }
    },
    BOTH
  )
  test(
    'one target can be expected not to build',
    {
      ...HELLO,
      source: 'if wasm error no\nprint hi',
      'fail.wasm.expected': '',
      'err.wasm.expected': 'test.ghul: 1,1..1,17: error: no\n'
    },
    BOTH
  )
  test(
    'a wrong per-target expectation is marked under its own name',
    { ...HELLO, 'run.wasm.expected': 'no\n' },
    { dotnet: 'passed', wasm: 'snapshot' },
    ({ results }) => expect(results[1].failures[0].location.path).toBe(`${results[1].path}/run.wasm.expected`)
  )
  test(
    'a new diagnostic is marked on the real source',
    { source: '\nwarn new', ...ONLY_WASM },
    { wasm: 'snapshot' },
    ({ results: [result] }) =>
      expect(result.failures).toMatchObject([
        { findings: [{ location: { path: `${result.path}/test.ghul`, line: 2 } }] }
      ])
  )
  test(
    'nothing cancels a shared fail.expected',
    { source: 'if dotnet error no', 'fail.expected': '', 'err.dotnet.expected': 'test.ghul: 1,1..1,19: error: no\n' },
    { dotnet: 'passed', wasm: 'build-succeeded' }
  )
  test(
    'an input has no per-target form',
    { source: 'echo', 'run.in': 'a\n', 'run.wasm.in': 'b\n', 'run.expected': 'a\n', ...ONLY_WASM },
    { wasm: 'passed' }
  )
  test(
    'paths are normalised from the copy',
    {
      source: `js console.log(process.cwd() + '/here', process.cwd().replace(/integration-tests.*/, 'top'))`,
      'run.expected': 'here ../../../../../top\n',
      ...settings({ build_targets: ['dotnet'] })
    },
    { dotnet: 'passed' }
  )

  const KEPT = ['data.txt', 'data/deep.dll', 'externs.mjs']
  const LEFT = [
    'failed',
    'out.il',
    'binary.txt',
    'formatted-run.txt',
    '.git-like/a',
    'bin/a',
    'obj/a',
    'out/a',
    'formatted/a'
  ].concat(
    ['out', 'err', 'grep', 'sort', 'diff', 'exit', 'raw', 'tmp', 'mjs', 'wasm', 'exe', 'dll', 'pdb'].map(
      (ending) => `a.${ending}`
    )
  )
  test(
    'a variant runs in a copy that has the name of its test, and lacks what runs leave',
    { source: RECORD, ...ONLY_WASM, ...Object.fromEntries([...KEPT, ...LEFT].map((name) => [name, ''])) },
    { wasm: 'passed' },
    ({ copy }) => {
      const { cwd, names } = startOf(copy('wasm'))
      expect(cwd).toBe(copy('wasm'))
      expect([...KEPT, ...LEFT].filter((name) => names.includes(path.normalize(name)))).toEqual(KEPT)
    }
  )
  test(
    "the compiler's arguments come in ghul-test's order",
    { source: RECORD, ...settings({ build_targets: ['wasm'], library: true, flags: '--define own', optimise: 1 }) },
    { wasm: 'passed' },
    ({ copy }) => {
      const root = path.join(state.repository, RUNTIME_LIBRARY.root)
      const words = startOf(copy('wasm')).args.filter((word, index, all) => word !== '-a' && all[index - 1] !== '-a')
      expect(words).toEqual([
        ...'--v3 --test-run --library --define own --target wasm --define web'.split(' '),
        ...['--wasm-loader', path.join(root, RUNTIME_LIBRARY.loader), '--library-source', `ghul-runtime@1.0.0=${root}`],
        ...[path.join(root, 'ghul-core/src/io/std.ghul'), 'test.ghul', '-o', 'binary.wasm']
      ])
    }
  )

  test(
    'a test whose flags name a target is built once, in place, with only the loader',
    {
      ...HELLO,
      source: `provide print\nprint hi\n${RECORD}`,
      'run.wasm.expected': 'unread\n',
      ...settings({ flags: '--target wasm' })
    },
    { own: 'passed' },
    ({ folder }) => {
      const { args, cwd } = startOf(folder)
      expect([cwd, fs.existsSync(path.join(folder, '.targets'))]).toEqual([folder, false])
      expect(['--wasm-loader', '--library-source', 'web'].filter((word) => args.includes(word))).toEqual([
        '--wasm-loader'
      ])
    }
  )
  test(
    'such a test keeps a loader that it names',
    {
      source: '',
      'own.mjs': 'console.log("own")',
      'run.expected': 'own\n',
      ...settings({ flags: '--target wasm --wasm-loader own.mjs' })
    },
    { own: 'passed' }
  )

  it('no committed expectation or source is changed', () => {
    expect(git(state.repository, 'diff', '--name-only', '--', '*.expected', '*.ghul')).toBe('')
  })
})

it('makes the copy anew for each run, and never takes it for a test', async () => {
  const repository = repositoryWith({}, { a: { ...HELLO, ...ONLY_WASM } })
  const stale = path.join(repository, 'integration-tests/a/.targets/wasm/a/fail.expected')
  await run(repository)
  fs.writeFileSync(stale, '')
  const second = await run(repository)
  expect([second.exitCode, verdicts(second), fs.existsSync(stale)]).toEqual([0, { 'a[wasm]': 'passed' }, false])
})

it.each([
  ['--target beside build_targets', { flags: '--target wasm', build_targets: ['wasm'] }, /--target/],
  ['a target twice', { build_targets: ['wasm', 'wasm'] }, /build_targets/],
  ['no target', { build_targets: [] }, /build_targets/],
  ['an unknown target', { build_targets: ['jvm'] }, /jvm/]
])('fails a test.json with %s', async (_, keys, message) => {
  const { exitCode, log } = await run(repositoryWith({}, { a: { ...HELLO, ...settings(keys) } }))
  expect([exitCode, log]).toEqual([1, expect.stringMatching(message)])
})

describe('run_targets', () => {
  const keys = { build_targets: ['dotnet', 'wasm', 'llvm'], run_targets: ['wasm'] }
  const managed = { ...HELLO, ...settings({ build_targets: ['dotnet'] }) }

  it('leaves the other variants out of the results, counts them, and needs no tool of theirs', async () => {
    const ran = await run(repositoryWith(keys, { a: HELLO, b: managed }), [], { GHUL_LLVM: undefined })
    expect([ran.exitCode, verdicts(ran), ran.report.selection.total]).toEqual([0, { 'a[wasm]': 'passed' }, 1])
    expect(ran.log).toMatch(/\b3 .*passed over/)
  })
  it('makes an empty run of one that passes over everything', async () => {
    const ran = await run(repositoryWith(keys, { b: managed }))
    expect([ran.exitCode, ran.log]).toEqual([1, expect.stringMatching(/passed over/)])
  })
})

it('warns of keys and per-target files that nothing reads', async () => {
  const keys = { build_target: ['wasm'], targets: { wasm: { flag: '--debug' } } }
  const test = { ...HELLO, ...settings({ build_targets: ['dotnet'] }), 'run.llvm.expected': 'other\n' }
  expect((await run(repositoryWith(keys, { a: test }))).report.warnings.toSorted()).toEqual([
    expect.stringContaining('the key build_target, which is not read'),
    expect.stringContaining('the key targets.wasm.flag, which is not read'),
    expect.stringContaining('run.llvm.expected is read only with build_targets that name llvm')
  ])
})
