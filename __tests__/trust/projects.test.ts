// The real SDK and MSBuild, with the scripted compiler's output where a project needs any.
import { execFileSync } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { saying } from '../run/one-run.js'
import { ghulProject } from '../support/ghul-project.js'
import { type ActionRun, runAction } from '../support/run-action.js'
import { scratch } from '../support/scratch.js'
import { scriptedRepository } from '../support/scripted.js'
import { buildStandIn, nugetConfig } from '../support/stand-in.js'
import { inSuite, resultOf } from './support.js'

/** A project that needs no SDK's targets, and so builds at once. */
const bare = (tasks: string) => ({
  source: '',
  ghulflags: '--library',
  'test.proj': `<Project DefaultTargets="Build">\n<Target Name="Restore" />\n<Target Name="Build">\n${tasks}\n</Target>\n</Project>`
})
const inputs = () => ({ 'use-dotnet-build': true, compiler: buildStandIn().dll, precompile: false })

describe('a project', () => {
  let run: ActionRun
  beforeAll(async () => {
    const reference = '<ItemGroup><ProjectReference Include="../../library/library.csproj" />'
    const coloured = {
      ...bare('<Error File="test.ghul(1,1)" Text="not found" />'),
      'fail.expected': '',
      'err.expected': 'test.ghul(1,1) : error : not found [test.proj]\n'
    }
    const tests = {
      coloured,
      forced: { ...coloured, 'Directory.Build.rsp': '-clp:ForceConsoleColor' },
      library: { source: '', 'fail.expected': '', 'test.ghulproj': ghulProject().replace('<ItemGroup>', reference) },
      task: bare('<NoSuchTask />')
    }
    const workspace = scriptedRepository(tests, {
      ...nugetConfig(),
      'library/library.csproj':
        '<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>',
      'library/Library.cs': 'public class Library\n{\n    int Count => missing;\n}\n'
    })
    const env = {
      DOTNET_SYSTEM_CONSOLE_ALLOW_ANSI_COLOR_REDIRECTION: '1',
      TERM: 'xterm',
      MSBUILDTERMINALLOGGER: 'on',
      DOTNET_CLI_UI_LANGUAGE: 'de'
    }
    run = await runAction(workspace, { inputs: inputs(), env })
  })

  it("has the same verdict whatever the job's colours, logger and language", () => {
    for (const name of ['coloured', 'forced'])
      expect(resultOf(run, name), name).toMatchObject({ status: 'passed', failures: [] })
  })

  it("has its library's error marked on that line, which fail.expected does not excuse", () => {
    expect(run.annotations.filter(({ file }) => file?.startsWith('library/'))).toMatchObject([
      { file: 'library/Library.cs', line: 3, message: saying("CS0103: The name 'missing' does not exist") }
    ])
    expect(resultOf(run, 'library')).toMatchObject({ status: 'failed', failures: [{ kind: 'build-failed' }] })
    expect(resultOf(run, 'library')?.proposal).toBeUndefined()
  })

  it("has MSBuild's own error marked in its project file", () => {
    expect(resultOf(run, 'task')?.failures).toMatchObject([
      { location: { path: 'integration-tests/task/test.proj', line: 4 }, cause: saying('MSB4036') }
    ])
  })
})

/** The installed .NET, with its SDK under two versions. Links stand in for all that is not resolved to find a folder. */
function withTwoSdks() {
  const listed = execFileSync('dotnet', ['--list-sdks'], { encoding: 'utf8' })
  const [, version, sdks] = [...listed.matchAll(/^(10\.0\.\d+) \[(.+)\]/gm)].at(-1) ?? []
  const root = scratch()
  const mirror = (from: string, to: string, copied: RegExp) => {
    fs.mkdirSync(to, { recursive: true })
    for (const name of fs.readdirSync(from).filter((each) => each !== 'sdk')) {
      if (copied.test(name)) fs.copyFileSync(path.join(from, name), path.join(to, name))
      else fs.symlinkSync(path.join(from, name), path.join(to, name))
    }
  }
  mirror(path.dirname(sdks), root, /^dotnet$/)
  for (const each of ['10.0.199', '10.0.999'])
    mirror(path.join(sdks, version), path.join(root, 'sdk', each), /^(dotnet|MSBuild)\.(dll|\w+\.json)$/)
  return root
}

it.skipIf(isWindows)('is built by the SDK that dotnet-version names, though a newer one is installed', async () => {
  const root = withTwoSdks()
  const binary = 'bin/Debug/net10.0/binary.dll'
  const workspace = scriptedRepository({
    a: bare(`<WriteLinesToFile File="${binary}" Lines="$(MSBuildExtensionsPath)" />`)
  })
  const run = await runAction(workspace, {
    inputs: { ...inputs(), 'dotnet-version': '10.0.1xx' },
    env: { PATH: root + path.delimiter + process.env.PATH, DOTNET_ROOT: root }
  })
  expect([run.exitCode, run.log]).toEqual([0, saying('.NET SDK: 10.0.199')])
  expect(fs.readFileSync(inSuite(workspace, 'a', binary), 'utf8')).toContain('sdk/10.0.199')
})
