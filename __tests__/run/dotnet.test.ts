import * as fs from 'node:fs'
import * as path from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { PROJECT } from '../support/cached-build.js'
import { ghulProject } from '../support/ghul-project.js'
import { runAction, statuses, type ActionRun } from '../support/run-action.js'
import { git, initRepository, scratch, scratchRepository, snapshot, type Files } from '../support/scratch.js'
import { scriptedTests } from '../support/scripted.js'
import { skipUnlessSlow } from '../support/slow.js'
import { buildStandIn, nugetConfig } from '../support/stand-in.js'
import { toolFeed } from '../toolchain/real-packages.js'
import { including, PASSED, saying } from './one-run.js'

it.for([false, true])(
  'the samples pass with the stand-in (precompiled: %s), and leave nothing behind',
  async (precompile, context) => {
    if (precompile) skipUnlessSlow(context)
    const repository = scratch(precompile ? nugetConfig(await toolFeed('crossgen2')) : {})
    fs.cpSync(path.join(PROJECT, 'integration-tests'), path.join(repository, 'integration-tests'), { recursive: true })
    const before = snapshot(initRepository(repository))

    const run = await runAction(repository, { inputs: { compiler: buildStandIn().publish, precompile } })

    expect(run.outputs, run.log).toMatchObject({ total: '8', passed: '7', skipped: '1', conclusion: 'success' })
    expect([run.exitCode, run.annotations]).toEqual([0, []])
    expect(run.log.includes('made with crossgen2')).toBe(precompile)
    expect(snapshot(repository)).toEqual(before)
  }
)

describe('real MSBuild projects, with the stand-in compiler', () => {
  const program = (body: string) => `use IO.Std.write_line;\n\nentry() is\n    ${body}\nsi\n`
  const HELLO = { source: program('write_line("hi");'), 'run.expected': 'hi\n' }
  const BROKEN = program('write_line(greeting);')
  const projectWith = (xml: string) => ghulProject().replace('<ItemGroup>', `${xml}\n<ItemGroup>`)

  // Two builds inside the shared project at once would both find the other's lock.
  const SHARED = `<Project Sdk="Microsoft.NET.Sdk">
    <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>
    <Target Name="Lock" BeforeTargets="CoreCompile">
      <Error Condition="Exists('lock')" Text="raced" /><Touch Files="lock" AlwaysCreate="true" />
    </Target>
    <Target Name="Unlock" AfterTargets="Build"><Delete Files="lock" /></Target>
  </Project>`
  const sharing = () => ({
    ...HELLO,
    'test.ghulproj': projectWith('<ItemGroup><ProjectReference Include="../../shared/shared.csproj" /></ItemGroup>')
  })
  const projects = (): Record<string, Files> => ({
    unusual: { ...HELLO, 'test.ghulproj': ghulProject({ assemblyName: 'other', outputPath: 'bin/elsewhere' }) },
    'expected error, é': {
      source: BROKEN,
      'test.ghulproj': ghulProject(),
      'fail.expected': '',
      'err.expected': 'test.ghul(4,16,4,24): error : symbol not found: greeting [test.ghulproj]\n'
    },
    'new-error': { source: BROKEN, 'test.ghulproj': ghulProject(), 'bin/Debug/net10.0/binary.dll': 'stale' },
    crash: {
      source: BROKEN,
      'fail.expected': '',
      'test.ghulproj': projectWith(
        `<PropertyGroup><GhulCompiler>"${process.execPath}" -e "process.exit(134)"</GhulCompiler></PropertyGroup>`
      )
    },
    'sharing-1': sharing(),
    'sharing-2': { ...sharing(), 'test.json': '{}' }
  })

  let repository: string
  let run: ActionRun
  const result = (name: string) => run.report.tests.find((test) => test.path === `integration-tests/${name}`)
  beforeAll(async () => {
    repository = scratchRepository({
      ...scriptedTests(projects()),
      'shared/shared.csproj': SHARED,
      'shared/Shared.cs': 'public class Shared {}',
      '.gitignore': 'bin/\nobj/\n'
    })
    const inputs = { 'use-dotnet-build': true, compiler: buildStandIn().dll, precompile: false, processes: 3 }
    run = await runAction(repository, { inputs })
  })

  it('run the usual binary, and take turns with a shared library', () => {
    expect([result('sharing-1'), result('sharing-2')]).toMatchObject([PASSED, PASSED])
    expect(fs.readdirSync(path.join(repository, 'integration-tests/sharing-1/bin/Debug/net10.0'))).toEqual(
      including('binary.dll', 'shared.dll')
    )
  })
  it('ask MSBuild for a binary of another name and place', () => expect(result('unusual')).toMatchObject(PASSED))
  it("compare diagnostics without MSBuild's recap", () => expect(result('expected error, é')).toMatchObject(PASSED))
  it('fail as a crash when the compiler dies, even under fail.expected', () => {
    expect(result('crash')).toMatchObject({ failures: [{ kind: 'crash', step: 'build', cause: saying('134') }] })
    expect(result('crash')?.proposal).toBeUndefined()
  })
  it('mark a new error once, on its line and columns', () => {
    expect(statuses(run)['integration-tests/new-error']).toBe('failed')
    expect(run.annotations.filter(({ file }) => file && !file.includes('/crash/'))).toMatchObject([
      { file: 'integration-tests/new-error/test.ghul', line: 4, col: 16, endColumn: 23, message: saying('greeting') }
    ])
  })
  it('warn that a project which sets its own compiler does not get the named one', () => {
    expect(run.report.warnings).toEqual([saying('sets GhulCompiler, such as integration-tests/crash')])
  })
  it('get the named compiler in a direct build, whatever they set', async () => {
    const direct = scratchRepository({
      ...scriptedTests({ own: { ...HELLO, 'test.ghulproj': projects().crash['test.ghulproj'] } }),
      'ghul-test.json': '{ "default": "a", "configurations": { "a": { "build": "direct" } } }'
    })
    const { report } = await runAction(direct, { inputs: { compiler: buildStandIn().dll, precompile: false } })
    expect(report).toMatchObject({ warnings: [], tests: [PASSED] })
  })
  it('leave only bin/ and obj/ after a pass', () => {
    const changed = git(repository, 'status', '--porcelain').split('\n')
    expect(changed.filter((line) => !/\/(crash|new-error)\//.test(line))).toEqual([])
  })
})
