import path from 'node:path'
import { which } from '@actions/io'
import { messageOf, SetupError } from '../common/errors.js'
import { isFile, makeExecutable } from '../common/files.js'
import { commandIn } from '../model/settings.js'
import { findLocalTool, localTools } from '../suite/tool-manifest.js'
import { COMPILER_PACKAGE } from './compiler/choice.js'
import { findProgram } from './programs.js'
import { dotnetEnvironment, EXE, type Sdk, withDotnet } from './sdk/dotnet.js'
import { ensurePackage } from './sdk/packages.js'
import { once, runSetupCommand, runtimeIdentifier, type SetUp } from './set-up-context.js'
import type { Requirements } from './toolchain.js'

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
  await Promise.allSettled(
    localTools(setUp.settings.workingDirectory).map((tool) => ensurePackage(setUp, sdk, tool.id, tool.version))
  )
  await runSetupCommand(setUp, [sdk.executable, 'tool', 'restore'], dotnetEnvironment(sdk))
}
