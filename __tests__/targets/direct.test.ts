import * as fs from 'node:fs'
import * as path from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { packagedProject } from '../support/ghul-project.js'
import { runCli, type CliRun } from '../support/run-cli.js'
import { scratch, under, type Files } from '../support/scratch.js'
import { SCRIPTED } from '../support/scripted.js'
import { buildStandIn, nugetConfig, privateDotnetHome, STAND_IN_VERSION } from '../support/stand-in.js'
import { RUNTIME_LIBRARY } from '../support/targets.js'
import { HELLO, RECORD, repositoryWith, run, settings, startOf, SUITE, suiteUnder, verdicts } from './support.js'

const feed = () => nugetConfig(buildStandIn().runtimeFeed)
const project = (xml: Parameters<typeof packagedProject>[0] = {}) => ({ 'test.ghulproj': packagedProject(xml) })

describe('the same projects, compiled by the stand-in', () => {
  const program = (body: string) => `use IO.Std.write_line;\n\nentry() is\n    ${body}\nsi\n`
  const WARNS = program('let myName = "hi"; write_line(myName);')
  const diagnostic = (severity: string) =>
    `test.ghul(4,9,4,15): ${severity} non-snake-case-name: non-snake_case name 'myName' [test.ghulproj]\n`
  const projects: Record<string, Files> = {
    warns: { ...HELLO, source: WARNS, 'warn.expected': diagnostic('warning'), ...project() },
    promoted: {
      source: WARNS,
      ...{ 'fail.expected': '', 'err.expected': diagnostic('error') },
      ...project({ properties: '<GhulWarnAsError>other;non-snake-case-name</GhulWarnAsError>' })
    },
    wrong: { ...HELLO, source: program('write_line("other");'), ...project() }
  }
  const runs: Record<string, CliRun & { repository: string }> = {}
  beforeAll(async () => {
    for (const build of ['direct', 'msbuild']) {
      const repository = repositoryWith({ build, compiler: { path: buildStandIn().dll } }, projects, feed())
      runs[build] = Object.assign(await runCli(repository, [], { env: privateDotnetHome(scratch()) }), { repository })
    }
  })

  it('get the same verdicts and failures directly as from MSBuild', () => {
    expect(verdicts(runs.direct)).toEqual({ warns: 'passed', promoted: 'passed', wrong: 'snapshot' })
    const failures = ({ report }: CliRun) => report.tests.map((test) => [test.path, test.failures])
    expect(failures(runs.direct)).toEqual(failures(runs.msbuild))
  })
  it('need no MSBuild even though ghul.runtime was missing, and a pass leaves nothing', () => {
    const names = (build: string) => fs.readdirSync(path.join(runs[build].repository, SUITE, 'warns')).sort()
    expect(names('direct')).toEqual(['run.expected', 'test.ghul', 'test.ghulproj', 'test.json', 'warn.expected'])
    expect(names('msbuild')).toContain('obj')
  })
})

describe('a direct build', () => {
  const packages = scratch()
  const PROPS = `<Project><PropertyGroup><Version>9.9.9</Version><GhulUnderscoreAccess>legacy</GhulUnderscoreAccess>
    <ManagePackageVersionsCentrally>true</ManagePackageVersionsCentrally><NoWarn>$(NoWarn);NU1</NoWarn></PropertyGroup>
    <ItemGroup><GhulOptions Include="--define shared" /></ItemGroup></Project>`
  const CENTRAL = `<Project><ItemGroup><PackageVersion Include="ghul.runtime" Version="${STAND_IN_VERSION}" /></ItemGroup></Project>`
  const { test, state } = suiteUnder({ build: 'direct', compiler: 'project' }, feed(), () =>
    privateDotnetHome(packages)
  )
  const wasBuiltByMsbuild = (folder: string) => fs.existsSync(path.join(folder, 'obj'))

  const properties = `<Version>2.1.0</Version><GhulGlobalNamespace>True</GhulGlobalNamespace><GhulNoWarn>a;b</GhulNoWarn>
    <GhulDefaultUses>IO;Ghul</GhulDefaultUses><GhulWarnAsInfo>c</GhulWarnAsInfo><GhulOptions>--define "property"</GhulOptions>`
  test(
    'passes what the props and the project say, in the order that MSBuild would',
    {
      source: RECORD,
      ...{ 'Directory.Build.props': PROPS, 'Directory.Packages.props': CENTRAL },
      'named.ghulproj': packagedProject({ properties, items: '<!-- why --><GhulOptions Include="--define own" />' })
        .replace(/ Version="[^"]*"/, '')
        .replace('<AssemblyName>binary</AssemblyName>', '')
    },
    { own: 'passed' },
    ({ folder }) => {
      const { args } = startOf(folder)
      const references = args.filter((_, index) => args[index - 1] === '-a')
      expect(args.filter((word) => word !== '-a' && !references.includes(word)).join(' ')).toBe(
        '--v3 --version 2.1.0 --target-framework net10.0 --debug --msbuild-diagnostics --global-namespace ' +
          '--underscore-access legacy --default-use IO,Ghul --suppress a,b --warn-as-info c ' +
          '--define property --define shared --define own test.ghul -o named.dll'
      )
      expect(references.at(-1)).toBe(
        path.join(packages, 'nuget-packages/ghul.runtime', STAND_IN_VERSION, 'lib/net10.0/ghul-runtime.dll')
      )
    }
  )
  test(
    'needs the success marker',
    { source: `build js fs.writeFileSync('binary.dll', '{}')\nbuild exit 0`, ...project() },
    { own: 'crash' }
  )
  for (const [reason, files] of Object.entries({
    'an unknown property': project({ properties: '<Company>Us</Company>' }),
    flags: { ...project(), ...settings({ flags: '--nologo' }) }
  })) {
    test(`falls back to MSBuild for ${reason}`, { ...HELLO, ...files }, { own: 'passed' }, ({ folder }) =>
      expect(wasBuiltByMsbuild(folder)).toBe(true)
    )
  }
  it('says how many fell back, and why', () => {
    expect(state.run.log).toMatch(/\b2 .*MSBuild|MSBuild.*\b2\b/)
    expect(state.run.log).toMatch(/Company.*flags|flags.*Company/s)
  })
})

it("uses a project's own GhulCompiler when the run names none", async () => {
  const own = project({ properties: `<GhulCompiler>${SCRIPTED.compiler} --define own</GhulCompiler>` })
  const repository = repositoryWith(
    { build: 'direct', compiler: 'project' },
    { a: { ...HELLO, source: 'if own print hi', ...own } },
    feed()
  )
  const ran = await run(repository, [], { ...privateDotnetHome(scratch()), GHUL_TEST_COMPILER: undefined })
  expect(verdicts(ran), ran.log).toEqual({ a: 'passed' })
})

for (const build of ['direct', 'msbuild']) {
  describe(`a project of a ${build} build, for wasm,`, () => {
    const raster = { name: 'raster', package: 'Ghul.Raster', root: 'raster', sources: 'src/**/*.ghul' }
    const { test, state } = suiteUnder(
      {
        build,
        compiler: 'project',
        build_targets: ['wasm'],
        targets: { wasm: { libraries: [RUNTIME_LIBRARY, raster] } }
      },
      { ...under('raster', { VERSION: '1', 'src/a.ghul': 'provide draw hi' }), ...nugetConfig() },
      () => privateDotnetHome(scratch())
    )
    const referencing = (id: string) => project({ items: `<PackageReference Include="${id}" Version="1.0.0" />` })

    test(
      'is built directly in a sibling copy, with nothing restored',
      { ...HELLO, source: `print hi\n${RECORD}`, ...project() },
      { wasm: 'passed' },
      ({ folder }) => {
        const { args } = startOf(path.join(folder, `../.targets-${path.basename(folder)}-wasm`))
        expect(args.filter((word) => /^(--target-framework|-a|raster@.*)$/.test(word))).toEqual([])
      }
    )
    test(
      'gets the library of a package that it references',
      { ...HELLO, source: 'call draw', ...referencing('ghul.raster') },
      { wasm: 'passed' }
    )
    test(
      'has its diagnostics end in the name of the project',
      {
        source: 'build eprint test.ghul(1,1,1,2): warning slug: w',
        'warn.expected': 'test.ghul(1,1,1,2): warning slug: w [test.ghulproj]\n',
        ...project()
      },
      { wasm: 'passed' }
    )
    test(
      'is passed over, with the reason, for a package that has no library',
      { ...HELLO, ...referencing('Some.Other') },
      {},
      ({ folder }) => {
        expect(state.run.log).toContain('Some.Other')
        expect(state.run.report.warnings).toContainEqual(expect.stringContaining(`${path.basename(folder)}[wasm]`))
      }
    )
    test('fails if its XML is broken', { ...HELLO, 'test.ghulproj': '<Project' }, { own: 'invalid' })
  })
}

it('launches a module for a project whose GhulOptions say wasm', async () => {
  const test = {
    ...HELLO,
    source: 'provide print\nif wasm print hi',
    ...project({ items: '<GhulOptions Include="--target wasm" />' })
  }
  const ran = await run(
    repositoryWith({ build: 'direct', compiler: 'project' }, { a: test }, feed()),
    [],
    privateDotnetHome(scratch())
  )
  expect(ran.report.tests, ran.log).toMatchObject([{ status: 'passed', builtFor: 'wasm' }])
})
