import { randomBytes } from 'node:crypto'
import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it, type TestContext } from 'vitest'
import { PROJECT } from '../support/cached-build.js'
import { withoutDotnet } from '../support/dotnet.js'
import { startCache } from '../support/loopback/cache.js'
import { sdkArchive } from '../support/loopback/sdk-archive.js'
import { startSdkFeed, type SdkFeed } from '../support/loopback/sdk-feed.js'
import type { Server } from '../support/loopback/server.js'
import { scratch, snapshot, under, writeFiles } from '../support/scratch.js'
import { skipUnlessSlow } from '../support/slow.js'
import { nugetConfig, useStandInTool } from '../support/stand-in.js'
import { manifest, nupkg, passing, published, refusal, setUp, toolFiles, workspaceWith } from './fixtures.js'

/** A service that lasts until its test ends. */
async function during<Service extends Server>({ onTestFinished }: TestContext, starting: Promise<Service>) {
  const service = await starting
  onTestFinished(() => service.close())
  return service
}

describe.concurrent('on a machine without .NET', () => {
  const archives = (feed: SdkFeed) =>
    feed.requests.map((request) => request.path).filter((each) => each.startsWith('/Sdk/'))

  it('downloads the SDK and the stand-in once, and later runs download nothing', async (context) => {
    skipUnlessSlow(context)
    const cache = await during(context, startCache())
    const feed = await during(context, startSdkFeed(await sdkArchive()))
    const workspace = scratch(under('integration-tests/a', snapshot(path.join(PROJECT, 'integration-tests/recursion'))))
    const machine = scratch()
    const tools = path.join(machine, 'tools')
    const env = { ...useStandInTool(workspace, machine), ...withoutDotnet(), ...cache.env, RUNNER_TOOL_CACHE: tools }
    const inputs = { 'dotnet-feed': feed.url, host: '', target: '', precompile: false }

    const cold = await passing(workspace, { inputs, env })
    expect(cold.chose('.NET SDK')).toContain(`${feed.sdkVersion} (installed into the tool cache`)
    expect(archives(feed)).toEqual([expect.stringContaining(feed.sdkVersion)])
    expect(cache.entries).toHaveLength(2)

    writeFiles(workspace, nugetConfig())
    feed.requests.length = 0
    for (const folder of [tools, path.join(machine, 'nuget-packages')]) fs.rmSync(folder, { recursive: true })
    await passing(workspace, { inputs, env })
    expect(fs.readdirSync(path.join(machine, 'nuget-packages'))).toEqual(['ghul.compiler'])

    cache.requests.length = 0
    const again = await passing(workspace, { inputs, env })
    expect(again.chose('.NET SDK')).toContain('found in the tool cache')
    expect([feed.requests, cache.requests]).toEqual([[], []])
  }, 600_000)

  const run = (feed: SdkFeed, files: object, inputs: object = {}, env: object = {}) =>
    refusal(workspaceWith({ ...under('publish', published('')), ...files }), {
      inputs: { 'dotnet-feed': feed.url, ...inputs },
      env: { ...withoutDotnet(), ...env }
    })

  it('throws away an archive with the wrong SHA-512, and caches nothing', async (context) => {
    const cache = await during(context, startCache())
    const feed = await during(context, startSdkFeed())
    feed.corrupt = true
    const RUNNER_TOOL_CACHE = scratch()
    const message = await run(feed, {}, {}, { ...cache.env, RUNNER_TOOL_CACHE })
    expect(message).toMatch(/Installed: none on the PATH.*does not have the SHA-512 that the feed lists/s)
    expect([snapshot(RUNNER_TOOL_CACHE), cache.entries]).toEqual([{}, []])
  })

  // These versions are decoys on the feed, so each run ends once it has shown which one it wanted.
  it.for<[object, object, string]>([
    [{ 'global.json': '{ "sdk": { "version": "9.0.100" } }' }, {}, '9.0.110'],
    [{ 'global.json': '{ "sdk": { "version": "9.0.100", "rollForward": "latestFeature" } }' }, {}, '9.0.305'],
    [{}, { 'dotnet-version': '9.0.1xx' }, '9.0.110'],
    [{}, { 'dotnet-version': '9' }, '9.0.305']
  ])('asks the feed for what %j %j allows: %s', async ([files, inputs, version], context) => {
    const feed = await during(context, startSdkFeed())
    expect(await run(feed, files, inputs)).toContain('No .NET SDK could be set up')
    expect(archives(feed)).toEqual([expect.stringContaining(`/Sdk/${version}/`)])
  })

  it('says so when the feed lacks the version', async (context) => {
    const feed = await during(context, startSdkFeed())
    expect(await run(feed, {}, { 'dotnet-version': '7.0' })).toMatch(/dotnet-version.* 7.0.*lists no such SDK/s)
  })
})

describe.concurrent('the cache', () => {
  // Cutting the archive of a package this large leaves some of its files whole.
  const files = { ...toolFiles('1.0.0'), padding: randomBytes(500_000) }
  const feed = nugetConfig(scratch(nupkg('ghul.compiler', '1.0.0', files)))
  const pinned = { ...manifest({ 'ghul.compiler': '1.0.0' }), ...feed }
  const oneWarning = [expect.objectContaining({ level: 'warning', message: expect.stringMatching(/cache/) })]

  it.for([500, 403])('costs one request and one warning when it answers %i', async (status, context) => {
    const cache = await during(context, startCache())
    cache.failWith = status
    const { action } = await setUp(workspaceWith(pinned), { env: cache.env })
    expect(action.exitCode, action.log).toBe(0)
    // The client would wait between five tries, for half a minute in all.
    expect([action.annotations, cache.requests.length]).toEqual([oneWarning, 1])
  })

  it('is saved before any test runs, and a damaged entry is only a warning', async (context) => {
    const cache = await during(context, startCache())
    const env = { ...cache.env, NUGET_PACKAGES: scratch() }
    const { action } = await passing(workspaceWith(pinned), { env })
    expect(action.log).toMatch(/FinalizeCacheEntryUpload.*Run the tests/s)

    const [entry] = cache.entries
    entry.archive = entry.archive.subarray(0, -200_000)
    fs.rmSync(env.NUGET_PACKAGES, { recursive: true })
    const damaged = await setUp(workspaceWith(pinned), { env })
    expect(damaged.action.exitCode, damaged.action.log).toBe(0)
    expect(damaged.action.annotations).toEqual(oneWarning)
    expect(damaged.action.report.warnings).toEqual([expect.stringMatching(/cache/)])
    expect(fs.statSync(path.join(env.NUGET_PACKAGES, 'ghul.compiler/1.0.0/padding')).size).toBe(files.padding.length)
    expect(damaged.programs[0].runtime).toBe('1.0.0')
  })

  it('is left alone when turned off', async (context) => {
    const cache = await during(context, startCache())
    await passing(workspaceWith(pinned), { inputs: { cache: false }, env: cache.env })
    expect(cache.requests).toEqual([])
  })
})
