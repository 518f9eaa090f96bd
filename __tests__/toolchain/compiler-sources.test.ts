import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import type { ActionOptions } from '../support/run-action.js'
import { type Files, scratch, snapshot, under } from '../support/scratch.js'
import { nugetConfig } from '../support/stand-in.js'
import {
  COMPILER_TEXT,
  configuration,
  manifest,
  nupkg,
  passing,
  published,
  refusal,
  restored,
  toolFiles,
  workspaceWith
} from './fixtures.js'

const PINNED = manifest({ 'ghul.compiler': '1.0.0' })
const PUBLISH = under('publish', published('publish'))
const OTHER = under('other', published('other'))
const CONFIGURED = {
  ...under('configured', published('configured')),
  ...configuration({ compiler: { publish: 'configured' } })
}
const compilerPackage = (version: string) => nupkg('ghul.compiler', version, toolFiles(version))
const feedOf = (...versions: string[]) => nugetConfig(scratch(Object.assign({}, ...versions.map(compilerPackage))))

describe.concurrent('the order of sources', () => {
  const NUGET_PACKAGES = scratch({
    ...restored('ghul.compiler', '1.0.0', toolFiles('1.0.0')),
    ...restored('ghul.compiler', '2.0.0', toolFiles('2.0.0'))
  })
  const all = { ...PINNED, ...PUBLISH, ...OTHER, ...CONFIGURED }
  const variable = { GHUL_TEST_COMPILER: 'other' }
  const tool = configuration({ compiler: 'tool' })
  const cases: [string, Files, ActionOptions, string, string][] = [
    ['the input beats its variable', all, { inputs: { compiler: 'publish' }, env: variable }, 'publish', 'compiler'],
    [
      'a version beats the variable',
      all,
      { inputs: { 'compiler-version': '2.0.0' }, env: variable },
      '2.0.0',
      'compiler-version'
    ],
    ['the variable beats the configuration', all, { env: variable }, 'other', 'GHUL_TEST_COMPILER'],
    ['the configuration beats the manifest', all, {}, 'configured', 'ghul-test.json'],
    ['in CI the manifest beats publish/', { ...PINNED, ...PUBLISH }, {}, '1.0.0', '.config/dotnet-tools.json'],
    [
      'outside CI publish/ beats the manifest',
      { ...PINNED, ...PUBLISH },
      { env: { CI: undefined } },
      'publish',
      'publish folder'
    ],
    [
      'a configuration can insist on the tool',
      { ...PINNED, ...PUBLISH, ...tool },
      { env: { CI: undefined } },
      '1.0.0',
      'pinned'
    ],
    [
      'publish/ is found above the working directory',
      PUBLISH,
      { inputs: { 'working-directory': 'integration-tests', tests: '.' } },
      'publish',
      'publish folder'
    ],
    [
      '`dotnet ghul-compiler` means the manifest',
      all,
      { inputs: { compiler: 'dotnet ghul-compiler' } },
      '1.0.0',
      'pinned'
    ]
  ]

  it.each(cases)('%s', async (_, files, { inputs, env }, winner, reason) => {
    const run = await passing(workspaceWith(files), { inputs, env: { NUGET_PACKAGES, ...env } })
    expect(run.compilers[0].file.split(path.sep)).toContain(winner)
    expect(run.programs[0].runtime).toBe(winner)
    expect(run.chose('Compiler')).toContain(reason)
  })
})

describe.concurrent('a compiler on this machine', () => {
  it.each([
    ['a dll', 'other/ghul.dll'],
    ['a dll after dotnet', 'dotnet other/ghul.dll'],
    ['a command', `"${process.execPath}" other/ghul.dll`]
  ])('may be %s', async (_, compiler) => {
    const workspace = workspaceWith(OTHER)
    const run = await passing(workspace, { inputs: { compiler } })
    expect(run.compilers[0].file).toBe(path.join(workspace, 'other', 'ghul.dll'))
    expect(run.programs[0].runtime).toBe('other')
  })

  // The executable is a script with a #! line.
  it.skipIf(isWindows).each(['my tools/ghul', 'my tools'])('may be an executable, named as %s', async (compiler) => {
    const workspace = workspaceWith(under('my tools', { ghul: COMPILER_TEXT, 'ghul-runtime.dll': 'beside' }))
    fs.chmodSync(path.join(workspace, 'my tools/ghul'), 0o755)
    const run = await passing(workspace, { inputs: { compiler, host: 'no-such-host' } })
    expect(run.compilers[0].file).toBe(path.join(workspace, 'my tools/ghul'))
    expect(run.programs[0].runtime).toBe('beside')
  })

  it('may be a .nupkg, and another of the same name is not mistaken for it', async () => {
    const env = { RUNNER_TOOL_CACHE: scratch() }
    for (const build of ['first', 'second']) {
      const workspace = workspaceWith(nupkg('ghul.compiler', '3.0.0', toolFiles(build)))
      const run = await passing(workspace, { inputs: { compiler: 'ghul.compiler.3.0.0.nupkg' }, env })
      expect(run.programs[0].runtime).toBe(build)
    }
  })
})

describe.concurrent("a release from the repository's NuGet sources", () => {
  it('is restored for the manifest, which stays as it was, and is named in the log and summary', async () => {
    const workspace = workspaceWith({ ...PINNED, ...feedOf('1.0.0', '2.0.0') })
    const before = snapshot(workspace)
    const { programs, action } = await passing(workspace)
    expect(programs[0].runtime).toBe('1.0.0')
    expect(snapshot(workspace)).toEqual(before)
    expect(action.log).toContain('Compiler: ghul.compiler 1.0.0 (pinned by .config/dotnet-tools.json)')
    for (const name of ['Compiler', 'Runtime', '.NET SDK']) expect(action.summary).toContain(name)
  })

  it('comes from the source that a mapping or RestoreSources names, though another has it too', async () => {
    const [listed, chosen] = ['listed', 'chosen'].map((build) =>
      scratch(nupkg('ghul.compiler', '1.0.0', toolFiles(build)))
    )
    const mapping =
      '<packageSourceMapping><packageSource key="feed-1"><package pattern="*" /></packageSource></packageSourceMapping>'
    const mapped = String(nugetConfig(listed, chosen)['NuGet.config']).replace('</configuration>', `${mapping}$&`)
    const runs = [
      await passing(workspaceWith({ ...PINNED, 'NuGet.config': mapped })),
      await passing(workspaceWith({ ...PINNED, ...nugetConfig(listed) }), { env: { RestoreSources: chosen } })
    ]
    expect(runs.map(({ programs }) => programs[0].runtime)).toEqual(['chosen', 'chosen'])
  })

  it('is the latest, leaving prereleases aside, when nothing names a compiler', async () => {
    const run = await passing(workspaceWith(feedOf('9.0.0', '10.0.0', '11.0.0-beta')))
    expect(run.programs[0].runtime).toBe('10.0.0')
    expect(run.chose('Compiler')).toMatch(/^ghul.compiler 10.0.0 \(the latest release/)
  })

  it('is the latest on request, whatever the manifest pins', async () => {
    const workspace = workspaceWith({ ...PINNED, ...feedOf('1.0.0', '2.0.0') })
    const run = await passing(workspace, { inputs: { 'compiler-version': 'latest' } })
    expect(run.programs[0].runtime).toBe('2.0.0')
  })
})

describe.concurrent('a compiler that cannot be had', () => {
  const cases: [string, Files, ActionOptions['inputs'], RegExp][] = [
    [
      'a missing dll',
      {},
      { compiler: 'out/ghul.dll' },
      /out\/ghul.dll \(named by .*compiler.*\) does not exist. Build/
    ],
    ['a folder without one', { 'out/readme': '' }, { compiler: 'out' }, /out .* holds no ghul.dll/],
    ['an unknown command', {}, { compiler: 'no-such-compiler --fast' }, /'no-such-compiler' .* nor on the PATH/],
    ['a broken package', { 'a.nupkg': 'text' }, { compiler: 'a.nupkg' }, /a.nupkg could not be unpacked.*whole NuGet/s],
    ['a package that is no tool', nupkg('a', '1.0.0', {}), { compiler: 'a.1.0.0.nupkg' }, /not a .NET tool package/],
    ['a tool with no manifest', configuration({ compiler: 'tool' }), {}, /no tool manifest.*dotnet tool install/],
    ['a broken manifest', { '.config/dotnet-tools.json': '{' }, {}, /dotnet-tools.json/],
    [
      'a pin that no source has, even beside publish/',
      { ...PINNED, ...PUBLISH, ...feedOf('2.0.0') },
      {},
      /ghul.compiler 1.0.0 is not in .*NU1102.*NuGet.config/s
    ],
    ['no release at all', feedOf(), {}, /latest release of ghul.compiler could not be found.*compiler-version/s]
  ]

  it.each(cases)('is refused with a remedy: %s', async (_, files, inputs, message) => {
    expect(await refusal(workspaceWith(files), { inputs })).toMatch(message)
  })
})
