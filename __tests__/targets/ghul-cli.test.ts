import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { TARGETS } from '../../src/model/target.js'
import { buildLauncher, LAUNCHER_ENV } from '../support/launcher.js'
import { runCli } from '../support/run-cli.js'
import { SCRIPTED_COMPILER } from '../support/scripted.js'
import { scratch, under, type Files } from '../support/scratch.js'
import { nugetConfig, privateDotnetHome, STAND_IN_VERSION, toolManifest } from '../support/stand-in.js'
import { CAN_LINK, SCRIPTED_GHUL } from '../support/targets.js'
import { folderWithScript, NEEDS_CC, refusal, repositoryWith, run, settings, suiteUnder, verdicts } from './support.js'

const CLI = { build: 'ghul-cli', ghul: SCRIPTED_GHUL, targets: undefined }
// ghul-cli brings its own compiler and ghul-llvm.
const NO_TOOLS = { GHUL_TEST_COMPILER: undefined, GHUL_LLVM: undefined }

function project(manifest: object = {}, source = 'print hi', output = 'hi\n'): Files {
  return {
    'ghul-project.json': JSON.stringify({ name: 'sample', ...manifest }),
    'src/main.ghul': source,
    ...(output ? { 'run.expected': output } : {})
  }
}

describe('a ghul-cli project', () => {
  const { test } = suiteUnder(CLI, {}, () => NO_TOOLS)

  test('is built in place, for wasm by default', project(), { own: 'passed' }, ({ results }) =>
    expect(results[0].builtFor).toBe('wasm')
  )
  test('fails on a wrong expectation', project({}, 'print other'), { own: 'snapshot' })
  test('is built for the first target that it lists', project({ targets: ['dotnet', 'wasm'] }, 'if dotnet print hi'), {
    own: 'passed'
  })
  test(
    'may have comments and trailing commas',
    { ...project(), 'ghul-project.json': '{ /* why */ "name": "a.b", }' },
    { own: 'passed' }
  )
  for (const target of TARGETS) {
    const library = project({ kind: 'library', targets: [target] }, 'print unseen', '')
    test(`is built and not run if it is a library for ${target}`, library, { own: 'passed' })
  }
  test(
    'is found where a debug build is written, and not among older builds',
    { ...project(), ...settings({ flags: '--debug' }), 'out/wasm/sample.wasm': 'stale' },
    { own: 'passed' }
  )
  test(
    'has its diagnostics compared',
    { ...project({}, 'error no', ''), 'fail.expected': '', 'err.expected': 'src/main.ghul: 1,1..1,9: error: no\n' },
    { own: 'passed' }
  )
  test(
    'has those on stdout compared too, and marked on the source',
    project({}, 'build print src/main.ghul: 1,1..1,2: warn: w', ''),
    { own: 'snapshot' },
    ({ results: [result] }) =>
      expect(result.failures).toMatchObject([{ findings: [{ location: { path: `${result.path}/src/main.ghul` } }] }])
  )
  test(
    'is a crash when ghul-cli succeeds with no output, even under fail.expected',
    { ...project({}, 'build exit 0', ''), 'out/wasm/sample.wasm': 'stale', 'fail.expected': '' },
    { own: 'crash' }
  )
  test(
    'is a crash when ghul-cli dies, even under fail.expected',
    { ...project({}, 'build crash', ''), 'fail.expected': '' },
    { own: 'crash' }
  )
  test(
    "gets its test.json's flags",
    { ...project(), ...settings({ flags: '--odd' }) },
    { own: expect.not.stringMatching(/passed/) },
    ({ results }) => expect(JSON.stringify(results[0].failures)).toContain('unexpected argument --odd')
  )
  test('cannot have a format.expected', { ...project(), 'format.expected': 'print hi' }, { own: 'invalid' })
})

it('searches a workspace or a collection without taking it for a test', async () => {
  const holder = (kind: string) => ({
    'ghul-project.json': JSON.stringify({ name: kind, kind }),
    ...under('member', project())
  })
  const ran = await run(repositoryWith(CLI, { a: holder('workspace'), b: holder('collection') }), [], NO_TOOLS)
  expect([ran.exitCode, verdicts(ran)]).toEqual([0, { 'a/member': 'passed', 'b/member': 'passed' }])
})

it.each(['{ "name": ', '{}'])('fails the run on the manifest %s', async (text) => {
  const { exitCode, log } = await run(
    repositoryWith(CLI, { a: project(), b: { ...project(), 'ghul-project.json': text } }),
    [],
    NO_TOOLS
  )
  expect([exitCode === 0, log]).toEqual([false, expect.stringContaining('ghul-project.json')])
})

it('builds for ghul_target in place, and passes over a project that lacks it', async () => {
  const tests = { a: project({ targets: ['dotnet', 'wasm'] }, 'if wasm print hi'), b: project({ targets: ['llvm'] }) }
  const ran = await run(repositoryWith({ ...CLI, ghul_target: 'wasm' }, tests), [], NO_TOOLS)
  expect([ran.exitCode, verdicts(ran)]).toEqual([0, { a: 'passed' }])
  expect(ran.log).toContain('1 test passed over: the project does not list the target wasm')
})

it.skipIf(!CAN_LINK)(
  `builds variants in sibling copies, for the targets that a project lists ${NEEDS_CC}`,
  async () => {
    const both = {
      ...project({ targets: ['wasm', 'llvm'] }, 'print hi\nif llvm print native'),
      'run.llvm.expected': 'hi\nnative\n'
    }
    const repository = repositoryWith({ ...CLI, build_targets: ['wasm', 'llvm'] }, { a: both, b: project() })
    const ran = await run(repository, [], NO_TOOLS)
    expect(verdicts(ran)).toEqual({ 'a[wasm]': 'passed', 'a[llvm]': 'passed', 'b[wasm]': 'passed' })
    expect(ran.log).toMatch(/\b1 .*passed over/)
    expect(fs.readdirSync(path.join(repository, 'integration-tests')).sort()).toEqual([
      '.targets-a-llvm',
      '.targets-a-wasm',
      '.targets-b-wasm',
      'a',
      'b'
    ])
  }
)

it.each([
  [{ compiler: 'tool' }, /compiler/],
  [{ targets: { wasm: { flags: '--debug' } } }, /targets/],
  [{ ghul_target: 'wasm', build_targets: ['wasm'] }, /ghul_target.*build_targets|build_targets.*ghul_target/s],
  [{ ghul: 'no-such-ghul' }, /no-such-ghul/]
])('refuses the configuration %j', async (keys, message) => {
  expect(await refusal(run(repositoryWith({ ...CLI, ...keys }, { a: project() }), [], NO_TOOLS))).toMatch(message)
})

it('restores `dotnet ghul` from the manifest, and needs no ghul.compiler', async () => {
  const files = { ...toolManifest('ghul.cli'), ...nugetConfig(buildLauncher('pack', 'cli')) }
  const repository = repositoryWith({ ...CLI, ghul: 'dotnet ghul' }, { a: project() }, files)
  const home = privateDotnetHome(scratch())
  const ran = await runCli(repository, [], { env: { ...LAUNCHER_ENV, ...home } })
  expect(verdicts(ran), ran.log).toEqual({ a: 'passed' })
  expect(fs.readdirSync(home.NUGET_PACKAGES)).toEqual(['ghul.cli'])
})

describe("ghul-cli builds with the run's compiler", () => {
  const inherited = { ...NO_TOOLS, GHUL_COMPILER: 'no-such-compiler', GHUL_COMPILER_VERSION: '1.2.3' }

  it.skipIf(isWindows)('when `compiler` names one, even at a path with a space, whatever the job has set', async () => {
    const script = `exec "${process.execPath}" "${SCRIPTED_COMPILER}" --define named "$@"`
    const repository = repositoryWith(CLI, { a: project({}, 'if named print hi') })
    fs.cpSync(folderWithScript('ghul', script), path.join(repository, 'my build'), { recursive: true })
    const ran = await run(repository, ['--compiler', 'my build'], inherited)
    expect(verdicts(ran), ran.log).toEqual({ a: 'passed' })
    expect(ran.report.toolchain[0]).toMatchObject({ name: 'Compiler', value: 'my build' })
  })

  it('when `compiler-version` names one', async () => {
    const repository = repositoryWith(CLI, { a: project() }, nugetConfig(buildLauncher('pack', 'compiler')))
    const env = { ...inherited, ...LAUNCHER_ENV, ...privateDotnetHome(scratch()) }
    const ran = await run(repository, ['--compiler-version', STAND_IN_VERSION], env)
    expect(verdicts(ran), ran.log).toEqual({ a: 'passed' })
    expect(ran.report.toolchain[0].identity).toBe(`ghul.compiler ${STAND_IN_VERSION}`)
  })

  it('or set-up stops, where a refusal by ghul-cli would satisfy fail.expected', async () => {
    const files = { 'my build/ghul.mjs': '' }
    const repository = repositoryWith(CLI, { a: { ...project({}, '', ''), 'fail.expected': '' } }, files)
    expect(await refusal(run(repository, [], inherited))).toContain('GHUL_COMPILER and GHUL_COMPILER_VERSION both')
    expect(await refusal(run(repository, ['--compiler', 'my build'], NO_TOOLS))).toContain('path with no space')
  })
})
