import os from 'node:os'
import path from 'node:path'
import type { Environment } from '../../common/environment.js'
import { withTempFolder } from '../../common/files.js'
import { runProcess } from '../../common/process.js'
import { callsCompiler, type Case } from '../../suite/case.js'
import { findNode } from '../node.js'
import { withDotnet } from '../sdk/dotnet.js'
import { whyNoneIsServed } from '../servers/cold-reasons.js'
import type { SetUp } from '../set-up-context.js'
import type { CompilerCommand, CompilerTool } from '../toolchain.js'
import { namesCompiler } from './choice.js'
import type { InstalledCompiler } from './install.js'
import { precompile } from './precompile.js'

const HELP_TIMEOUT_SECONDS = 20

/** Works out the ways to start an installed compiler: unchanged, tuned, and as a server. */
export async function prepareCompiler(
  setUp: SetUp,
  { compiler, dotnet, env }: InstalledCompiler,
  cases: Case[]
): Promise<CompilerTool | undefined> {
  if (!compiler) return undefined
  const { dll, script, runtime, manifest } = compiler
  const common = { manifest, overrulesProjects: namesCompiler(setUp) && setUp.configuration.build === 'direct' }

  if (!dll || !dotnet) {
    const words = script === undefined ? compiler.command : [await findNode(setUp), script]
    const command = dotnet ? withDotnet(words, dotnet.host) : words
    return { ...common, original: { command, env: {} }, servers: await findServers(setUp, { command, env }, cases) }
  }

  const host = withDotnet(setUp.settings.host, dotnet.host)
  // Another host may be a profiler or a coverage tool, which needs the unchanged compiler.
  if (setUp.settings.host.join(' ') !== 'dotnet') return { ...common, original: { command: [...host, dll], env: {} } }

  if (runtime?.anyLaterMajor) host.push('--roll-forward', 'Major')
  const command = [...host, dll]
  const servers = await findServers(setUp, { command, env }, cases)
  const unserved = servers?.builds ? cases.filter((test) => !callsCompiler(test)) : cases
  const precompiled = await precompile(setUp, { dll, ...dotnet }, unserved.length)
  setUp.record('Precompiled', precompiled.dll ? 'yes' : 'no', precompiled.reason)
  const tuned = { command: [...host, precompiled.dll ?? dll], env: compilerTuning(process.env) }
  return { ...common, original: { command, env: {} }, tuned, servers }
}

/** The kinds of server that the compiler has and these cases can use. */
async function findServers(
  { settings, configuration, signal, isRepeated, record }: SetUp,
  compiler: CompilerCommand,
  cases: Case[]
): Promise<CompilerTool['servers']> {
  const builds = cases.filter(callsCompiler)
  // A single build is quicker without a server, unless more runs will follow.
  if (builds.length < (isRepeated ? 1 : 2)) return undefined
  if (settings.noServers !== undefined) {
    record('Compiler server', 'no', `turned off by ${settings.noServers}`)
    return undefined
  }

  const asksForForks = typeof configuration.compiler === 'object' && configuration.compiler.fork_server === true
  const forks = asksForForks && builds.some(({ target }) => target !== 'dotnet')
  const needsBuildServer = !forks || builds.some(({ target }) => target === 'dotnet')
  const isListed = needsBuildServer && (await listsBuildServer(compiler, signal))
  const servers = forks || isListed ? { forks, builds: isListed } : undefined
  const whyUnused = servers && whyNoneIsServed(builds, servers)
  if (whyUnused) record('Compiler server', 'no', whyUnused)
  else if (forks) record('Compiler server', 'yes', `--fork-server, as ${configuration.source} asks`)
  else if (isListed) record('Compiler server', 'yes', "the compiler's --help lists --build-server")
  else record('Compiler server', 'no', "the compiler's --help lists no --build-server")
  return servers
}

/** Runs --help in an empty folder, as servers are run, so a command that works only in a test's folder gets no server. */
function listsBuildServer({ command, env }: CompilerCommand, signal: AbortSignal): Promise<boolean> {
  return withTempFolder(path.join(os.tmpdir(), 'ghul-server-'), async (cwd) => {
    const options = { cwd, env, signal, timeoutSeconds: HELP_TIMEOUT_SECONDS }
    const { stdout, stderr } = await runProcess([...command, '--help'], options)
    return /(^|\s)--build-server(?![\w-])/.test(`${stdout.toString()}\n${stderr.toString()}`)
  })
}

/** .NET settings that suit many short-lived processes running in parallel. */
const SHORT_LIVED = {
  DOTNET_gcServer: '0',
  DOTNET_gcConcurrent: '0',
  DOTNET_TieredPGO: '0',
  DOTNET_EnableWriteXorExecute: '0',
  // Hexadecimal. At the usual 30 calls, a server spends longer optimising its methods than running them.
  DOTNET_TC_CallCountThreshold: '1000'
}

/** Those settings, except any that the user has set with the prefix DOTNET_ or COMPlus_. */
export function compilerTuning(env: Environment): Environment {
  const taken = new Set(Object.keys(env).map((name) => name.toLowerCase().replace(/^complus_/, 'dotnet_')))
  return Object.fromEntries(Object.entries(SHORT_LIVED).filter(([name]) => !taken.has(name.toLowerCase())))
}
