import * as fs from 'node:fs'
import * as path from 'node:path'
import semver from 'semver'
import { describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { withoutDotnet } from '../support/dotnet.js'
import type { Variables } from '../support/launch.js'
import { COMPILER_ARCHIVES, writeCompilerArchive, writeTarball } from '../support/loopback/releases.js'
import { listen } from '../support/loopback/server.js'
import { runCli } from '../support/run-cli.js'
import { scratch, snapshot } from '../support/scratch.js'
import { SCRIPTED_COMPILER } from '../support/scripted.js'
import { CAN_LINK, GHUL_LLVM, HOSTS, writeHosts, writeProgram } from '../support/targets.js'
import {
  folderWithScript,
  HELLO,
  NEEDS_CC,
  RECORD,
  refusal,
  repositoryWith,
  run,
  settings,
  startOf,
  verdicts
} from './support.js'

const before = (folder: string, rest = process.env.PATH) => `${folder}${path.delimiter}${rest}`

describe.skipIf(isWindows)('on a machine with no .NET, nothing is downloaded for', () => {
  async function runWith(compiler: string, target: string, more: (bare: string) => Variables = () => ({})) {
    const keys = { compiler: { path: compiler, reference_assemblies: false }, build_targets: [target] }
    const repository = repositoryWith(keys, {
      a: { ...HELLO, source: `print hi\n${RECORD}` },
      b: { source: 'print hi' }
    })
    writeHosts(repository)
    const requests: unknown[] = []
    const feed = await listen(({ request, response }) => {
      requests.push(request.url)
      response.writeHead(404).end()
    })
    const bare = withoutDotnet()
    const cache = scratch()
    const env = { ...bare, XDG_CACHE_HOME: cache, ...more(bare.PATH) }
    const ran = await runCli(repository, ['--dotnet-feed', feed.url], { env }).finally(() => feed.close())
    expect(verdicts(ran), ran.log).toEqual({ [`a[${target}]`]: 'passed', [`b[${target}]`]: 'snapshot' })
    expect([requests, Object.keys(snapshot(cache))]).toEqual([[], [expect.stringMatching(/\/libraries-\w+\.rsp$/)]])
    expect(startOf(path.join(repository, `integration-tests/a/.targets/${target}/a`)).args).not.toContain('-a')
  }

  it('a .mjs compiler', () => runWith(HOSTS.module, 'wasm'))
  it.skipIf(!CAN_LINK)(`a native compiler, with ghul-llvm on the PATH ${NEEDS_CC}`, () =>
    runWith(HOSTS.native, 'llvm', (bare) => ({ PATH: before(path.dirname(GHUL_LLVM), bare) }))
  )
})

describe.skipIf(isWindows)('compiler.command', () => {
  it.each([
    ['a plain test', '../../tools/ghul --define named', undefined],
    ['the copy of a variant', 'node ../../../../../tools/ghul --define named', ['wasm']]
  ])('is split on spaces and run in the folder of %s', async (_, command, targets) => {
    const test = { ...HELLO, source: 'if named print hi' }
    const repository = repositoryWith({ compiler: { command }, build_targets: targets }, { a: test })
    writeProgram(path.join(repository, 'tools/ghul'), SCRIPTED_COMPILER)
    const ran = await run(repository, [], { GHUL_TEST_COMPILER: undefined })
    expect(Object.values(verdicts(ran)), ran.log).toEqual(['passed'])
  })
})

describe('a missing tool is a failed set-up, never a skip:', () => {
  const native = () => repositoryWith({ build_targets: ['llvm'] }, { a: HELLO })
  it('ghul-llvm', async () => {
    expect(await refusal(run(native(), [], { GHUL_LLVM: undefined }))).toMatch(
      /ghul-llvm.*(GHUL_LLVM.*PATH|PATH.*GHUL_LLVM)/s
    )
  })
  it('the file that GHUL_LLVM names', async () => {
    expect(await refusal(run(native(), [], { GHUL_LLVM: path.join(scratch(), 'gone') }))).toMatch(
      /GHUL_LLVM.*gone|gone.*GHUL_LLVM/s
    )
  })
  it('wasm_host', async () => {
    expect(
      await refusal(run(repositoryWith({ build_targets: ['wasm'], wasm_host: 'hosts/gone' }, { a: HELLO })))
    ).toContain('gone')
  })
  it('a native compiler', async () => {
    const repository = repositoryWith({ build_targets: ['wasm'], compiler: { path: HOSTS.native } }, { a: HELLO })
    expect(await refusal(run(repository, [], { GHUL_TEST_COMPILER: undefined }))).toContain(HOSTS.native)
  })
})

describe.skipIf(isWindows)('the Node that runs a module', () => {
  const isOwnRecent = semver.satisfies(process.versions.node, '^22.19 || >=24.15')

  /** Runs a module with a `node` on the PATH that claims this version, and marks the programs that it runs. */
  async function runWithNode(version: string) {
    const folder = folderWithScript(
      'node',
      `case $1 in --version | -v) echo v${version} ;; *binary.mjs) echo marked; exec "${process.execPath}" "$@" ;; *) exit 9 ;; esac`
    )
    const test = { source: '', 'run.expected': 'marked\n', ...settings({ build_targets: ['wasm'] }) }
    const ran = await run(repositoryWith({}, { a: test }), [], { PATH: before(folder) })
    return { verdict: verdicts(ran)['a[wasm]'], warns: ran.report.warnings.some((text) => text.includes('22.19')) }
  }

  it.each(['22.19.0', '24.15.0', '25.0.0'])("is the PATH's if that is %s", async (version) =>
    expect(await runWithNode(version)).toEqual({ verdict: 'passed', warns: false })
  )
  it.skipIf(process.env.GHUL_TEST_NODE).each(['22.4.1', '22.18.0', '23.11.0', '24.14.0'])(
    'is our own in place of %s, with a warning if that is too old as well',
    async (version) => expect(await runWithNode(version)).toEqual({ verdict: 'snapshot', warns: !isOwnRecent })
  )
  it.skipIf(process.env.GHUL_TEST_NODE || isOwnRecent)("is the tool cache's if ours is too old", async () => {
    const RUNNER_TOOL_CACHE = scratch()
    for (const version of ['22.20.0', '24.1.0']) {
      const bin = path.join(RUNNER_TOOL_CACHE, 'node', version, process.arch, 'bin')
      fs.cpSync(folderWithScript('node', `exec "${process.execPath}" "$@"`), bin, { recursive: true })
    }
    const env = { RUNNER_TOOL_CACHE, PATH: before(folderWithScript('node', 'echo v23.0.0')) }
    const { report } = await run(repositoryWith({ build_targets: ['wasm'] }, { a: HELLO }), [], env)
    expect([report.warnings, report.toolchain.find(({ name }) => name === 'Node')?.value]).toEqual([[], '22.20.0'])
  })
})

describe.skipIf(isWindows)('a compiler in a .tar.gz', () => {
  const runWith = (make: (repository: string) => string) => {
    const repository = repositoryWith({ build_targets: ['wasm'] }, { a: HELLO })
    return run(repository, ['--compiler', path.basename(make(repository))], withoutDotnet())
  }

  it.each(Object.keys(COMPILER_ARCHIVES))('is run from %s', async (name) => {
    const ran = await runWith((repository) => writeCompilerArchive(path.join(repository, name)))
    expect(verdicts(ran), ran.log).toEqual({ 'a[wasm]': 'passed' })
    expect(ran.report.toolchain[0]).toMatchObject({ name: 'Compiler', value: name, identity: expect.any(String) })
  })

  it.each<[string, (file: string) => void, RegExp]>([
    ['holds no compiler', () => {}, /holds no ghul\.dll/],
    ['is missing', (file) => fs.rmSync(file), /does not exist/],
    ['has another checksum', (file) => fs.truncateSync(file, 40), /does not have the checksum/],
    ['is cut short', (file) => [fs.truncateSync(file, 40), fs.rmSync(`${file}.sha256`)], /could not be unpacked/]
  ])('stops set-up if it %s', async (_, damage, message) => {
    const make = (repository: string) => {
      const file = writeTarball(path.join(repository, 'compiler.tar.gz'), scratch({ 'docs/README': 'text' }))
      damage(file)
      return file
    }
    expect(await refusal(runWith(make))).toMatch(message)
  })
})
