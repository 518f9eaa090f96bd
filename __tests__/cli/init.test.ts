import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import { NoOperationTraceWriter, parseWorkflow } from '@actions/workflow-parser'
import { describe, expect, it } from 'vitest'
import { SAMPLE_READ_NAMES } from '../../src/suite/file-kinds.js'
import { buildLauncher, LAUNCHER_ENV } from '../support/launcher.js'
import { runCli } from '../support/run-cli.js'
import { commit, git, scratch, scratchRepository, snapshot, under, writeFiles } from '../support/scratch.js'
import { scriptedRepository } from '../support/scripted.js'
import { buildStandIn, nugetConfig, privateDotnetHome, STAND_IN_VERSION, toolManifest } from '../support/stand-in.js'
import { runtimeCheckout } from '../support/targets.js'

const FIRST = 'integration-tests/hello-world'
const SECOND = 'integration-tests/group/second'
const WORKFLOW = '.github/workflows/ghul-test.yml'
const GREETER = 'namespace Greeter is\n    greet(name: string) -> string => "Hi, {name}";\nsi\n'
const BROKEN = GREETER.replace('{name}', '{nam}')
const CALLS = 'use IO.Std.write_line;\n\nentry() is\n    write_line(Greeter.greet("you"));\nsi\n'
const saying = (text: string) => expect.stringContaining(text)
const read = (repository: string, file: string) => fs.readFileSync(path.join(repository, file), 'utf8')

const project = (type: string, sources = 'src/**/*.ghul') => `<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><OutputType>${type}</OutputType><TargetFramework>net10.0</TargetFramework></PropertyGroup>
  <ItemGroup>
    <GhulSources Include="${sources}" />
    <PackageReference Include="ghul.runtime" Version="${STAND_IN_VERSION}" />
  </ItemGroup>
</Project>`

/** Runs init twice, checks the workflow, and commits. */
async function init(repository: string, folder = repository) {
  const first = await runCli(folder, ['init'])
  expect([first.exitCode, first.stderr]).toEqual([0, ''])
  for (const line of git(repository, 'status', '--porcelain', '-uall').split('\n'))
    expect(first.stdout).toContain(path.posix.basename(line.slice(3)))
  const written = snapshot(repository)
  expect((await runCli(folder, ['init'])).stdout).toContain('Nothing is changed')
  expect(snapshot(repository)).toEqual(written)

  const { context } = parseWorkflow(
    { name: WORKFLOW, content: read(repository, WORKFLOW) },
    new NoOperationTraceWriter()
  )
  expect(context.errors.getErrors()).toEqual([])
  const lint = spawnSync('actionlint', [WORKFLOW], { cwd: repository, encoding: 'utf8' })
  if (!lint.error) expect([lint.status, lint.stdout]).toEqual([0, ''])
  commit(repository)
  return first.stdout
}

describe.concurrent('ghul-test init, with the stand-in compiler', () => {
  it('sets up a .NET library, whose tests fail when it breaks', { timeout: 300_000 }, async () => {
    const { feed, runtimeFeed } = buildStandIn()
    const repository = scratchRepository({
      ...toolManifest('ghul.compiler'),
      ...nugetConfig(feed, runtimeFeed),
      'greeter.ghulproj': project('Library'),
      'src/greeter.ghul': GREETER
    })
    const env = privateDotnetHome(scratch())
    const ghulTest = (...args: string[]) => runCli(repository, args, { env })
    expect(await init(repository)).toMatch(
      /a \.NET library: greeter.ghulproj[^]*Next.*\n {2}ghul-test\nThe first test only/
    )
    expect(read(repository, `${FIRST}/test.ghul`)).toContain('use Greeter;')
    expect((await ghulTest()).report).toMatchObject({ warnings: [], tests: [{ path: FIRST, status: 'passed' }] })
    expect(git(repository, 'status', '--porcelain')).toBe('')

    await ghulTest('create', SECOND)
    writeFiles(repository, { [`${SECOND}/test.ghul`]: CALLS, 'src/greeter.ghul': BROKEN })
    const broken = await ghulTest('capture')
    expect([broken.exitCode, broken.stdout]).toEqual([1, saying('Captured 0 tests, leaving out 2')])
    expect(broken.stdout).toContain('second: its build fails in src/greeter.ghul')
    writeFiles(repository, { 'src/greeter.ghul': GREETER })
    expect((await ghulTest('capture', SECOND)).exitCode).toBe(0)
    expect(read(repository, `${SECOND}/run.expected`).trim()).toBe('Hi, you')

    await ghulTest('clean')
    expect(fs.readdirSync(path.join(repository, FIRST))).toEqual([
      'hello-world.ghulproj',
      'run.expected',
      'test.ghul',
      'test.json'
    ])
  })

  it('sets up a compiler, and warns when its publish folder is stale', async () => {
    const repository = scratchRepository({ 'ghul.ghulproj': project('Exe'), 'src/main.ghul': '' })
    expect(await init(repository)).toMatch(/the ghūl compiler[^]*dotnet publish ghul.ghulproj --output publish/)
    expect(read(repository, WORKFLOW)).toContain('- run: dotnet publish ghul.ghulproj --output publish')
    // The stand-in's own publish folder takes the place of that step.
    fs.cpSync(buildStandIn().publish, path.join(repository, 'publish'), { recursive: true })
    const later = new Date(Date.now() + 60_000)
    fs.utimesSync(path.join(repository, FIRST, 'test.ghul'), later, later)
    const run = () => runCli(repository, [], { env: { CI: undefined } })
    expect((await run()).report).toMatchObject({ warnings: [], tests: [{ status: 'passed' }] })
    expect(git(repository, 'status', '--porcelain')).toBe('')
    fs.utimesSync(path.join(repository, 'src/main.ghul'), later, later)
    expect((await run()).report.warnings).toEqual([saying('publish/ is older than src/main.ghul')])
  })

  function cliRepository(kind: string, source: string) {
    const runtime = scratch({
      ...runtimeCheckout('ghul', '.'),
      'ghul-project.json': JSON.stringify({ name: 'ghul-runtime', sources: ['ghul-core/src/**/*.ghul'] })
    })
    const manifest = { name: 'greeter', kind, targets: ['wasm'], dependencies: { 'ghul-runtime': { path: runtime } } }
    const repository = scratchRepository({
      ...toolManifest('ghul.cli'),
      ...nugetConfig(buildLauncher('pack', 'cli')),
      'ghul-project.json': JSON.stringify(manifest),
      'src/greeter.ghul': source
    })
    const env = { ...privateDotnetHome(scratch()), ...LAUNCHER_ENV, GHUL_TEST_COMPILER: buildStandIn().dll }
    return { repository, ghulTest: (...args: string[]) => runCli(repository, args, { env }) }
  }

  it('sets up a ghul-cli library, whose tests fail when it breaks', { timeout: 300_000 }, async () => {
    const { repository, ghulTest } = cliRepository('library', GREETER)
    expect(await init(repository)).toContain('a ghul-cli project')
    await ghulTest('create', SECOND)
    writeFiles(repository, { [`${SECOND}/test.ghul`]: CALLS })
    expect((await ghulTest('capture')).report.tests.map(({ status }) => status)).toEqual(['failed', 'passed'])
    expect(read(repository, `${SECOND}/run.expected`)).toBe('Hi, you\n')
    commit(repository, { 'src/greeter.ghul': BROKEN })
    expect(git(repository, 'ls-files')).not.toContain('/out/')
    expect(await ghulTest('capture', FIRST)).toMatchObject({ exitCode: 1, stdout: saying('expected to build') })
  })

  it('sets up a ghul-cli program, whose first test runs it', { timeout: 300_000 }, async () => {
    const { repository, ghulTest } = cliRepository('program', CALLS.replace('Greeter.greet("you")', '"mine"'))
    expect(await init(repository)).toContain('\n  ghul-test capture\n')
    expect((await ghulTest('capture')).exitCode).toBe(0)
    expect(read(repository, `${FIRST}/run.expected`)).toBe('mine\n')
  })
})

describe.concurrent('ghul-test init', () => {
  it('says what it assumed, appends to .gitignore, and ignores no file that defines a test', async () => {
    const repository = scratchRepository({ '.gitignore': 'mine\r\nlast' })
    expect(await init(repository)).toContain('assumed to be a program on its own')
    expect(read(repository, '.gitignore')).toMatch(/^mine\r\nlast\r\n([^\n]*\r\n)+$/)
    const own = [...SAMPLE_READ_NAMES, 'binary.ghul', 'formatted.ghul', 'run.wasm.expected', 'input.png']
    const files = ['a', 'g/failed', 'g/out', 'g/formatted'].flatMap((test) =>
      own.map((name) => `integration-tests/${test}/${name}`)
    )
    const left = ['failed', 'run.out', 'binary.exe', 'err.diff', '.targets/wasm/a/test.ghul'].map(
      (name) => `integration-tests/a/${name}`
    )
    writeFiles(repository, Object.fromEntries([...files, ...left].map((file) => [file, ''])))
    expect(git(repository, 'ls-files', '--others', '--exclude-standard').split('\n')).toEqual(files.sort())
  })

  it('leaves tests that exist under their own rules, and names them in the workflow', async () => {
    const repository = scratchRepository(under('part/checks/a', { ghulflags: '', 'test.ghul': '' }))
    commit(repository, { 'part/lib.ghulproj': project('Library', '**/*.ghul') })
    const output = await init(repository, path.join(repository, 'part'))
    expect(output).toMatch(/wrote no ghul-test.json[^]*warning: lib.ghulproj compiles every .ghul file/)
    expect(read(repository, WORKFLOW)).toMatch(/working-directory: part\n +tests: checks\n/)
    expect(fs.readdirSync(path.join(repository, 'part'))).toEqual(['.gitignore', 'checks', 'lib.ghulproj'])
  })

  it('keeps a configuration and a workflow, and says if they leave the library untested', async () => {
    const own = {
      'ghul-test.json': '{ "default": "a", "configurations": { "a": {} } }',
      '.github/workflows/ci.yml': '      - uses: ghul/test-action@v1\n'
    }
    const repository = scratchRepository({ ...own, 'src/Lib/lib.ghulproj': project('Library') })
    expect((await runCli(repository, ['init'])).stdout).toContain('does not reference lib.ghulproj')
    expect(snapshot(repository)).toMatchObject(own)
    expect(fs.existsSync(path.join(repository, WORKFLOW))).toBe(false)
  })

  it("is not needed before a library's first create", async () => {
    const repository = scratchRepository({ 'lib.ghulproj': project('Library') })
    expect((await runCli(repository, ['create', SECOND])).stdout).toContain('Created ghul-test.json')
    expect(read(repository, 'ghul-test.json')).toContain('"build": "msbuild"')
    expect(read(repository, `${SECOND}/second.ghulproj`)).toContain(
      '<ProjectReference Include="../../../lib.ghulproj" />'
    )
  })

  it('is named by a run that finds no tests', async () => {
    const { exitCode, stdout } = await runCli(scratchRepository())
    expect([exitCode, stdout]).toEqual([1, expect.stringMatching(/ghul-test init.*ghul-test create/)])
  })

  it.each([
    ['init', 'set-up', 'created .gitignore'],
    ['clean', 'clean-up', 'Nothing to remove']
  ])('%s still names a test that is called so, and %s is the command', async (name, alias, words) => {
    const repository = scriptedRepository({ [name]: '', other: '' })
    expect(await runCli(repository, [name, '--list'])).toMatchObject({
      stdout: `integration-tests/${name}\n`,
      stderr: saying(`run ghul-test ${alias}`)
    })
    const { stdout } = await runCli(repository, [alias], { report: false })
    expect(stdout).toContain(words)
  })
})
