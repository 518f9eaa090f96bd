import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { packagedProject } from '../support/ghul-project.js'
import { under, writeFiles } from '../support/scratch.js'
import { RUNTIME_LIBRARY, SCRIPTED_GHUL } from '../support/targets.js'
import { HELLO, RECORD, repositoryWith, run, settings, startOf, SUITE, verdicts } from './support.js'

describe.concurrent('a source with no namespace has the name in a variant that it has in place', () => {
  const named = (name: string, more = {}) => ({ 'test.ghul': 'namespace', 'run.expected': `${name}\n`, ...more })

  it('in a compiler build, whatever marks the test or the folders above it', async () => {
    const tests = {
      'with-json': named('with_json__test', settings({})),
      'with-json/1st': named('with_json__`1st__test', { ghulflags: '' }),
      'with-json/ghūl (2)': named('ghūl2__test', settings({})),
      'only-flags': named('integration_tests__only_flags__test', { ghulflags: '' }),
      'own-project': named('own_project__test', { ghulflags: '', 'ghul.json': '{}' })
    }
    const names = Object.keys(tests)
    const ranUnder = async (keys: object) =>
      verdicts(await run(repositoryWith(keys, tests, { [`${SUITE}/ghul.json`]: '{}' })))
    expect(await ranUnder({})).toEqual(Object.fromEntries(names.map((name) => [name, 'passed'])))
    expect(await ranUnder({ build_targets: ['wasm'] })).toEqual(
      Object.fromEntries(names.map((name) => [`${name}[wasm]`, 'passed']))
    )
  })

  it("in a project's copy, which lies beside it", async () => {
    const project = named('`100_doors__test', { ...settings({}), 'a.ghulproj': packagedProject() })
    const repository = repositoryWith({ build: 'direct', build_targets: ['wasm'] }, { '100-doors': project })
    expect(verdicts(await run(repository))).toEqual({ '100-doors[wasm]': 'passed' })
  })

  it('in a ghul-cli build', async () => {
    const app = {
      'ghul-project.json': '{"name":"app"}',
      'src/main.ghul': 'namespace',
      'run.expected': 'app__src__main\n'
    }
    const keys = { build: 'ghul-cli', ghul: SCRIPTED_GHUL, targets: {}, build_targets: ['wasm'] }
    const ran = await run(repositoryWith(keys, { app }), [], { GHUL_TEST_COMPILER: undefined })
    expect(verdicts(ran)).toEqual({ 'app[wasm]': 'passed' })
  })
})

it('what editors and systems leave in a test or a library is not compiled, compared or copied', async () => {
  const names = ['._test.ghul', '#test.ghul#', 'test.ghul~', 'disabled~', '._a.png.expected', '.DS_Store', 'Thumbs.db']
  const strays = Object.fromEntries(names.map((name) => [name, 'error stray']))
  const repository = repositoryWith(
    {},
    {
      variant: { ...HELLO, source: `print hi\n${RECORD}`, ...settings({ build_targets: ['wasm'] }), 'data/kept': '' },
      plain: { source: "js console.log(fs.readdirSync('.').join())", 'run.expected': 'kept\n', 'fixture/kept': '' }
    }
  )
  const folders = ['variant', 'variant/data', 'plain', 'plain/fixture'].map((name) => `${SUITE}/${name}`)
  for (const folder of [...folders, SUITE, `${RUNTIME_LIBRARY.root}/ghul-core/src`]) {
    writeFiles(repository, under(folder, strays))
    fs.symlinkSync('someone@machine.1234', path.join(repository, folder, '.#test.ghul'))
  }
  const ran = await run(repository)
  expect(verdicts(ran)).toEqual({ plain: 'passed', 'variant[wasm]': 'passed' })
  expect(ran.report.warnings.filter((warning) => warning.includes(SUITE))).toEqual([])
  const copied = startOf(path.join(repository, SUITE, 'variant/.targets/wasm/variant')).names
  expect(copied).toEqual(['data', path.join('data', 'kept'), 'run.expected', 'test.ghul', 'test.json'])
})

it('a configured ildasm that is missing fails set-up, even if no test has IL', async () => {
  const ran = await run(repositoryWith({ ildasm: 'tools/none' }, { a: HELLO }), [], { GHUL_TEST_ILDASM: undefined })
  expect([ran.exitCode, ran.log]).toEqual([2, expect.stringMatching(/ildasm .*none, named by .* does not exist/)])
})
