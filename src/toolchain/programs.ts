import path from 'node:path'
import { which } from '@actions/io'
import { type Environment, variable } from '../common/environment.js'
import { SetupError } from '../common/errors.js'
import { commandIn } from '../model/settings.js'
import type { Configuration } from '../suite/configuration.js'
import type { Rules } from '../suite/rules.js'
import { findLocalTool } from '../suite/tool-manifest.js'
import { shownPath } from './compiler/obtain.js'
import { type DotnetPlatform, onHost } from './platform.js'
import { restoreLocalTools } from './project-tools.js'
import type { SetUpContext } from './set-up-context.js'
import type { Supplied, Tools } from './toolchain.js'

/** The executable that a word names: by its path from `folder`, or on the PATH. */
async function findProgram(word: string, folder: string): Promise<string | undefined> {
  return (await which(/[/\\]/.test(word) ? path.resolve(folder, word) : word)) || undefined
}

/** The tool that the compiler links llvm builds with. */
export async function findLinker({ settings }: SetUpContext): Promise<Supplied<Environment>> {
  const named = variable('GHUL_LLVM')
  const file = await findProgram(named ?? 'ghul-llvm', settings.workingDirectory)
  if (file === undefined) {
    throw new SetupError(
      `llvm builds need ghul-llvm, and ${named === undefined ? 'the PATH has none' : `GHUL_LLVM names ${named}, which is no executable`}. Unpack a release of ghul-lang/ghul-llvm, then put its bin/ghul-llvm on the PATH or name it in GHUL_LLVM.`
    )
  }
  const reason = named === undefined ? 'found on the PATH' : 'named by GHUL_LLVM'
  // The compiler runs in each test's folder, where a relative path would lead nowhere.
  return {
    value: named === undefined ? {} : { GHUL_LLVM: file },
    choices: [{ name: 'ghul-llvm', value: shownPath(settings.root, file), reason }]
  }
}

export async function findWasmHost(
  { settings }: SetUpContext,
  { folder, source }: Configuration,
  named: string
): Promise<Supplied<Tools['host']>> {
  const file = (await findProgram(path.resolve(folder, named), folder)) ?? (await findProgram(named, folder))
  if (file === undefined)
    throw new SetupError(
      `The wasm_host ${named}, named by ${source}, is no executable. Build it first, or correct the key.`
    )
  return {
    value: { command: [file], runsModules: true },
    choices: [{ name: 'Wasm host', value: shownPath(settings.root, file), reason: `named by ${source}` }]
  }
}

/** What starts dotnet binaries. Makefiles and CI systems set TARGET for their own ends, which the later rules forgive. */
export async function findDotnetLauncher(
  { settings, log }: SetUpContext,
  whenMissing: Rules['missingLauncher']
): Promise<string[]> {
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

/** The command that starts ghul-cli, with the manifest's tools restored where it is one of them. */
export async function findGhulCli(
  context: SetUpContext,
  command: string[],
  { folder, source }: Configuration,
  dotnet: DotnetPlatform | undefined
): Promise<Supplied<string[]>> {
  const { settings, log } = context
  const [program = '', tool = ''] = command
  const named = settings.compiler ?? settings.compilerVersion
  if (named) log.warn(`${named.source} is not used: ghul-cli takes the compiler from each ghul-project.json.`)
  const choices = [{ name: 'ghul-cli', value: command.join(' '), reason: `as ${source} says` }]
  const absolute = commandIn(folder, command.join(' '))
  const remedy = 'Run `dotnet tool install ghul.cli`, and set `ghul` to "dotnet ghul" in the configuration.'
  if (program !== 'dotnet' || !dotnet) {
    if (await findProgram(program, folder)) return { value: absolute, choices }
    throw new SetupError(
      `ghul-cli is started as '${program}', which is neither an executable file nor on the PATH. ${remedy}`
    )
  }
  if (tool === 'ghul' && !findLocalTool(settings.workingDirectory, 'ghul.cli') && !(await which('dotnet-ghul'))) {
    throw new SetupError(
      `${source} starts ghul-cli as a local tool, but no tool manifest at or above ${settings.workingDirectory} has it. ${remedy}`
    )
  }
  if (!tool.endsWith('.dll')) await restoreLocalTools(context, dotnet.sdk)
  return { value: onHost(absolute, dotnet.sdk), choices }
}
