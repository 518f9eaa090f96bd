import path from 'node:path'
import { which } from '@actions/io'
import semver from 'semver'
import { isWindows } from '../../common/child-process.js'
import { type Environment, plainOutputEnvironment, variable } from '../../common/environment.js'
import { messageOf, SetupError } from '../../common/errors.js'
import { isFile, listFolder } from '../../common/files.js'
import { runSetupCommand, type SetUpContext, toolCache } from '../set-up-context.js'
import {
  globalJsonConstraint,
  meetingAll,
  newestFirst,
  runsOn,
  type RuntimeConstraint,
  versionConstraint,
  type WantedDotnet
} from './version.js'

export const EXE = isWindows ? '.exe' : ''
const DOTNET = `dotnet${EXE}`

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
  const constraints = [pinned, dotnetVersion && versionConstraint(dotnetVersion)].filter((each) => each !== undefined)
  const dotnet = await ensureDotnet(context, constraints.length > 0 ? { constraints } : { constraints, runtime })
  const [version = ''] = meetingAll(constraints, dotnet.sdks)
  // `dotnet` picks by global.json, else the newest SDK. To get any other, its dotnet.dll is named.
  const [picked] = pinned?.rank(dotnet.sdks) ?? dotnet.sdks
  const command = [dotnet.executable]
  if (version !== picked) command.push(path.join(dotnet.root, 'sdk', version, 'dotnet.dll'))
  const satisfied = constraints.map((constraint) => constraint.description).join(' and ')
  return { ...dotnet, version, command, reason: dotnet.origin + (satisfied && `; satisfies ${satisfied}`) }
}

/** Adds an installation that can run the compiler: the SDK's own, unless that lacks the runtime. */
export async function ensureHost(context: SetUpContext, sdk: Sdk, runtime?: RuntimeConstraint): Promise<SdkAndHost> {
  const wanted = { constraints: [], runtime }
  const host = satisfies(sdk, wanted) ? sdk : await ensureDotnet(context, wanted)
  return { sdk, host, hostVersion: runtimeFor(host, runtime) }
}

function satisfies({ sdks, runtimes }: Dotnet, { constraints, runtime }: WantedDotnet): boolean {
  return meetingAll(constraints, sdks).length > 0 && (!runtime || runtimes.some((each) => runsOn(runtime, each)))
}

async function ensureDotnet(context: SetUpContext, wanted: WantedDotnet): Promise<Dotnet> {
  const tried: string[] = []
  for (const { executable, origin } of await candidates()) {
    const dotnet = await probe(context, executable, origin)
    if (dotnet && satisfies(dotnet, wanted)) return dotnet
    const contents = dotnet ? `SDKs ${dotnet.sdks.join(', ')}; runtimes ${dotnet.runtimes.join(', ')}` : 'no SDK'
    tried.push(`${executable} (${contents})`)
  }
  try {
    const { installSdk } = await import('./download.js')
    const executable = path.join(await installSdk(context, wanted), DOTNET)
    const origin = 'installed into the tool cache, since none on this machine would do'
    const dotnet = await probe(context, executable, origin)
    if (dotnet && satisfies(dotnet, wanted)) return dotnet
    throw new Error(`${executable} does not run here, or is not the version that the feed lists`)
  } catch (error) {
    const purposes = wanted.constraints.map(({ description }) => description)
    if (wanted.runtime) purposes.push(`the compiler (.NET ${wanted.runtime.version})`)
    throw new SetupError(
      [
        `No .NET SDK could be set up${purposes.length > 0 ? ` for ${purposes.join(' and ')}` : ''}.`,
        `Installed: ${tried.join('; ') || 'none on the PATH, under DOTNET_ROOT or in the tool cache'}.`,
        `Download: ${messageOf(error)}.`,
        'Install a suitable SDK first, correct the version asked for, or point dotnet-feed at a mirror that has it.'
      ].join('\n')
    )
  }
}

async function candidates(): Promise<Pick<Dotnet, 'executable' | 'origin'>[]> {
  const root = variable('DOTNET_ROOT')
  const cached = newestFirst(listFolder(toolCache('dotnet')))
    .map((version) => toolCache('dotnet', version, process.arch))
    .filter((folder) => isFile(`${folder}.complete`))
  return [
    { executable: await which('dotnet'), origin: 'found on the PATH' },
    { executable: root ? path.join(root, DOTNET) : '', origin: 'found under DOTNET_ROOT' },
    ...cached.map((folder) => ({ executable: path.join(folder, DOTNET), origin: 'found in the tool cache' }))
  ].filter(({ executable }) => isFile(executable))
}

/** Lists SDKs and runtimes by running the executable, which may be a shim outside the installation. */
async function probe(context: SetUpContext, executable: string, origin: string): Promise<Dotnet | undefined> {
  const list = (flag: string): Promise<string> => runSetupCommand(context, [executable, flag]).catch(() => '')
  const [sdkRows, runtimeRows] = await Promise.all([list('--list-sdks'), list('--list-runtimes')])
  const sdkFolder = /^\S+ \[(.+)\]/m.exec(sdkRows)?.[1]
  if (sdkFolder === undefined) return undefined
  const sdks = newestFirst(sdkRows.match(/^\S+(?= \[)/gm) ?? [])
  const runtimes = newestFirst(runtimeRows.match(/(?<=^Microsoft\.NETCore\.App )\S+/gm) ?? [])
  return { executable, root: path.dirname(sdkFolder), origin, sdks, runtimes }
}

/** An environment in which `dotnet`, and native launchers of .NET programs, find these installations. */
export function dotnetEnvironment(sdk: Dotnet, host: Dotnet = sdk): Environment {
  const env = { ...process.env, ...plainOutputEnvironment() }
  const pathName = Object.keys(env).find((name) => (isWindows ? name.toUpperCase() : name) === 'PATH') ?? 'PATH'
  const folders = (env[pathName] ?? '').split(path.delimiter)
  const folder = path.dirname(sdk.executable)
  const isFirst = folders.find((each) => isFile(path.join(each, DOTNET))) === folder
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
