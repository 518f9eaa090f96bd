import { which } from '@actions/io'
import { type Environment, plainOutputEnvironment } from '../../common/environment.js'
import { messageOf, SetupError } from '../../common/errors.js'
import { isFile, isFolder } from '../../common/files.js'
import { realPath } from '../../common/paths.js'
import type { LocalTool } from '../../suite/tool-manifest.js'
import { identityOfCommand, identityOfProgram } from '../identity.js'
import { dotnetEnvironment, ensureHost, ensureSdk, type Sdk, type SdkAndHost } from '../sdk/dotnet.js'
import { ensurePackage, latestVersion } from '../sdk/packages.js'
import { type SetUp, shownPath } from '../set-up-context.js'
import type { Requirements } from '../toolchain.js'
import { COMPILER_ARCHIVE, compilerInArchive } from './archive.js'
import { COMPILER_PACKAGE, type CompilerSource } from './choice.js'
import {
  type Compiler,
  COMPILER_FILES,
  compilerFromFile,
  compilerInFolder,
  compilerInPackage,
  runsOnDotnet
} from './compiler.js'
import { warnIfStale } from './stale.js'

/** A compiler and the .NET that runs it. */
export interface InstalledCompiler {
  /** Missing when projects or ghul-cli bring their own. */
  compiler?: Compiler
  /** Missing when neither the compiler nor any case needs .NET. */
  dotnet?: SdkAndHost
  /** The environment of compilers and programs. */
  env: Environment
}

/** Installs a compiler and .NET together: a package needs an SDK to fetch it, and a compiler decides which runtime is needed. */
export async function installCompiler(
  setUp: SetUp,
  source: CompilerSource | undefined,
  needs: Requirements[]
): Promise<InstalledCompiler> {
  const isOptional = needs.every((each) => each.compiler === 'optional')
  let compiler = source && (await localCompiler(setUp, source))
  let dotnet: SdkAndHost | undefined

  if (needs.some((each) => each.dotnet) || source?.from === 'package' || runsOnDotnet(compiler)) {
    const sdk = await ensureSdk(setUp, compiler?.runtime)
    setUp.record('.NET SDK', sdk.version, sdk.reason)
    if (source?.from === 'package') {
      compiler = await packagedCompiler(setUp, sdk, source.version, source.tool).catch((error: unknown) => {
        // If the user did not ask for this compiler, MSBuild projects can still use their own.
        if (!isOptional || source.tool || setUp.settings.compilerVersion) throw error
        setUp.log.warn(`Each project must name its own compiler. ${messageOf(error)}`)
        return undefined
      })
    }
    dotnet = await ensureHost(setUp, sdk, compiler?.runtime)
    const { host, hostVersion } = dotnet
    if (host !== sdk) setUp.record('.NET runtime', hostVersion, `needed by the compiler; ${host.origin}`)
  }

  if (source && compiler) {
    const reason = source.reason + (isOptional ? '; offered to projects as GhulCompiler' : '')
    setUp.record('Compiler', compiler.name, reason, await identityOf(compiler, source))
  } else if (source) {
    const reason = source.from === 'projects' ? source.reason : 'no release could be fetched'
    setUp.record('Compiler', "each project's own", reason)
  }
  return { compiler, dotnet, env: dotnet ? dotnetEnvironment(dotnet.sdk, dotnet.host) : plainOutputEnvironment() }
}

async function identityOf(
  { name, command: [program = '', ...args] }: Compiler,
  source: CompilerSource
): Promise<string | undefined> {
  if (source.from === 'package') return name
  if (source.from === 'path') return identityOfProgram(program)
  // What `dotnet <tool>` starts is not known, and dotnet itself is not the compiler.
  return identityOfCommand([program === 'dotnet' ? '' : await which(program), ...args])
}

/** The compiler, if it is a command or a path on this machine. */
async function localCompiler(setUp: SetUp, source: CompilerSource): Promise<Compiler | undefined> {
  if (source.from === 'command') return fromCommand(source.command, source.reason)
  if (source.from !== 'path') return undefined
  const name = shownPath(setUp.settings.root, source.path)
  const file = isFolder(source.path) ? compilerInFolder(source.path) : source.path
  if (file === undefined || !isFile(file)) {
    const fault = file === undefined ? `holds no ${COMPILER_FILES}` : 'does not exist'
    throw new SetupError(
      `The compiler ${name} (${source.reason}) ${fault}. Build or publish it first, or correct the path.`
    )
  }
  warnIfStale(setUp, file)
  return compilerFromFile(COMPILER_ARCHIVE.test(file) ? await compilerInArchive(setUp, file, name) : file, name)
}

async function fromCommand(command: string[], reason: string): Promise<Compiler> {
  const [program = '', ...args] = command
  const found = program === 'dotnet' ? program : await which(program)
  if (!found)
    throw new SetupError(
      `The compiler command '${program}' (${reason}) is neither an executable file nor on the PATH. Correct it.`
    )
  const file = args.find(isFile) ?? (isFile(found) ? realPath(found) : undefined)
  const behind = file === undefined ? undefined : compilerFromFile(file, '')
  return { name: command.join(' '), command, folder: behind?.folder, runtime: behind?.runtime }
}

async function packagedCompiler(setUp: SetUp, sdk: Sdk, wanted: string, tool?: LocalTool): Promise<Compiler> {
  const version = wanted === 'latest' ? await latestVersion(setUp, sdk, COMPILER_PACKAGE) : wanted
  const name = `${COMPILER_PACKAGE} ${version}`
  const folder = await ensurePackage(setUp, sdk, COMPILER_PACKAGE, version)
  const compiler = compilerFromFile(compilerInPackage(folder, name), name)
  if (compiler.runtime && tool?.rollForward) compiler.runtime.anyLaterMajor = true
  return { ...compiler, manifest: tool?.manifest }
}
