import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { saying } from '../run/one-run.js'
import { runAction, type ActionOptions } from '../support/run-action.js'
import { scratch, under, type Files } from '../support/scratch.js'
import { scriptedTests } from '../support/scripted.js'
import { nugetConfig, privateDotnetHome, useStandInTool } from '../support/stand-in.js'
import { configuration, manifest, published, restored, toolFiles } from './fixtures.js'

/** A library for the real MSBuild that needs no SDK, and so builds at once. Its binary holds its GhulCompiler. */
const library = (tasks = '') => ({
  source: '',
  ghulflags: '--library',
  'test.proj': `<Project DefaultTargets="Build">
    <Target Name="Restore" />
    <Target Name="Build">
      ${tasks}
      <WriteLinesToFile File="bin/Debug/net10.0/binary.dll" Lines="compiler=$(GhulCompiler)" />
    </Target>
  </Project>`
})

const LEFT_TO_PROJECTS = configuration({ build: 'msbuild', compiler: 'project' })
const workspaceOf = (files: Files) => scratch({ ...scriptedTests({ a: library() }), ...nugetConfig(), ...files })

/** A run that must pass, with the compiler that it reports and the one that a project was offered. */
async function built(workspace: string, { inputs, env }: ActionOptions = {}) {
  const run = await runAction(workspace, {
    inputs: { precompile: false, ...inputs },
    env: { NUGET_PACKAGES: scratch(), ...env }
  })
  expect(run.exitCode, run.log).toBe(0)
  const offered = (test: string) =>
    fs.readFileSync(path.join(workspace, 'integration-tests', test, 'bin/Debug/net10.0/binary.dll'), 'utf8').trim()
  return { warnings: run.report.warnings, compiler: run.report.toolchain[0], offered }
}

describe.concurrent('MSBuild projects', () => {
  it("can run the restored tool, and are offered the manifest's compiler unless they have a nearer one", async () => {
    const workspace = workspaceOf({
      ...LEFT_TO_PROJECTS,
      ...scriptedTests({
        'runs-tool': library('<Exec Command="dotnet ghul-compiler --library test.ghul -o tool.dll" />'),
        nearer: { ...library(), ...manifest({ 'ghul.compiler': '1.0.0' }) }
      })
    })
    const { warnings, compiler, offered } = await built(workspace, { env: useStandInTool(workspace, scratch()) })
    expect([warnings, compiler.reason]).toEqual([[], saying('pinned by .config/dotnet-tools.json')])
    expect([offered('a'), offered('nearer')]).toEqual([expect.stringMatching(/stand-in.*ghul\.dll/), 'compiler='])
  })

  it('are still built, with a warning, when the tools cannot be restored', async () => {
    const workspace = workspaceOf({ ...LEFT_TO_PROJECTS, ...manifest({ 'ghul.compiler': '1.0.0' }) })
    const NUGET_PACKAGES = scratch(restored('ghul.compiler', '1.0.0', toolFiles('1.0.0')))
    const { warnings } = await built(workspace, { env: { ...privateDotnetHome(scratch()), NUGET_PACKAGES } })
    expect(warnings).toEqual([saying('Projects that run a local tool may fail to build')])
  })

  it('get no release when the configuration leaves the compiler to them', async () => {
    const { warnings, compiler, offered } = await built(workspaceOf(LEFT_TO_PROJECTS))
    expect([warnings, offered('a')]).toEqual([[], 'compiler='])
    expect(compiler).toMatchObject({ value: "each project's own", reason: saying('left to them') })
  })

  it('go on with a warning when nobody named a compiler and no release can be had', async () => {
    const { warnings, compiler, offered } = await built(workspaceOf({}), { inputs: { 'use-dotnet-build': true } })
    expect([warnings, offered('a')]).toEqual([[saying('Each project must name its own compiler')], 'compiler='])
    expect(compiler).toMatchObject({ value: "each project's own", reason: 'no release could be fetched' })
  })

  it('draw a warning when Directory.Build.props overrules the named compiler', async () => {
    const workspace = workspaceOf({
      ...under('named', published('')),
      'Directory.Build.props': '<Project><PropertyGroup><GhulCompiler>own</GhulCompiler></PropertyGroup></Project>'
    })
    const { warnings } = await built(workspace, { inputs: { 'use-dotnet-build': true, compiler: 'named' } })
    expect(warnings).toEqual([saying('sets GhulCompiler, such as integration-tests/a')])
  })
})
