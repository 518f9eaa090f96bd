import path from 'node:path'
import { which } from '@actions/io'
import { variable } from '../common/environment.js'
import { messageOf, SetupError } from '../common/errors.js'
import { isFile, makeExecutable } from '../common/files.js'
import type { SourcedValue } from '../model/option-types.js'
import { commandIn } from '../model/settings.js'
import type { Rules } from '../suite/rules.js'
import { findLocalTool, localTools } from '../suite/tool-manifest.js'
import { COMPILER_PACKAGE, namesCompiler } from './compiler/choice.js'
import { identityOfProgram } from './identity.js'
import { aliasesOf } from './libraries.js'
import { findNode } from './node.js'
import { fetchLinker } from './releases/linker.js'
import { LINKER, overruledPin, readPins, RELEASED_LIBRARIES } from './releases/pins.js'
import { dotnetEnvironment, EXE, type Sdk, withDotnet } from './sdk/dotnet.js'
import { ensurePackage } from './sdk/packages.js'
import { once, runSetupCommand, runtimeIdentifier, type SetUp, shownPath } from './set-up-context.js'
import type { CompilerCommand, CompilerTool, Requirements, Tools } from './toolchain.js'

/** The executable that a word names: by its path from `folder`, or on the PATH. */
async function findProgram(word: string, folder: string): Promise<string | undefined> {
  return (await which(/[/\\]/.test(word) ? path.resolve(folder, word) : word)) || undefined
}

/** Finds or fetches ghul-llvm, which links llvm builds. The variables lead the compiler to it. */
export const findLinker = once(async (setUp): Promise<Pick<Tools, 'env' | 'aliases'>> => {
  const { settings, record } = setUp
  const named = variable('GHUL_LLVM')
  const file = await findProgram(named ?? LINKER, settings.workingDirectory)
  if (file !== undefined) {
    const reason = (named === undefined ? 'found on the PATH' : 'named by GHUL_LLVM') + overruledPin(settings, LINKER)
    record(LINKER, shownPath(settings.root, file), reason, identityOfProgram(file))
    // The compiler runs in each test's folder, so the path must be absolute.
    return { env: { GHUL_LLVM: file }, aliases: [] }
  }
  if (named !== undefined) {
    throw new SetupError(
      `llvm builds need ghul-llvm, and GHUL_LLVM names ${named}, which is no executable. Correct it, or leave it unset to have a release fetched.`
    )
  }
  const release = await fetchLinker(setUp)
  record(LINKER, release.tag, release.reason, release.identity)
  return { env: { GHUL_LLVM: release.file }, aliases: aliasesOf(path.resolve(release.file, '../..'), `<${LINKER}>/`) }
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

/** The ildasm that an option or the configuration names, if any. */
export function namedIldasm({ settings, configuration }: SetUp): SourcedValue | undefined {
  const { ildasm, folder, source } = configuration
  if (settings.ildasm || ildasm === undefined) return settings.ildasm
  const file = path.resolve(folder, ildasm)
  if (isFile(file)) return { value: file, source }
  throw new SetupError(`The ildasm ${file}, named by ${source}, does not exist. Correct or remove the key.`)
}

/** Undefined when ildasm cannot be fetched. That is only a warning, because older compilers write il.out themselves. */
export const findIldasm = once(async (setUp, sdk: Sdk, version: string): Promise<string | undefined> => {
  const { log } = setUp
  const use = (file: string, reason: string): string => {
    setUp.record('ildasm', file, reason)
    return file
  }
  const named = namedIldasm(setUp)
  if (named) return use(named.value, `named by ${named.source}`)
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
  // ghul-cli would refuse every build, and a test that expects its build to fail would pass.
  if (!namesCompiler(setUp) && variable('GHUL_COMPILER') && variable('GHUL_COMPILER_VERSION'))
    throw new SetupError("GHUL_COMPILER and GHUL_COMPILER_VERSION both choose ghul-cli's compiler. Keep one of them.")
  for (const name of RELEASED_LIBRARIES.filter((each) => readPins(settings).has(each)))
    log.warn(`The pin of ${name} is not used: ghul-cli takes libraries from each ghul-project.json.`)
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

/** ghul-cli splits its compiler's command on spaces, and has no quoting. The program itself can be found on the PATH. */
export function compilerForGhulCli({ original, tuned, ...rest }: CompilerTool): CompilerTool {
  const unusable = ({ command }: CompilerCommand): string | undefined =>
    command.slice(1).find((word) => word.includes(' '))
  const word = unusable(original) ?? [path.basename(original.command[0] ?? '')].find((name) => name.includes(' '))
  if (word !== undefined) {
    throw new SetupError(
      `ghul-cli cannot start a compiler whose command holds '${word}'. Move it to a path with no space.`
    )
  }
  return { ...rest, original, tuned: tuned && unusable(tuned) === undefined ? tuned : undefined }
}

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
