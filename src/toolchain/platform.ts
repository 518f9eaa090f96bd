import pLimit from 'p-limit'
import { messageOf } from '../common/errors.js'
import type { ToolInfo } from '../model/report.js'
import type { CompilerChoice } from './compiler/choice.js'
import type { Compiler } from './compiler/compiler.js'
import { localCompiler, packagedCompiler } from './compiler/obtain.js'
import { type Dotnet, ensureRuntime, ensureSdk, runtimeFor, type Sdk } from './sdk/dotnet.js'
import type { SetUpContext } from './set-up-context.js'
import type { Supplied } from './toolchain.js'

/** The SDK, and the installation that runs the compiler and the programs. */
export interface DotnetPlatform {
  sdk: Sdk
  host: Dotnet
  /** Of the host's runtime. */
  hostVersion: string
}

/** A compiler and the .NET that suits it. Each depends on the other, so they are settled together. */
export interface Platform {
  /** Missing when projects bring their own. */
  compiler?: Compiler
  /** Missing when neither the compiler nor any case needs it. */
  dotnet?: DotnetPlatform
}

/** What the cases that share a compiler ask of it. */
export interface Demand {
  /** Missing when ghul-cli brings the compiler. */
  choice?: CompilerChoice
  /** Whether it is only offered to projects, which can do without it. */
  isOffered: boolean
  needsDotnet: boolean
}

// Two compilers may need the same SDK, which the first then downloads for both.
const oneAtATime = pLimit(1)

export function setUpPlatform(
  context: SetUpContext,
  { choice, isOffered, needsDotnet }: Demand
): Promise<Supplied<Platform>> {
  return oneAtATime(async () => {
    const local = choice && (await localCompiler(choice, context.settings.root))
    const described = (compiler?: Compiler): ToolInfo[] =>
      choice ? [describeCompiler(choice, compiler, isOffered)] : []
    if (!needsDotnet && choice?.from !== 'package' && !runsOnDotnet(local))
      return { value: { compiler: local }, choices: described(local) }

    const sdk = await ensureSdk(context, local?.runtime)
    const compiler = local ?? (choice && (await downloadedCompiler(context, sdk, choice, isOffered)))
    const host = await ensureRuntime(context, sdk, compiler?.runtime)
    const hostVersion = runtimeFor(host, compiler?.runtime)
    return {
      value: { compiler, dotnet: { sdk, host, hostVersion } },
      choices: [
        ...described(compiler),
        { name: '.NET SDK', value: sdk.version, reason: sdk.reason },
        ...(host === sdk
          ? []
          : [{ name: '.NET runtime', value: hostVersion, reason: `needed by the compiler; ${host.origin}` }])
      ]
    }
  })
}

export function runsOnDotnet(compiler: Compiler | undefined): boolean {
  return (compiler?.dll ?? compiler?.runtime) !== undefined || compiler?.command[0] === 'dotnet'
}

export function onHost(command: string[], host: Dotnet): string[] {
  return command.map((word, index) => (index === 0 && word === 'dotnet' ? host.executable : word))
}

function describeCompiler(choice: CompilerChoice, compiler: Compiler | undefined, isOffered: boolean): ToolInfo {
  if (compiler) {
    const reason = choice.reason + (isOffered ? '; offered to projects as GhulCompiler' : '')
    return { name: 'Compiler', value: compiler.name, reason }
  }
  const reason = choice.from === 'projects' ? choice.reason : 'no release could be fetched'
  return { name: 'Compiler', value: "each project's own", reason }
}

async function downloadedCompiler(
  context: SetUpContext,
  sdk: Sdk,
  choice: CompilerChoice,
  isOffered: boolean
): Promise<Compiler | undefined> {
  if (choice.from !== 'package') return undefined
  try {
    return await packagedCompiler(context, sdk, choice)
  } catch (error) {
    // Nobody asked for this compiler, and projects may bring their own.
    if (!isOffered || choice.tool || context.settings.compilerVersion) throw error
    context.log.warn(`Each project must name its own compiler. ${messageOf(error)}`)
    return undefined
  }
}
