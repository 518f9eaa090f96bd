import path from 'node:path'
import { which } from '@actions/io'
import semver from 'semver'
import { type Environment, variable } from '../common/environment.js'
import { SetupError } from '../common/errors.js'
import type { Rules } from '../suite/rules.js'
import { once, runSetupCommand, shownPath } from './set-up-context.js'
import type { Tools } from './toolchain.js'

/** The first Node with WebAssembly GC and the js-string builtins. */
const MIN_NODE = '22.5.0'

/** The executable that a word names: by its path from `folder`, or on the PATH. */
export async function findProgram(word: string, folder: string): Promise<string | undefined> {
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
  record('ghul-llvm', shownPath(settings.root, file), named === undefined ? 'found on the PATH' : 'named by GHUL_LLVM')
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
  const printed = onPath && (await runSetupCommand(setUp, [onPath, '--version'], {}).catch(() => ''))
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
