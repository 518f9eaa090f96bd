import { spawnSync } from 'node:child_process'
import { mkdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { CACHE, cachedBuild, filesBelow } from './cached-build.js'
import { writeFiles, type Files } from './scratch.js'

export const STAND_IN_VERSION = '0.0.0-stand-in'

interface StandIn {
  version: string
  /** A NuGet feed that holds only `nupkg`. */
  feed: string
  nupkg: string
  /** A publish folder: `ghul.dll`, the `ghul` apphost and their dependencies. */
  publish: string
  dll: string
  runtimeDll: string
  /** A NuGet feed that holds only `ghul.runtime`, whose targets drive the compiler. */
  runtimeFeed: string
}

const SOURCES = fileURLToPath(new URL('stand-in', import.meta.url))

/** Builds the stand-in compiler, unless these same sources have been built before. */
export function buildStandIn(): StandIn {
  const folder = cachedBuild('stand-in', [...filesBelow(SOURCES), fileURLToPath(import.meta.url)], buildInto)
  const feed = join(folder, 'feed')
  const publish = join(folder, 'publish')
  return {
    version: STAND_IN_VERSION,
    feed,
    nupkg: join(feed, `ghul.compiler.${STAND_IN_VERSION}.nupkg`),
    publish,
    dll: join(publish, 'ghul.dll'),
    runtimeDll: join(publish, 'ghul-runtime.dll'),
    runtimeFeed: join(folder, 'runtime-feed')
  }
}

/**
 * Pins the stand-in as a repository's `ghul.compiler`. The returned variables, laid over the usual environment,
 * keep the restored tool inside `stateFolder` and out of the user's NuGet cache.
 */
export function useStandInTool(repositoryFolder: string, stateFolder: string): Record<string, string> {
  writeFiles(repositoryFolder, { ...toolManifest('ghul.compiler'), ...nugetConfig(buildStandIn().feed) })
  return privateDotnetHome(stateFolder)
}

const COMMANDS = { 'ghul.compiler': 'ghul-compiler', 'ghul.cli': 'ghul' }

/** A manifest that pins these tools at the stand-ins' version. */
export function toolManifest(...ids: (keyof typeof COMMANDS)[]): Files {
  const tools = Object.fromEntries(ids.map((id) => [id, { version: STAND_IN_VERSION, commands: [COMMANDS[id]] }]))
  return { '.config/dotnet-tools.json': `${JSON.stringify({ version: 1, isRoot: true, tools }, null, 2)}\n` }
}

/** A NuGet.config whose only sources are these folders. */
export function nugetConfig(...feeds: string[]): Files {
  const sources = feeds.map((feed, index) => `<add key="feed-${index}" value="${escapeXml(feed)}" />`)
  return {
    'NuGet.config': `<configuration><packageSources><clear />${sources.join('')}</packageSources></configuration>`
  }
}

/** Variables that keep restored packages and tools inside this folder. */
export function privateDotnetHome(stateFolder: string): Record<string, string> {
  const home = join(stateFolder, 'dotnet-home')
  mkdirSync(home, { recursive: true })
  return {
    NUGET_PACKAGES: join(stateFolder, 'nuget-packages'),
    DOTNET_CLI_HOME: home,
    // A new home counts as a first run, which would print a banner, make a certificate and edit PATH.
    DOTNET_NOLOGO: 'true',
    DOTNET_GENERATE_ASPNET_CERTIFICATE: 'false',
    DOTNET_ADD_GLOBAL_TOOLS_TO_PATH: 'false',
    DOTNET_CLI_TELEMETRY_OPTOUT: 'true',
    DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE: 'true'
  }
}

export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
}

function buildInto(folder: string): void {
  const artifacts = join(folder, 'artifacts')
  runDotnet('publish', join(SOURCES, 'compiler'), artifacts, join(folder, 'publish'))
  runDotnet('pack', join(SOURCES, 'compiler'), artifacts, join(folder, 'feed'), '--no-build')
  runDotnet('pack', join(SOURCES, 'runtime'), artifacts, join(folder, 'runtime-feed'), '--no-build')
  rmSync(artifacts, { recursive: true, maxRetries: 3 })
}

export function runDotnet(
  command: 'publish' | 'pack',
  project: string,
  artifacts: string,
  output: string,
  ...more: string[]
): void {
  const { status, error, stdout, stderr } = spawnSync(
    'dotnet',
    [
      command,
      '--artifacts-path',
      artifacts,
      '--output',
      output,
      '--disable-build-servers',
      `-p:Version=${STAND_IN_VERSION}`,
      ...more
    ],
    { cwd: project, env: { ...process.env, NUGET_PACKAGES: join(CACHE, 'nuget') }, encoding: 'utf8' }
  )
  if (status !== 0) throw new Error(`dotnet ${command} failed for the stand-in: ${error?.message ?? stdout + stderr}`)
}
