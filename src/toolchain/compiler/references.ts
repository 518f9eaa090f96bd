import path from 'node:path'
import semver from 'semver'
import { compareBytewise } from '../../common/collections.js'
import { SetupError } from '../../common/errors.js'
import { listFolder } from '../../common/files.js'
import type { References, Settings } from '../../model/settings.js'
import type { Configuration } from '../../suite/configuration.js'
import type { Dotnet } from '../sdk/dotnet.js'

export interface ReferenceChoice {
  mode: References
  reason: string
}

/** Snapshots depend on what the compiler was given, so `auto` gives what the repository's ghul-test gave. */
export function chooseReferences(
  settings: Settings,
  configuration: Configuration,
  usual: ReferenceChoice
): ReferenceChoice {
  if (settings.references !== 'auto') return { mode: settings.references, reason: 'named by references' }
  if (typeof configuration.compiler === 'object' && configuration.compiler.reference_assemblies === false) {
    return { mode: 'none', reason: `turned off by ${configuration.source}` }
  }
  return usual
}

export function referenceArguments(
  mode: References,
  dotnet: Dotnet,
  runtimeVersion: string,
  runtimeDll: string | undefined
): string[] {
  if (mode === 'none') return []
  const folder = referencePack(dotnet, runtimeVersion)
  if (mode === 'minimal') return ['--sdk-ref-path', folder]
  const assemblies = listFolder(folder)
    .filter((name) => name.endsWith('.dll'))
    .sort(compareBytewise)
  return [...assemblies.map((name) => path.join(folder, name)), ...(runtimeDll ? [runtimeDll] : [])].flatMap((file) => [
    '-a',
    file
  ])
}

function referencePack({ root }: Dotnet, runtimeVersion: string): string {
  const channel = runtimeVersion.split('.').slice(0, 2).join('.')
  const packs = path.join(root, 'packs', 'Microsoft.NETCore.App.Ref')
  const versions = semver.rsort(
    listFolder(packs).filter((version) => version.startsWith(`${channel}.`) && semver.valid(version))
  )
  const version = versions.find((each) => !semver.prerelease(each)) ?? versions[0]
  if (version === undefined) {
    throw new SetupError(
      `${packs} has no reference assemblies for .NET ${channel}. Set dotnet-version to ${channel}, or references to none.`
    )
  }
  return path.join(packs, version, 'ref', `net${channel}`)
}
