import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync
} from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const STAND_IN_VERSION = '0.0.0-stand-in'

export interface StandIn {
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
const CACHE = fileURLToPath(new URL('../../.cache', import.meta.url))

/** Builds the stand-in compiler, unless these same sources have been built before. */
export function buildStandIn(): StandIn {
  const folder = join(CACHE, 'stand-in', hashSources())
  if (!existsSync(folder)) buildInto(folder)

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

function hashSources(): string {
  const hash = createHash('sha256').update(STAND_IN_VERSION)
  const files = readdirSync(SOURCES, { recursive: true, encoding: 'utf8' }).filter((file) => /\.cs(proj)?$/.test(file))
  for (const file of files.sort()) hash.update(readFileSync(join(SOURCES, file)))
  return hash.digest('hex').slice(0, 16)
}

function buildInto(folder: string): void {
  mkdirSync(join(CACHE, 'stand-in'), { recursive: true })
  const scratch = mkdtempSync(`${folder}-`)
  const artifacts = join(scratch, 'artifacts')
  const result = join(scratch, 'result')
  try {
    runBuild('publish', artifacts, join(result, 'publish'))
    runBuild('pack', artifacts, join(result, 'feed'))
    renameSync(result, folder)
  } catch (error) {
    // Another process may have finished the same build first.
    if (!existsSync(folder)) throw error
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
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
