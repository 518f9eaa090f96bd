import path from 'node:path'
import { which } from '@actions/io'
import semver from 'semver'
import { isWindows } from '../../common/child-process.js'
import { unique } from '../../common/collections.js'
import { type Environment, plainOutputEnvironment } from '../../common/environment.js'
import { messageOf, SetupError } from '../../common/errors.js'
import { isFile, listFolder } from '../../common/files.js'
import { runSetupCommand, type SetUpContext, toolCache } from '../set-up-context.js'
import {
  globalJsonConstraint,
  meetingAll,
  runsOn,
  type RuntimeConstraint,
  type SdkConstraint,
  versionConstraint
} from './version.js'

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

/** The SDK, and the installation that runs the compiler and the programs. They are usually the same. */
export interface SdkAndHost {
  sdk: Sdk
  host: Dotnet
  /** The version of the host's runtime. */
  hostVersion: string
}

/** The command, with a leading `dotnet` replaced by this installation's executable. */
export function withDotnet(command: string[], { executable }: Dotnet): string[] {
  return command.map((word, index) => (index === 0 && word === 'dotnet' ? executable : word))
}

/** Finds or installs an SDK that satisfies global.json and `dotnet-version`, or with neither, the compiler's runtime. */
export async function ensureSdk(context: SetUpContext, runtime: RuntimeConstraint | undefined): Promise<Sdk> {
  const { workingDirectory, dotnetVersion } = context.settings
  const pinned = globalJsonConstraint(workingDirectory)
  const constraints = [pinned, dotnetVersion && versionConstraint(dotnetVersion)].filter(
    (constraint) => constraint !== undefined
  )
  const dotnet = await ensureDotnet(context, constraints, constraints.length === 0 ? runtime : undefined)
  const [version = ''] = meetingAll(constraints, dotnet.sdks)
  // `dotnet` picks by global.json, else the newest SDK. To get any other, its dotnet.dll is named.
  const [picked] = pinned?.rank(dotnet.sdks) ?? dotnet.sdks
  const command = [
    dotnet.executable,
    ...(version === picked ? [] : [path.join(dotnet.root, 'sdk', version, 'dotnet.dll')])
  ]
  const satisfied = constraints.map((constraint) => constraint.description).join(' and ')
  return { ...dotnet, version, command, reason: dotnet.origin + (satisfied && `; satisfies ${satisfied}`) }
}

/** An installation that can run the compiler: the SDK's own, unless that lacks the runtime. */
export async function ensureRuntime(
  context: SetUpContext,
  sdk: Dotnet,
  runtime: RuntimeConstraint | undefined
): Promise<Dotnet> {
  return satisfies(sdk, [], runtime) ? sdk : ensureDotnet(context, [], runtime)
}

function satisfies(dotnet: Dotnet, constraints: SdkConstraint[], runtime: RuntimeConstraint | undefined): boolean {
  return (
    meetingAll(constraints, dotnet.sdks).length > 0 &&
    (!runtime || dotnet.runtimes.some((each) => runsOn(runtime, each)))
  )
}

async function ensureDotnet(
  context: SetUpContext,
  constraints: SdkConstraint[],
  runtime: RuntimeConstraint | undefined
): Promise<Dotnet> {
  const tried: string[] = []
  for (const [executable, origin] of await candidates()) {
    const dotnet = await probe(context, executable, origin)
    if (dotnet && satisfies(dotnet, constraints, runtime)) return dotnet
    tried.push(
      `${executable} (${dotnet ? `SDKs ${dotnet.sdks.join(', ')}; runtimes ${dotnet.runtimes.join(', ')}` : 'no SDK'})`
    )
  }
  try {
    const { installSdk } = await import('./download.js')
    const executable = path.join(await installSdk(context, constraints, runtime), `dotnet${EXE}`)
    const dotnet = await probe(
      context,
      executable,
      'installed into the tool cache, since none on this machine would do'
    )
    if (dotnet && satisfies(dotnet, constraints, runtime)) return dotnet
    throw new Error(`${executable} does not run here, or is not the version that the feed lists`)
  } catch (error) {
    const wanted = [
      ...constraints.map((constraint) => constraint.description),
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

/** Lists SDKs and runtimes by running the executable, which may be a shim outside the installation. */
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

/** The runtime that .NET picks for a constraint: the newest patch of the lowest version that will do. */
export function runtimeFor(dotnet: Dotnet, constraint: RuntimeConstraint | undefined): string {
  const lowest = constraint && dotnet.runtimes.findLast((version) => runsOn(constraint, version))
  return dotnet.runtimes.find((version) => !lowest || semver.major(version) === semver.major(lowest)) ?? ''
}
