import path from 'node:path'
import { SetupError } from '../../common/errors.js'
import { isFile, listFolder } from '../../common/files.js'
import { RUNTIME_DLL } from '../../suite/artifacts.js'
import type { Configuration } from '../../suite/configuration.js'
import { versionPinnedIn } from '../../suite/recipes/msbuild-xml.js'
import { PROJECT_FRAMEWORK, RUNTIME_PACKAGE } from '../../suite/recipes/project-file.js'
import type { Sdk } from '../sdk/dotnet.js'
import { ensurePackage } from '../sdk/packages.js'
import type { SetUpContext } from '../set-up-context.js'
import type { Compiler } from './compiler.js'

interface RuntimeLibrary {
  file?: string
  reason: string
}

/** The ghul-runtime.dll that test programs are compiled and run against. */
export async function findRuntimeLibrary(
  context: SetUpContext,
  sdk: Sdk,
  compiler: Compiler | undefined,
  configuration: Configuration
): Promise<RuntimeLibrary> {
  const given = context.settings.runtimeDll
  if (given) return { file: given.value, reason: `named by ${given.source}` }
  if (typeof configuration.runtime !== 'object') {
    const beside = compiler?.folder && path.join(compiler.folder, RUNTIME_DLL)
    return beside && isFile(beside)
      ? { file: beside, reason: 'beside the compiler' }
      : { reason: 'none lies beside the compiler; name one with runtime-dll' }
  }
  const { runtime, folder, source } = configuration
  const file =
    'path' in runtime
      ? path.resolve(folder, runtime.path)
      : runtimeInPackage(
          await ensurePackage(
            context,
            sdk,
            runtime.package,
            runtime.version ?? pinnedVersion(runtime.package, runtime.pinned_in, configuration)
          )
        )
  if (!isFile(file))
    throw new SetupError(
      `The runtime ${file}, named by ${source}, does not exist. Build it first, or correct the configuration.`
    )
  return { file, reason: `named by ${source}` }
}

/** The runtime that a project references, which MSBuild would have restored. */
export async function projectRuntime(context: SetUpContext, sdk: Sdk, version: string): Promise<RuntimeLibrary> {
  const file = runtimeInPackage(await ensurePackage(context, sdk, RUNTIME_PACKAGE, version), Number(PROJECT_FRAMEWORK))
  if (!isFile(file))
    throw new SetupError(`${RUNTIME_PACKAGE} ${version} holds no ${RUNTIME_DLL}. Reference another version.`)
  return { file, reason: `${RUNTIME_PACKAGE} ${version}, which projects reference` }
}

function runtimeInPackage(folder: string, latestFramework = Infinity): string {
  const [newest = ''] = listFolder(path.join(folder, 'lib'))
    .filter((tfm) => /^net\d/.test(tfm) && parseFloat(tfm.slice('net'.length)) <= latestFramework)
    .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
  return path.join(folder, 'lib', newest, RUNTIME_DLL)
}

function pinnedVersion(id: string, pinnedIn: string | undefined, { folder, source }: Configuration): string {
  if (pinnedIn === undefined) throw new SetupError(`${source}: a runtime package needs a version or pinned_in.`)
  const file = path.resolve(folder, pinnedIn)
  const version = versionPinnedIn(file, id)?.replace(/^\[|]$/g, '')
  if (version === undefined)
    throw new SetupError(`${source}: ${file} does not pin a version of ${id}. Correct pinned_in, or give a version.`)
  return version
}
