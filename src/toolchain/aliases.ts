import path from 'node:path'
import { unique } from '../common/collections.js'
import { variable } from '../common/environment.js'
import { isFolder } from '../common/files.js'
import { isWithin, realPath } from '../common/paths.js'
import type { Alias } from '../snapshot/normalise.js'
import type { Platform } from './platform.js'
import { packagesFolder } from './sdk/packages.js'
import { toolCache } from './set-up-context.js'

/** Names for the folders that the runner chooses, which differ from one machine to the next. */
export function toolAliases({ compiler, dotnet }: Platform, tunedDll: string | undefined): Alias[] {
  const stores: Alias[] = [
    [toolCache(), '<tool-cache>/'],
    [packagesFolder(), '<packages>/'],
    ...unique(dotnet ? [dotnet.sdk.root, dotnet.host.root] : []).map((root): Alias => [root, '<dotnet>/'])
  ]
  const temp = variable('RUNNER_TEMP')
  const aliases: Alias[] = temp === undefined ? [...stores] : [...stores, [path.resolve(temp), '<runner-temp>/']]
  if (compiler?.folder !== undefined) {
    // A fetched compiler's folder is named by its version or its hash.
    const { folder } = compiler
    const isFetched = stores.some(([store]) => isWithin(store, folder))
    if (isFetched) aliases.push([folder, '<compiler>/'])
    // The copy reads as the original would, so that precompiling changes no snapshot.
    if (tunedDll !== undefined && tunedDll !== compiler.dll)
      aliases.push([path.dirname(tunedDll), isFetched ? '<compiler>/' : folder + path.sep])
  }
  return aliases.flatMap(([folder, name]) =>
    isFolder(folder) ? unique([folder, realPath(folder)]).map((each): Alias => [each, name]) : []
  )
}
