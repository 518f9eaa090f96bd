// Tells the folders of a repository's own projects from those of its tests, its examples and what builds leave.
import { compareBytewise } from '../common/collections.js'
import { listFolder } from '../common/files.js'
import { isExpectation } from '../snapshot/kinds.js'
import { hasTrait } from './file-kinds.js'
import { COMPILER_MARKERS } from './folder.js'

export function mayHoldProject(name: string): boolean {
  const isOther = /^\.|^(publish|out|libraries)$|(^|[-_.])(tests?|examples?|samples?)$/i.test(name)
  return !isOther && !hasTrait(`${name}/`, 'notSearched')
}

/** The names in a folder, in bytewise order. A test, or a folder that cannot be read, has none. */
export function projectNamesIn(folder: string): string[] {
  try {
    const names = listFolder(folder).sort(compareBytewise)
    return names.some((name) => isExpectation(name) || COMPILER_MARKERS.some((marker) => marker === name)) ? [] : names
  } catch {
    return []
  }
}
