import path from 'node:path'
import { compareBytewise } from '../../common/collections.js'
import { SetupError } from '../../common/errors.js'
import { isFile, listFolder } from '../../common/files.js'
import type { References } from '../../model/settings.js'
import type { Configuration } from '../../suite/configuration.js'
import { RUNTIME_DLL } from '../../suite/generated-files.js'
import { PROJECT_FRAMEWORK, RUNTIME_PACKAGE, versionPinnedIn } from '../../suite/project-file.js'
import { identityOfFiles } from '../identity.js'
import type { Dotnet, Sdk, SdkAndHost } from '../sdk/dotnet.js'
import { ensurePackage } from '../sdk/packages.js'
import { newestRelease } from '../sdk/version.js'
import { once, type SetUp, type SetUpContext, shownPath } from '../set-up-context.js'
import type { Requirements, Tools } from '../toolchain.js'
import { type Compiler, frameworkFolders } from './compiler.js'

type ReferenceChoice = NonNullable<Requirements['references']>

/** The assemblies that a case is compiled against. `runtimePackage` is the ghul.runtime version of a direct build. */
export const findReferences = once(
  async (
    setUp,
    dotnet: SdkAndHost,
    compiler: Compiler | undefined,
    auto: ReferenceChoice,
    runtimePackage: string | undefined
  ): Promise<Pick<Tools, 'references' | 'runtimeDll'>> => {
    const runtime =
      runtimePackage === undefined
        ? await findRuntimeLibrary(setUp, dotnet.sdk, compiler)
        : await projectRuntime(setUp, dotnet.sdk, runtimePackage)
    const { file } = runtime
    const identity = file && identityOfFiles([file])
    setUp.record('Runtime', file ? shownPath(setUp.settings.root, file) : 'none', runtime.reason, identity)
    const { mode, reason } = chooseReferences(setUp, auto)
    setUp.record('References', mode, reason)
    const framework = runtimePackage === undefined ? dotnet.hostVersion : PROJECT_FRAMEWORK
    return { references: referenceArguments(mode, dotnet.host, framework, runtime.file), runtimeDll: runtime.file }
  }
)

function chooseReferences({ settings, configuration }: SetUp, auto: ReferenceChoice): ReferenceChoice {
  if (settings.references !== 'auto') return { mode: settings.references, reason: 'named by references' }
  if (typeof configuration.compiler === 'object' && configuration.compiler.reference_assemblies === false) {
    return { mode: 'none', reason: `turned off by ${configuration.source}` }
  }
  return auto
}

export function referenceArguments(mode: References, dotnet: Dotnet, version: string, runtimeDll?: string): string[] {
  if (mode === 'none') return []
  const folder = referencePack(dotnet, version)
  if (mode === 'minimal') return ['--sdk-ref-path', folder]
  const assemblies = listFolder(folder).filter((name) => name.endsWith('.dll'))
  const files = assemblies.sort(compareBytewise).map((name) => path.join(folder, name))
  if (runtimeDll) files.push(runtimeDll)
  return files.flatMap((file) => ['-a', file])
}

function referencePack({ root }: Dotnet, runtimeVersion: string): string {
  const channel = runtimeVersion.split('.').slice(0, 2).join('.')
  const packs = path.join(root, 'packs', 'Microsoft.NETCore.App.Ref')
  const version = newestRelease(listFolder(packs).filter((each) => each.startsWith(`${channel}.`)))
  if (version === undefined) {
    throw new SetupError(
      `${packs} has no reference assemblies for .NET ${channel}. Set dotnet-version to ${channel}, or references to none.`
    )
  }
  return path.join(packs, version, 'ref', `net${channel}`)
}

interface RuntimeLibrary {
  file?: string
  reason: string
}

/** The ghul-runtime.dll that test programs are compiled and run against. */
export async function findRuntimeLibrary(setUp: SetUp, sdk: Sdk, compiler?: Compiler): Promise<RuntimeLibrary> {
  const { settings, configuration } = setUp
  const given = settings.runtimeDll
  if (given) return { file: given.value, reason: `named by ${given.source}` }
  if (typeof configuration.runtime !== 'object') {
    const beside = compiler?.folder && path.join(compiler.folder, RUNTIME_DLL)
    if (beside && isFile(beside)) return { file: beside, reason: 'beside the compiler' }
    return { reason: 'none lies beside the compiler; name one with runtime-dll' }
  }
  const { runtime, folder, source } = configuration
  let file: string
  if ('path' in runtime) file = path.resolve(folder, runtime.path)
  else {
    const version = runtime.version ?? pinnedVersion(runtime.package, runtime.pinned_in, configuration)
    file = runtimeInPackage(await ensurePackage(setUp, sdk, runtime.package, version))
  }
  if (!isFile(file))
    throw new SetupError(
      `The runtime ${file}, named by ${source}, does not exist. Build it first, or correct the configuration.`
    )
  return { file, reason: `named by ${source}` }
}

/** The runtime that a project references, which MSBuild would have restored. */
async function projectRuntime(context: SetUpContext, sdk: Sdk, version: string): Promise<RuntimeLibrary> {
  const file = runtimeInPackage(await ensurePackage(context, sdk, RUNTIME_PACKAGE, version), Number(PROJECT_FRAMEWORK))
  if (!isFile(file))
    throw new SetupError(`${RUNTIME_PACKAGE} ${version} holds no ${RUNTIME_DLL}. Reference another version.`)
  return { file, reason: `${RUNTIME_PACKAGE} ${version}, which projects reference` }
}

function runtimeInPackage(folder: string, latestFramework = Infinity): string {
  const isUsable = (each: string): boolean =>
    Number(/^net(\d+(\.\d+)?)/.exec(path.basename(each))?.[1]) <= latestFramework
  const lib = path.join(folder, 'lib')
  return path.join(frameworkFolders(lib).find(isUsable) ?? lib, RUNTIME_DLL)
}

function pinnedVersion(id: string, pinnedIn: string | undefined, { folder, source }: Configuration): string {
  if (pinnedIn === undefined) throw new SetupError(`${source}: a runtime package needs a version or pinned_in.`)
  const file = path.resolve(folder, pinnedIn)
  const version = versionPinnedIn(file, id)?.replace(/^\[|]$/g, '')
  if (version === undefined)
    throw new SetupError(`${source}: ${file} does not pin a version of ${id}. Correct pinned_in, or give a version.`)
  return version
}
