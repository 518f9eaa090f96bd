import os from 'node:os'
import path from 'node:path'
import { withTempFolder } from '../../common/files.js'
import { runProcess } from '../../common/process.js'
import { callsCompiler, type Case } from '../../suite/case.js'
import type { Configuration } from '../../suite/configuration.js'
import type { SetUpContext } from '../set-up-context.js'
import type { CompilerCommand, ServerSupport, Supplied } from '../toolchain.js'

const HELP_TIMEOUT_SECONDS = 20

/** The servers that a compiler has, and that these cases may use. */
export async function findServers(
  context: SetUpContext,
  configuration: Configuration,
  compiler: CompilerCommand,
  cases: Case[]
): Promise<Supplied<ServerSupport | undefined>> {
  const builds = cases.filter(callsCompiler)
  // One build is over sooner without a server, unless more runs are to come.
  if (builds.length < (context.isRepeated ? 1 : 2)) return { value: undefined, choices: [] }
  const said = (value: ServerSupport | undefined, reason: string): Supplied<ServerSupport | undefined> => ({
    value,
    choices: [{ name: 'Compiler server', value: value ? 'yes' : 'no', reason }]
  })
  const { noServers } = context.settings
  if (noServers !== undefined) return said(undefined, `turned off by ${noServers}`)

  const asksForForks = typeof configuration.compiler === 'object' && configuration.compiler.fork_server === true
  const forks = asksForForks && builds.some(({ target }) => target !== 'dotnet')
  const needsBuildServer = !forks || builds.some(({ target }) => target === 'dotnet')
  const isListed = needsBuildServer && (await listsBuildServer(compiler, context.signal))
  if (forks) return said({ forks, builds: isListed }, `--fork-server, as ${configuration.source} asks`)
  return isListed
    ? said({ forks, builds: true }, "the compiler's --help lists --build-server")
    : said(undefined, "the compiler's --help lists no --build-server")
}

/** Asked in an empty folder, as a server is started in one: a command that needs the test's folder cannot serve. */
function listsBuildServer({ command, env }: CompilerCommand, signal: AbortSignal): Promise<boolean> {
  return withTempFolder(path.join(os.tmpdir(), 'ghul-server-'), async (cwd) => {
    const options = { cwd, env, signal, timeoutSeconds: HELP_TIMEOUT_SECONDS }
    const { stdout, stderr } = await runProcess([...command, '--help'], options)
    return /(^|\s)--build-server(?![\w-])/.test(`${stdout.toString()}\n${stderr.toString()}`)
  })
}
