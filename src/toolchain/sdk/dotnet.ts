import path from 'node:path'
import { which } from '@actions/io'
import semver from 'semver'
import { isWindows } from '../../common/child-process.js'
import { unique } from '../../common/collections.js'
import { type Environment, plainOutputEnvironment } from '../../common/environment.js'
import { messageOf, SetupError } from '../../common/errors.js'
import { isFile, listFolder } from '../../common/files.js'
import { runSetupCommand, type SetUpContext, toolCache } from '../set-up-context.js'
import { globalJsonDemand, meetingAll, runsOn, type RuntimeDemand, type SdkDemand, versionDemand } from './version.js'

export const EXE = isWindows ? '.exe' : ''

/** One installation of .NET. */
export interface Dotnet {
  executable: string
  root: string
  sdks: string[]
  /** Versions of Microsoft.NETCore.App, newest first. */
  runtimes: string[]
  origin: string
}

export interface Sdk extends Dotnet {
  version: string
  /** Starts this SDK in the working directory, whichever others are installed beside it. */
  command: string[]
  reason: string
}

/** The installation whose SDK satisfies global.json and `dotnet-version`, by preference one that can run the compiler too. */
export async function ensureSdk(context: SetUpContext, runtime: RuntimeDemand | undefined): Promise<Sdk> {
  const { workingDirectory, dotnetVersion } = context.settings
  const pinned = globalJsonDemand(workingDirectory)
  const demands = [pinned, dotnetVersion && versionDemand(dotnetVersion)].filter((demand) => demand !== undefined)
  const dotnet = await ensureDotnet(context, demands, demands.length === 0 ? runtime : undefined)
  const [version = ''] = meetingAll(demands, dotnet.sdks)
  // `dotnet` knows nothing of dotnet-version, and would pick by global.json alone, or else the newest.
  const [picked] = pinned?.rank(dotnet.sdks) ?? dotnet.sdks
  const command = [
    dotnet.executable,
    ...(version === picked ? [] : [path.join(dotnet.root, 'sdk', version, 'dotnet.dll')])
  ]
  const satisfied = demands.map((demand) => demand.description).join(' and ')
  return { ...dotnet, version, command, reason: dotnet.origin + (satisfied && `; satisfies ${satisfied}`) }
}

/** An installation that can run the compiler: the SDK's own, unless that lacks the runtime. */
export async function ensureRuntime(
  context: SetUpContext,
  sdk: Dotnet,
  runtime: RuntimeDemand | undefined
): Promise<Dotnet> {
  return satisfies(sdk, [], runtime) ? sdk : ensureDotnet(context, [], runtime)
}

function satisfies(dotnet: Dotnet, demands: SdkDemand[], runtime: RuntimeDemand | undefined): boolean {
  return (
    meetingAll(demands, dotnet.sdks).length > 0 && (!runtime || dotnet.runtimes.some((each) => runsOn(runtime, each)))
  )
}

async function ensureDotnet(
  context: SetUpContext,
  demands: SdkDemand[],
  runtime: RuntimeDemand | undefined
): Promise<Dotnet> {
  const tried: string[] = []
  for (const [executable, origin] of await candidates()) {
    const dotnet = await probe(context, executable, origin)
    if (dotnet && satisfies(dotnet, demands, runtime)) return dotnet
    tried.push(
      `${executable} (${dotnet ? `SDKs ${dotnet.sdks.join(', ')}; runtimes ${dotnet.runtimes.join(', ')}` : 'no SDK'})`
    )
  }
  try {
    const { installSdk } = await import('./download.js')
    const executable = path.join(await installSdk(context, demands, runtime), `dotnet${EXE}`)
    const dotnet = await probe(
      context,
      executable,
      'installed into the tool cache, since none on this machine would do'
    )
    if (dotnet && satisfies(dotnet, demands, runtime)) return dotnet
    throw new Error(`${executable} does not run here, or is not the version that the feed lists`)
  } catch (error) {
    const wanted = [
      ...demands.map((demand) => demand.description),
      ...(runtime ? [`the compiler (.NET ${runtime.version})`] : [])
    ]
    throw new SetupError(
      [
        `No .NET SDK could be set up${wanted.length > 0 ? ` for ${wanted.join(' and ')}` : ''}.`,
        `Installed: ${tried.join('; ') || 'none on the PATH, under DOTNET_ROOT or in the tool cache'}.`,
        `Download: ${messageOf(error)}.`,
        'Install a suitable SDK first, correct the version asked for, or point dotnet-feed at a mirror that has it.'
      ].join('\n')
    )
  }
}

async function candidates(): Promise<[string, string][]> {
  const cached = semver.rsort(
    listFolder(toolCache('dotnet')).filter(
      (version) => isFile(toolCache('dotnet', version, `${process.arch}.complete`)) && semver.valid(version)
    )
  )
  const { DOTNET_ROOT } = process.env
  const all: [string, string][] = [
    [await which('dotnet'), 'found on the PATH'],
    [DOTNET_ROOT ? path.join(DOTNET_ROOT, `dotnet${EXE}`) : '', 'found under DOTNET_ROOT'],
    ...cached.map((version): [string, string] => [
      toolCache('dotnet', version, process.arch, `dotnet${EXE}`),
      'found in the tool cache'
    ])
  ]
  return all.filter(([executable]) => isFile(executable))
}

/** Asks the executable, since what is on the PATH may be a shim far from the installation. */
async function probe(context: SetUpContext, executable: string, origin: string): Promise<Dotnet | undefined> {
  const list = (flag: string): Promise<string> => runSetupCommand(context, [executable, flag], {}).catch(() => '')
  const [sdks, runtimes] = await Promise.all([list('--list-sdks'), list('--list-runtimes')])
  const versions = (text: string, row: RegExp): string[] =>
    semver.rsort(unique([...text.matchAll(row)].flatMap(([, version]) => semver.valid(version) ?? [])))
  const sdkFolder = /^\S+ \[(.+)\]/m.exec(sdks)?.[1]
  if (sdkFolder === undefined) return undefined
  const root = path.dirname(sdkFolder)
  return {
    executable,
    root,
    origin,
    sdks: versions(sdks, /^(\S+) \[/gm),
    runtimes: versions(runtimes, /^Microsoft\.NETCore\.App (\S+)/gm)
  }
}

/** An environment in which `dotnet`, and native launchers of .NET programs, find these installations. */
export function dotnetEnvironment(sdk: Dotnet, host: Dotnet = sdk): Environment {
  const env = { ...process.env, ...plainOutputEnvironment() }
  const pathName = Object.keys(env).find((name) => (isWindows ? name.toUpperCase() : name) === 'PATH') ?? 'PATH'
  const folders = (env[pathName] ?? '').split(path.delimiter)
  const folder = path.dirname(sdk.executable)
  const isFirst = folders.find((each) => isFile(path.join(each, `dotnet${EXE}`))) === folder
  return {
    DOTNET_NOLOGO: '1',
    DOTNET_CLI_TELEMETRY_OPTOUT: '1',
    DOTNET_GENERATE_ASPNET_CERTIFICATE: 'false',
    ...env,
    DOTNET_ROOT: host.root,
    [pathName]: (isFirst ? folders : [folder, ...folders]).join(path.delimiter)
  }
}

/** The runtime that .NET picks for a demand: the newest patch of the lowest version that will do. */
export function runtimeFor(dotnet: Dotnet, demand: RuntimeDemand | undefined): string {
  const lowest = demand && dotnet.runtimes.findLast((version) => runsOn(demand, version))
  return dotnet.runtimes.find((version) => !lowest || semver.major(version) === semver.major(lowest)) ?? ''
}
