import type { Environment } from '../../common/environment.js'
import { callsCompiler, type Case } from '../../suite/case.js'
import type { Configuration } from '../../suite/configuration.js'
import { type DotnetPlatform, onHost } from '../platform.js'
import { findServers } from '../servers/offer.js'
import type { SetUpContext } from '../set-up-context.js'
import type { CompilerTool, Supplied } from '../toolchain.js'
import type { Compiler } from './compiler.js'
import { precompile } from './precompile.js'
import { compilerTuning } from './tuning.js'

type Launches = Pick<CompilerTool, 'original' | 'tuned' | 'servers'>

interface Installed {
  compiler: Compiler
  dotnet: DotnetPlatform | undefined
  env: Environment
}

/** The ways to start a compiler for these cases. */
export async function launchesOf(
  context: SetUpContext,
  configuration: Configuration,
  { compiler: { dll, command, runtime }, dotnet, env }: Installed,
  cases: Case[]
): Promise<Supplied<Launches>> {
  const { host } = context.settings
  const serversOf = (start: string[]): ReturnType<typeof findServers> =>
    findServers(context, configuration, { command: start, env }, cases)
  if (!dll || !dotnet) {
    const original = { command: dotnet ? onHost(command, dotnet.host) : command, env: {} }
    const { value: servers, choices } = await serversOf(original.command)
    return { value: { original, servers }, choices }
  }
  const isDotnet = host.join(' ') === 'dotnet'
  const launcher = [
    ...onHost(host, dotnet.host),
    ...(isDotnet && runtime?.anyLaterMajor ? ['--roll-forward', 'Major'] : [])
  ]
  const original = { command: [...launcher, dll], env: {} }
  // Another host may be a profiler or a coverage tool, which needs the compiler as it is.
  if (!isDotnet) return { value: { original }, choices: [] }

  const { value: servers, choices } = await serversOf(original.command)
  const starts = servers?.builds ? cases.filter((test) => !callsCompiler(test)) : cases
  const precompiled = await precompile(context, { dll, ...dotnet }, starts.length)
  const tuned = { command: [...launcher, precompiled.dll ?? dll], env: compilerTuning(process.env) }
  return {
    value: { original, tuned, servers },
    choices: [...choices, { name: 'Precompiled', value: precompiled.dll ? 'yes' : 'no', reason: precompiled.reason }]
  }
}
