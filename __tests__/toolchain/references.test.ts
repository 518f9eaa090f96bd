import * as fs from 'node:fs'
import * as path from 'node:path'
import fc from 'fast-check'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { readConfiguration } from '../../src/suite/configuration.js'
import { findRuntimeLibrary } from '../../src/toolchain/compiler/references.js'
import { projectContext, setUpDotnet } from '../support/dotnet.js'
import type { ActionOptions } from '../support/run-action.js'
import { type Files, scratch, under, writeFiles } from '../support/scratch.js'
import { scriptedTests } from '../support/scripted.js'
import {
  COMPILER_TEXT,
  configuration,
  manifest,
  passing,
  published,
  RECORDING,
  refusal,
  restored,
  workspaceWith
} from './fixtures.js'

const PUBLISH = under('publish', published('beside'))

describe.concurrent('the runtime library', () => {
  const NUGET_PACKAGES = scratch(
    restored('ghul.runtime', '4.0.0', {
      'lib/net8.0/ghul-runtime.dll': 'old',
      'lib/net10.0/ghul-runtime.dll': 'packaged'
    })
  )
  const files = {
    ...PUBLISH,
    'input.dll': 'input',
    'variable.dll': 'variable',
    'configured.dll': 'configured',
    'pins.props': `<Project><ItemGroup><!-- <PackageVersion Include="ghul.runtime" Version="3.0.0" /> -->
      <PackageVersion Include="ghul.pipes" Version="1.0.0" /><PackageVersion Version="4.0.0" Include="ghul.runtime" />
      </ItemGroup></Project>`
  }
  const byPath = { path: 'configured.dll' }
  const env = { GHUL_RUNTIME_DLL: 'variable.dll' }
  const cases: [string, unknown, ActionOptions, string][] = [
    ['the input', byPath, { inputs: { 'runtime-dll': 'input.dll' }, env }, 'input'],
    ['the variable', byPath, { env }, 'variable'],
    ["the configuration's path", byPath, {}, 'configured'],
    ['a package', { package: 'ghul.runtime', version: '4.0.0' }, {}, 'packaged'],
    ['a package that an MSBuild file pins', { package: 'ghul.runtime', pinned_in: 'pins.props' }, {}, 'packaged'],
    ['beside the compiler', 'beside-compiler', {}, 'beside']
  ]

  it.each(cases)('comes from %s', async (_, runtime, { inputs, env }, content) => {
    const workspace = workspaceWith({ ...files, ...configuration({ runtime }) })
    const run = await passing(workspace, { inputs, env: { NUGET_PACKAGES, ...env } })
    expect(run.programs[0].runtime).toBe(content)
  })

  it('is reported as missing when the compiler has none', async () => {
    const run = await passing(workspaceWith({ 'publish/ghul.dll': COMPILER_TEXT }))
    expect(run.programs[0].runtime).toBeNull()
    expect(run.chose('Runtime')).toMatch(/^none .*runtime-dll/)
  })

  it.each([
    [{ path: 'missing.dll' }, /missing.dll, named by configuration 'ci'.* does not exist/],
    [{ package: 'ghul.runtime' }, /needs a version or pinned_in/],
    [{ package: 'ghul.other', pinned_in: 'pins.props' }, /pins.props does not pin a version of ghul.other/]
  ])('is refused as %j', async (runtime, message) => {
    expect(await refusal(workspaceWith({ ...files, ...configuration({ runtime }) }))).toMatch(message)
  })
})

it('finds the pinned runtime among any other items, however it is written', async () => {
  const packages = ['1.0.0', '2.0.0'].map((version) =>
    restored('ghul.runtime', version, { 'lib/net10.0/ghul-runtime.dll': version })
  )
  vi.stubEnv('NUGET_PACKAGES', scratch(Object.assign({}, ...packages)))
  onTestFinished(() => void vi.unstubAllEnvs())
  const root = scratch(configuration({ runtime: { package: 'ghul.runtime', pinned_in: 'pins.props' } }))
  const [context, sdk] = [projectContext(), await setUpDotnet()]

  const item = (ids: string[], version: string) =>
    fc
      .tuple(
        fc.constantFrom('PackageVersion', 'PackageReference'),
        fc.constantFrom(...ids),
        fc.constantFrom(version, `[${version}]`),
        fc.constantFrom(' ', '\t', '\r\n  ')
      )
      .chain(([tag, id, range, space]) =>
        fc
          .shuffledSubarray([`Include="${id}"`, `Version="${range}"`, 'MinVersion="1.0.0"'], { minLength: 3 })
          .map((attributes) => `<${[tag, ...attributes].join(space)} />`)
      )
  const commented = item(['ghul.runtime'], '1.0.0').map((text) => `<!--\n${text} -->`)
  const others = fc.array(fc.oneof(commented, item(['ghul.runtime.extra', 'my.ghul.runtime'], '1.0.0')))
  const pin = item(['ghul.runtime', 'Ghul.Runtime'], '2.0.0')
  const property = fc.asyncProperty(others, pin, others, async (...items) => {
    writeFiles(root, { 'pins.props': `<Project><ItemGroup>${items.flat().join('\n')}</ItemGroup></Project>` })
    const compiler = { name: '', command: [] }
    const { file = '' } = await findRuntimeLibrary(
      { ...context, configuration: readConfiguration(root, undefined), record: () => {} },
      sdk,
      compiler
    )
    expect(fs.readFileSync(file, 'utf8')).toBe('2.0.0')
  })
  await fc.assert(property, { seed: 17 })
})

describe.concurrent('references', () => {
  const modeOf = (args: string[]) =>
    args.includes('-a') ? 'all' : args.includes('--sdk-ref-path') ? 'minimal' : 'none'
  const runner = (version: string) => manifest({ 'ghul.test': version })
  const cases: [string, Files, string, string][] = [
    ['ghul.test 1.3.19', runner('1.3.19'), 'auto', 'none'],
    ['ghul.test 1.3.20', runner('1.3.20'), 'auto', 'minimal'],
    ['ghul.test 3.0.9', runner('3.0.9'), 'auto', 'minimal'],
    ['ghul.test 3.1.0', runner('3.1.0'), 'auto', 'all'],
    [
      'the configuration',
      configuration({ compiler: { publish: 'publish', reference_assemblies: false } }),
      'auto',
      'none'
    ],
    ['the input before the manifest', runner('3.1.0'), 'none', 'none']
  ]

  it.each(cases)('follow %s', async (_, files, references, mode) => {
    const run = await passing(workspaceWith({ ...PUBLISH, ...files }), { inputs: { references } })
    expect(modeOf(run.compilers[0].args)).toBe(mode)
    expect(run.chose('References')).toMatch(new RegExp(`^${mode} `))
  })

  it("are otherwise the SDK's folder for a ghulflags test, and each file in it for a test.json test", async () => {
    const workspace = workspaceWith({
      ...PUBLISH,
      ...scriptedTests({ newer: { source: RECORDING, 'test.json': '{}' } })
    })
    const { compilers } = await passing(workspace)
    const valuesOf = (flag: string) =>
      compilers.flatMap(({ args }) => args.filter((_, index) => args[index - 1] === flag))
    const [folder, ...others] = valuesOf('--sdk-ref-path')
    const assemblies = fs.readdirSync(folder).filter((name) => name.endsWith('.dll'))
    expect(others).toEqual([])
    expect(assemblies).toContain('System.Runtime.dll')
    expect(valuesOf('-a')).toEqual([
      ...assemblies.sort().map((name) => path.join(folder, name)),
      path.join(workspace, 'publish', 'ghul-runtime.dll')
    ])
  })
})
