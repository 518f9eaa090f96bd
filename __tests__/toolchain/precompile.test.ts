import * as fs from 'node:fs'
import * as os from 'node:os'
import * as path from 'node:path'
import fc from 'fast-check'
import { beforeAll, describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { isPlainIl } from '../../src/toolchain/compiler/precompile.js'
import { startCache } from '../support/loopback/cache.js'
import type { ActionOptions } from '../support/run-action.js'
import { type Files, scratch, snapshot, under, writeFiles } from '../support/scratch.js'
import { scriptedTests } from '../support/scripted.js'
import { nugetConfig } from '../support/stand-in.js'
import {
  manifest,
  passing,
  RECORDING,
  restored,
  runtimeConfig,
  setUp,
  type SetUpRun,
  toolFiles,
  workspaceWith
} from './fixtures.js'
import { probeCompiler } from './probe.js'
import { toolFeed } from './real-packages.js'

const NUGET_PACKAGES = scratch()
let probe: Files
let feed: Files
beforeAll(async () => {
  probe = probeCompiler()
  feed = nugetConfig(await toolFeed('crossgen2'))
})

const repository = (files: Files = {}) => workspaceWith({ ...under('publish', probe), ...feed, ...files })
const options = (precompile: string, env: ActionOptions['env'] = {}): ActionOptions => ({
  inputs: { host: '', precompile },
  env: { NUGET_PACKAGES, ...env }
})
const dllOf = ({ compilers }: SetUpRun) => compilers[0].env.PROBE_DLL ?? ''
const originalIn = (workspace: string) => path.join(workspace, 'publish', 'ghul.dll')

describe.concurrent('precompiling', () => {
  it('runs a private native copy, which later runs use even for one test, unless told not to', async () => {
    const workspace = repository()
    const before = snapshot(workspace)
    const env = { RUNNER_TOOL_CACHE: scratch() }
    const copy = dllOf(await passing(workspace, options('true', env)))
    expect(copy).toContain(env.RUNNER_TOOL_CACHE)
    expect([isPlainIl(originalIn(workspace)), isPlainIl(copy)]).toEqual([true, false])
    expect(snapshot(workspace)).toEqual(before)

    const later = await passing(repository(), options('auto', env))
    expect([dllOf(later), later.chose('Precompiled')]).toEqual([copy, 'yes (found in the tool cache)'])
    expect(dllOf(await passing(workspace, options('false', env)))).toBe(originalIn(workspace))

    const native = await passing(repository({ 'publish/ghul.dll': fs.readFileSync(copy) }), options('true'))
    expect(native.chose('Precompiled')).toBe('no (the compiler is not plain IL)')
  })

  it('caches the copy and crossgen2, and another machine then needs only the copy', async ({ onTestFinished }) => {
    const cache = await startCache()
    onTestFinished(() => cache.close())
    const folders = { NUGET_PACKAGES: scratch(), RUNNER_TOOL_CACHE: scratch() }
    const env = { ...cache.env, ...folders }
    const cold = await passing(repository(), options('true', env))
    expect(cold.chose('Precompiled')).toMatch(/^yes \(made with crossgen2 10\.0\.\d+\)$/)
    expect(cache.entries).toHaveLength(2)

    for (const folder of Object.values(folders)) fs.rmSync(folder, { recursive: true })
    const warm = await passing(repository(nugetConfig()), options('auto', env))
    expect([warm.chose('Precompiled'), isPlainIl(dllOf(warm))]).toEqual(['yes (restored from the cache)', false])
    expect(fs.existsSync(env.NUGET_PACKAGES)).toBe(false)
  })

  it('never uses the copy of another build or a damaged one, and removes those long unused', async () => {
    const workspace = repository({ 'publish/data.txt': 'one' })
    const env = { RUNNER_TOOL_CACHE: scratch() }
    const first = dllOf(await passing(workspace, options('true', env)))
    fs.utimesSync(path.dirname(first), 0, 0)
    writeFiles(workspace, { 'publish/data.txt': 'two' })
    const second = dllOf(await passing(workspace, options('true', env)))
    expect(fs.readFileSync(path.join(second, '../data.txt'), 'utf8')).toBe('two')
    expect(fs.existsSync(first)).toBe(false)

    fs.truncateSync(second, 100)
    expect(dllOf(await passing(workspace, options('auto', env)))).toBe(originalIn(workspace))
  })

  it('happens unasked only for a selection large enough to repay it', async () => {
    const many = Object.fromEntries(
      Array.from({ length: 59 }, (_, index) => [index, { source: 'fail', 'fail.expected': '' }])
    )
    const workspace = repository(scriptedTests(many))
    const few = await passing(workspace, { inputs: { host: '', tests: 'integration-tests/only' } })
    expect(few.chose('Precompiled')).toBe('no (fewer than 60 tests would not repay it)')
    expect(isPlainIl(dllOf(await passing(workspace, options('auto'))))).toBe(false)
  })

  it('copies subfolders only for a compiler with a deps.json, and carries other files as they are', async () => {
    const extras = { 'publish/native.dll': 'MZ', 'publish/runtimes/tool': 'x' }
    const copied = async (files: Files) =>
      snapshot(path.dirname(dllOf(await passing(repository({ ...extras, ...files }), options('true')))))
    const deps = {
      runtimeTarget: { name: 'net' },
      targets: { net: { 'ghul/1.0.0': { runtime: { 'ghul.dll': {} } } } },
      libraries: { 'ghul/1.0.0': { type: 'project', serviceable: false, sha512: '' } }
    }
    expect(await copied({})).not.toHaveProperty(['runtimes/tool'])
    expect(await copied({ 'publish/ghul.deps.json': JSON.stringify(deps) })).toMatchObject({
      'native.dll': 'MZ',
      'runtimes/tool': 'x'
    })
  })

  it.each([
    [
      'crossgen2 cannot be downloaded',
      () => nugetConfig(scratch()),
      { NUGET_PACKAGES: scratch() },
      /Crossgen2.* could not be downloaded/
    ],
    // crossgen2 cannot make sense of the metadata in this one.
    [
      'crossgen2 fails',
      () => ({ 'publish/bad.dll': probe['ghul.dll'].toString('latin1').replace('BSJB', 'XXXX') }),
      {},
      /`crossgen2.*` exited/
    ]
  ])('warns and goes on when %s', async (_, files, env, cause) => {
    const asBytes = Object.entries(files()).map(([name, text]) => [name, Buffer.from(String(text), 'latin1')])
    const workspace = repository(Object.fromEntries(asBytes))
    const RUNNER_TOOL_CACHE = scratch()
    const run = await setUp(workspace, options('true', { ...env, RUNNER_TOOL_CACHE }))
    expect(run.action.exitCode, run.action.log).toBe(0)
    expect(run.action.report.warnings).toEqual([expect.stringMatching(cause)])
    expect(dllOf(run)).toBe(originalIn(workspace))
    expect(snapshot(RUNNER_TOOL_CACHE)).toEqual({})
  })
})

it("the manifest's rollForward starts an older compiler on this runtime", async () => {
  const files = { ...toolFiles(''), ...under('tools/net10.0/any', { ...probe, ...runtimeConfig('6.0.0') }) }
  const workspace = workspaceWith(manifest({ 'ghul.compiler': '1.0.0' }, { rollForward: true }))
  const run = await passing(
    workspace,
    options('false', { NUGET_PACKAGES: scratch(restored('ghul.compiler', '1.0.0', files)) })
  )
  expect(dllOf(run)).toContain('ghul.compiler')
})

it('no damage to an assembly makes isPlainIl throw, and what lacks its headers is not plain IL', () => {
  const file = path.join(scratch(), 'a.dll')
  const isPlain = (image: Uint8Array) => {
    fs.writeFileSync(file, image)
    return isPlainIl(file)
  }
  const whole = Buffer.from(probe['ghul.dll'])
  const signature = whole.indexOf('PE\0\0')
  const damage = fc.array(fc.tuple(fc.nat(700), fc.nat(255)), { size: 'medium' })
  const property = fc.property(damage, fc.nat(511), fc.uint8Array(), (changes, length, noise) => {
    const image = Buffer.from(whole)
    for (const [offset, byte] of changes) image[offset] = byte
    expect(isPlain(image) && !image.includes('PE\0\0', signature)).toBe(false)
    expect([whole.subarray(0, length), noise, Buffer.concat([whole, noise])].map(isPlain)).toEqual([false, false, true])
  })
  fc.assert(property, { seed: 16, numRuns: 200 })
})

describe.concurrent('tuning', () => {
  const TUNING = [
    'DOTNET_gcServer',
    'DOTNET_gcConcurrent',
    'DOTNET_TieredPGO',
    'DOTNET_EnableWriteXorExecute',
    'DOTNET_TC_CallCountThreshold'
  ]
  const valuesIn = ({ env }: SetUpRun['compilers'][number]) =>
    TUNING.map((name) => env[name] ?? env[name.toUpperCase()])
  const UNSET = TUNING.map(() => undefined)

  it("reaches the compiler's runtime, and not the program", async () => {
    const { compilers, programs } = await passing(repository(), options('false'))
    expect(valuesIn(compilers[0])).toEqual(['0', '0', '0', '0', '1000'])
    expect(compilers[0].env.PROBE_SERVER_GC).toBe('False')
    expect(valuesIn(programs[0])).toEqual(UNSET)
  })

  it("gives way to the user's settings under either prefix", async () => {
    const { compilers } = await passing(
      repository(),
      options('false', { COMPlus_gcServer: '1', DOTNET_TieredPGO: '1' })
    )
    expect(valuesIn(compilers[0])).toEqual([undefined, '0', '1', '0', '1000'])
    // .NET has no server GC on one core.
    expect(compilers[0].env.PROBE_SERVER_GC).toBe(os.availableParallelism() > 1 ? 'True' : 'False')
  })

  // The other host is `env`.
  it.skipIf(isWindows)('leaves the compiler as it is under another host', async () => {
    const workspace = repository()
    const run = await passing(workspace, { inputs: { host: 'env dotnet', precompile: true } })
    expect([dllOf(run), valuesIn(run.compilers[0])]).toEqual([originalIn(workspace), UNSET])
  })

  it('decides no failure: the original compiler does, and the disagreement is reported', async () => {
    const onlyTunedFails = `${RECORDING}build js if (process.env.DOTNET_TieredPGO) process.exit(3)`
    const workspace = repository(scriptedTests({ only: onlyTunedFails }))
    const { action, compilers } = await setUp(workspace, options('true'))
    expect(action.exitCode, action.log).toBe(0)
    expect(action.report.warnings).toEqual([expect.stringMatching(/only: the tuned compiler/)])
    expect([compilers[1].env.PROBE_DLL, valuesIn(compilers[1])]).toEqual([originalIn(workspace), UNSET])
  })
})
