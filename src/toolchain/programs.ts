import path from 'node:path'
import { which } from '@actions/io'
import semver from 'semver'
import { type Environment, variable } from '../common/environment.js'
import { messageOf, SetupError } from '../common/errors.js'
import { isFile, makeExecutable } from '../common/files.js'
import { commandIn } from '../model/settings.js'
import type { Rules } from '../suite/rules.js'
import { findLocalTool, localTools } from '../suite/tool-manifest.js'
import { COMPILER_PACKAGE } from './compiler/choice.js'
import { identityOfProgram } from './identity.js'
import { dotnetEnvironment, EXE, type Sdk, withDotnet } from './sdk/dotnet.js'
import { ensurePackage } from './sdk/packages.js'
import { once, runSetupCommand, runtimeIdentifier, type SetUp, shownPath } from './set-up-context.js'
import type { Requirements, Tools } from './toolchain.js'

/** The first Node with WebAssembly GC and the js-string builtins. */
const MIN_NODE = '22.5.0'

/** The executable that a word names: by its path from `folder`, or on the PATH. */
async function findProgram(word: string, folder: string): Promise<string | undefined> {
  return (await which(/[/\\]/.test(word) ? path.resolve(folder, word) : word)) || undefined
}

/** Finds ghul-llvm, which links llvm builds. Returns the variables that lead the compiler to it. */
export const findLinker = once(async ({ settings, record }): Promise<Environment> => {
  const named = variable('GHUL_LLVM')
  const file = await findProgram(named ?? 'ghul-llvm', settings.workingDirectory)
  if (file === undefined) {
    throw new SetupError(
      `llvm builds need ghul-llvm, and ${named === undefined ? 'the PATH has none' : `GHUL_LLVM names ${named}, which is no executable`}. Unpack a release of ghul-lang/ghul-llvm, then put its bin/ghul-llvm on the PATH or name it in GHUL_LLVM.`
    )
  }
  const reason = named === undefined ? 'found on the PATH' : 'named by GHUL_LLVM'
  record('ghul-llvm', shownPath(settings.root, file), reason, identityOfProgram(file))
  // The compiler runs in each test's folder, so the path must be absolute.
  return named === undefined ? {} : { GHUL_LLVM: file }
})

/** What runs wasm programs: the configuration's `wasm_host`, else Node. */
export const findWasmHost = once(async (setUp): Promise<Tools['host']> => {
  const { wasm_host: named, folder, source } = setUp.configuration
  if (named === undefined) return { command: [await findNode(setUp)] }
  const file = (await findProgram(path.resolve(folder, named), folder)) ?? (await findProgram(named, folder))
  if (file === undefined)
    throw new SetupError(
      `The wasm_host ${named}, named by ${source}, is no executable. Build it first, or correct the key.`
    )
  setUp.record('Wasm host', shownPath(setUp.settings.root, file), `named by ${source}`)
  return { command: [file], runsModules: true }
})

/** The Node on the PATH if it is new enough, else the one that runs this process. */
export const findNode = once(async (setUp): Promise<string> => {
  const onPath = await which('node')
  const printed = onPath && (await runSetupCommand(setUp, [onPath, '--version']).catch(() => ''))
  const version = semver.valid(printed.trim())
  if (version !== null && semver.gte(version, MIN_NODE)) {
    setUp.record('Node', version, 'found on the PATH')
    return onPath
  }
  const own = process.versions.node
  if (semver.lt(own, MIN_NODE)) {
    setUp.log.warn(
      `ghūl's WebAssembly needs Node 22.5 or later, and is tried with ${own}. Put a later Node on the PATH.`
    )
  }
  setUp.record('Node', own, `the one that runs the tests, since the PATH has none from ${MIN_NODE}`)
  return process.execPath
})

/** What starts dotnet binaries. Makefiles and CI systems also set TARGET, so the newer rules ignore one that is no program. */
export const findDotnetLauncher = once(
  async ({ settings, log }, whenMissing: Rules['missingLauncher']): Promise<string[]> => {
    const { target, targetSource } = settings
    const [program = ''] = target
    if (program === 'dotnet' || (await findProgram(program, settings.workingDirectory))) return target
    if (targetSource !== 'TARGET' || whenMissing === 'refused') {
      throw new SetupError(
        `${targetSource ?? ''} names '${program}' to launch the tests' binaries, and that is no program. Correct it, or leave it unset.`
      )
    }
    log.info(`TARGET is ignored, since '${program}' is no program.`)
    return ['dotnet']
  }
)

/** Undefined when ildasm cannot be fetched. That is only a warning, because older compilers write il.out themselves. */
export const findIldasm = once(async (setUp, sdk: Sdk, version: string): Promise<string | undefined> => {
  const { settings, configuration, log } = setUp
  const use = (file: string, reason: string): string => {
    setUp.record('ildasm', file, reason)
    return file
  }
  if (settings.ildasm) return use(settings.ildasm.value, `named by ${settings.ildasm.source}`)
  if (configuration.ildasm !== undefined) {
    const file = path.resolve(configuration.folder, configuration.ildasm)
    if (!isFile(file))
      throw new SetupError(
        `The ildasm ${file}, named by ${configuration.source}, does not exist. Correct or remove the key.`
      )
    return use(file, `named by ${configuration.source}`)
  }
  const rid = runtimeIdentifier()
  try {
    const folder = await ensurePackage(setUp, sdk, `runtime.${rid}.Microsoft.NETCore.ILDAsm`, version)
    const file = makeExecutable(path.join(folder, 'runtimes', rid, 'native', `ildasm${EXE}`))
    return use(file, `version ${version}, as the tests' ghul-test uses`)
  } catch (error) {
    log.warn(`Tests that need ildasm will fail; name one with ildasm. ${messageOf(error)}`)
    return undefined
  }
})

/** The command that starts ghul-cli. If that is a local tool, the manifest's tools are restored. */
export const findGhulCli = once(async (setUp, command: string[], sdk: Sdk | undefined): Promise<string[]> => {
  const { settings, log } = setUp
  const { folder, source } = setUp.configuration
  const [program = '', tool = ''] = command
  const named = settings.compiler ?? settings.compilerVersion
  if (named) log.warn(`${named.source} is not used: ghul-cli takes the compiler from each ghul-project.json.`)
  setUp.record('ghul-cli', command.join(' '), `as ${source} says`)
  const absolute = commandIn(folder, command.join(' '))
  const remedy = 'Run `dotnet tool install ghul.cli`, and set `ghul` to "dotnet ghul" in the configuration.'
  if (program !== 'dotnet' || !sdk) {
    if (await findProgram(program, folder)) return absolute
    throw new SetupError(
      `ghul-cli is started as '${program}', which is neither an executable file nor on the PATH. ${remedy}`
    )
  }
  if (tool === 'ghul' && !findLocalTool(settings.workingDirectory, 'ghul.cli') && !(await which('dotnet-ghul'))) {
    throw new SetupError(
      `${source} starts ghul-cli as a local tool, but no tool manifest at or above ${settings.workingDirectory} has it. ${remedy}`
    )
  }
  if (!tool.endsWith('.dll')) await restoreLocalTools(setUp, sdk)
  return withDotnet(absolute, sdk)
})

/** An MSBuild project may run `dotnet ghul-compiler`, which works only after `dotnet tool restore`. */
export async function restoreProjectTools(setUp: SetUp, sdk: Sdk | undefined, needs: Requirements[]): Promise<void> {
  if (!sdk || !needs.some(({ msbuild }) => msbuild)) return
  if (!findLocalTool(setUp.settings.workingDirectory, COMPILER_PACKAGE)) return
  await restoreLocalTools(setUp, sdk).catch((error: unknown) => {
    setUp.log.warn(`Projects that run a local tool may fail to build. ${messageOf(error)}`)
  })
}

async function restoreLocalTools(setUp: SetUp, sdk: Sdk): Promise<void> {
  // The packages are fetched first so that they are cached. Errors are left for the restore to report.
  const tools = localTools(setUp.settings.workingDirectory)
  await Promise.allSettled(tools.map(({ id, version }) => ensurePackage(setUp, sdk, id, version)))
  await runSetupCommand(setUp, [sdk.executable, 'tool', 'restore'], dotnetEnvironment(sdk))
}
