import { spawnSync } from 'node:child_process'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { CACHE, cachedBuild, filesBelow } from './cached-build.js'

const STAND_IN_VERSION = '0.0.0-stand-in'

interface StandIn {
  version: string
  /** A NuGet feed that holds only `nupkg`. */
  feed: string
  nupkg: string
  /** A publish folder: `ghul.dll`, the `ghul` apphost and their dependencies. */
  publish: string
  dll: string
  runtimeDll: string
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
    runtimeDll: join(publish, 'ghul-runtime.dll')
  }
}

/**
 * Pins the stand-in as a repository's `ghul.compiler`. The returned variables, laid over the usual environment,
 * keep the restored tool inside `stateFolder` and out of the user's NuGet cache.
 */
export function useStandInTool(repositoryFolder: string, stateFolder: string): Record<string, string> {
  const manifest = {
    version: 1,
    isRoot: true,
    tools: { 'ghul.compiler': { version: STAND_IN_VERSION, commands: ['ghul-compiler'] } }
  }
  mkdirSync(join(repositoryFolder, '.config'), { recursive: true })
  writeFileSync(join(repositoryFolder, '.config', 'dotnet-tools.json'), `${JSON.stringify(manifest, null, 2)}\n`)
  writeFileSync(
    join(repositoryFolder, 'NuGet.config'),
    `<configuration>
  <packageSources>
    <clear />
    <add key="stand-in" value="${escapeXml(buildStandIn().feed)}" />
  </packageSources>
</configuration>
`
  )
  return privateDotnetHome(stateFolder)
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
  runBuild('publish', artifacts, join(folder, 'publish'))
  runBuild('pack', artifacts, join(folder, 'feed'))
  rmSync(artifacts, { recursive: true, maxRetries: 3 })
}

function runBuild(command: 'publish' | 'pack', artifacts: string, output: string): void {
  const { status, error, stdout, stderr } = spawnSync(
    'dotnet',
    [
      command,
      '--artifacts-path',
      artifacts,
      '--output',
      output,
      '--disable-build-servers',
      `-p:Version=${STAND_IN_VERSION}`
    ],
    { cwd: join(SOURCES, 'compiler'), env: { ...process.env, NUGET_PACKAGES: join(CACHE, 'nuget') }, encoding: 'utf8' }
  )
  if (status !== 0) throw new Error(`dotnet ${command} failed for the stand-in: ${error?.message ?? stdout + stderr}`)
}
