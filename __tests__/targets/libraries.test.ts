import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { under } from '../support/scratch.js'
import { RUNTIME_LIBRARY } from '../support/targets.js'
import { HELLO, RECORD, refusal, repositoryWith, run, startOf, suiteUnder, verdicts } from './support.js'

const withLibraries = (...libraries: object[]) => ({ targets: { wasm: { libraries } } })

describe('libraries', () => {
  const outer = { name: 'outer', root: ['absent', 'my libs', 'libraries'], sources: ['src/**/*.ghul', '@listed.rsp'] }
  const inner = { name: 'inner', root: 'my libs/inner', sources: 'code/**/*.ghul' }
  const holder = { name: 'holder', root: '.', sources: 'shared/**/*.ghul' }
  const { test, state } = suiteUnder(
    // The compiler refuses roots that overlap, so those belong to another target.
    {
      build_targets: ['wasm'],
      targets: { wasm: { libraries: [RUNTIME_LIBRARY, outer] }, llvm: { libraries: [inner, holder] } }
    },
    {
      ...under('my libs', {
        VERSION: ' 2.5.0 \r\n',
        ...{ 'src/b.ghul': 'provide outer $FILE', 'src/Z.ghul': '', 'src/a/c.ghul': '', 'src/notes.txt': '' },
        ...{
          'listed.rsp': 'more/y.ghul\n\nmore/x.ghul\ninner/code/i.ghul\n../shared/h.ghul\n',
          'more/x.ghul': '',
          'more/y.ghul': '',
          'more/not.ghul': 'error no'
        },
        ...{ 'inner/VERSION': '1', 'inner/code/i.ghul': 'provide inner $FILE\nif broken error in a library' }
      }),
      ...{ VERSION: '1', 'shared/h.ghul': 'provide holder $FILE' }
    }
  )
  const passes = { wasm: 'passed' }

  test(
    'come from the first root that exists, with its version and its sources in order',
    { source: RECORD },
    passes,
    ({ copy }) => {
      const root = path.join(state.repository, 'my libs')
      const { args } = startOf(copy('wasm'))
      const files = [
        'src/Z.ghul',
        'src/a/c.ghul',
        'src/b.ghul',
        'more/y.ghul',
        'more/x.ghul',
        'inner/code/i.ghul',
        '../shared/h.ghul'
      ]
      expect(args.slice(args.indexOf(`outer@2.5.0=${root}`) + 1).slice(0, files.length + 1)).toEqual([
        ...files.map((file) => path.join(root, file)),
        'test.ghul'
      ])
    }
  )
  test(
    'are named in output, the longer root first, but for one that holds the test',
    {
      source: 'call outer\ncall inner\ncall holder',
      'run.expected': '<outer>/src/b.ghul\n<inner>/code/i.ghul\n../../../../../shared/h.ghul\n'
    },
    passes
  )
  const broken = { source: '', 'test.json': '{ "flags": "--define broken" }', 'fail.expected': '' }
  test(
    'are named in diagnostics',
    { ...broken, 'err.expected': '<inner>/code/i.ghul: 2,1..2,29: error: in a library\n' },
    passes
  )
  test(
    "have a new diagnostic of theirs marked in the test's real folder",
    { ...broken, 'err.expected': 'x\n' },
    { wasm: 'snapshot' },
    ({ results }) => expect(JSON.stringify(results[0].failures)).not.toContain('.targets')
  )
})

describe('set-up stops for a library with', () => {
  const library = { name: 'extra', root: 'extra', sources: 'src/**/*.ghul' }
  const files = { 'extra/VERSION': '1', 'extra/src/a.ghul': '', 'extra/loader.mjs': '', 'bare/src/a.ghul': '' }
  it.each([
    ['no root', { root: ['nowhere', 'nor-here'] }, /nowhere.*nor-here/s],
    ['no VERSION', { root: 'bare' }, /VERSION/],
    ['no folder of sources', { sources: 'gone/**/*.ghul' }, /gone/],
    ['no listing', { sources: '@gone.rsp' }, /gone\.rsp/],
    ['a pattern of another form', { sources: 'src/*.ghul' }, /src\/\*\.ghul/],
    ['a second loader', { loader: 'loader.mjs' }, /loader/]
  ])('%s', async (_, keys, message) => {
    const configuration = { build_targets: ['wasm'], ...withLibraries(RUNTIME_LIBRARY, { ...library, ...keys }) }
    expect(await refusal(run(repositoryWith(configuration, { a: HELLO }, files)))).toMatch(message)
  })
})

it('needs no library of a target that is not run', async () => {
  const keys = {
    build_targets: ['dotnet', 'wasm'],
    run_targets: ['dotnet'],
    ...withLibraries({ ...RUNTIME_LIBRARY, root: 'nowhere' })
  }
  expect(verdicts(await run(repositoryWith(keys, { a: HELLO })))).toEqual({ 'a[dotnet]': 'passed' })
})

it('refuses a configuration that has settings for an unknown target', async () => {
  expect(await refusal(run(repositoryWith({ targets: { jvm: {} } }, { a: HELLO })))).toContain('jvm')
})
