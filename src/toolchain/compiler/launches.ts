import { currentEnvironment } from '../../common/environment.js'
import { type DotnetPlatform, onHost } from '../platform.js'
import type { SetUpContext } from '../set-up-context.js'
import type { CompilerTool, Supplied } from '../toolchain.js'
import type { Compiler } from './compiler.js'
import { precompile } from './precompile.js'
import { compilerTuning } from './tuning.js'

type Launches = Pick<CompilerTool, 'untouched' | 'tuned'>

/** The ways to start a compiler for this many builds. */
export async function launchesOf(
  context: SetUpContext,
  compiler: Compiler,
  dotnet: DotnetPlatform | undefined,
  builds: number
): Promise<Supplied<Launches>> {
  const { settings } = context
  const { dll, command, runtime } = compiler
  if (!dll || !dotnet)
    return { value: { untouched: { command: dotnet ? onHost(command, dotnet.host) : command, env: {} } }, choices: [] }
  const isDotnet = settings.host.join(' ') === 'dotnet'
  const launcher = [
    ...onHost(settings.host, dotnet.host),
    ...(isDotnet && runtime?.anyLaterMajor ? ['--roll-forward', 'Major'] : [])
  ]
  const untouched = { command: [...launcher, dll], env: {} }
  // Another host may be a profiler or a coverage tool, which needs the compiler as it is.
  if (!isDotnet) return { value: { untouched }, choices: [] }
  const precompiled = await precompile(context, { dll, ...dotnet }, builds)
  return {
    value: {
      untouched,
      tuned: { command: [...launcher, precompiled.dll ?? dll], env: compilerTuning(currentEnvironment()) }
    },
    choices: [{ name: 'Precompiled', value: precompiled.dll ? 'yes' : 'no', reason: precompiled.reason }]
  }
}
