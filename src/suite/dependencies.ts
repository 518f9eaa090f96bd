import fs from 'node:fs'
import path from 'node:path'
import { memoise } from '../common/collections.js'
import { isFile, isFolder, isLink, listFolder } from '../common/files.js'
import { isWithin, realPath } from '../common/paths.js'
import { toUtf8 } from '../common/read-file.js'
import type { Case } from './case.js'
import { hasTrait } from './file-kinds.js'

/** A path that leaves its folder, in flags, a project, a manifest, a source or a script. It ends before any wildcard. */
const OUTWARD_PATH = /(?:\.\.[/\\])+[^\s"'`<>|;,=*?()[\]{}]*/g
/** The same in quotes, where it may contain spaces. */
const QUOTED_OUTWARD_PATH = /(?<=["'])(?:\.\.[/\\])+[^"'\r\n*?]*/g
/** To depend on a project is to depend on its whole folder. */
const PROJECT_FILE = /proj$|^ghul-project\.json$/
const MAX_BYTES = 4 * 1024 * 1024

/**
 * Finds what a case depends on, transitively: its folder, the targets of links, and `../` paths in files and flags.
 * The paths are absolute, and need not exist. A folder includes everything below it.
 */
export function dependencyFinder(): (test: Case) => string[] {
  const dependenciesOf = memoise(directDependencies)
  return (test) => {
    const reached = new Set([test.folder, ...pathsNamedIn(test.flags.join('\n'), test.folder)])
    // The loop also visits the members that it adds.
    for (const place of reached) {
      // A folder above the test is not scanned, because it may be the whole repository.
      if (place === test.folder || !isWithin(place, test.folder))
        for (const next of dependenciesOf(place)) reached.add(next)
    }
    return [...reached]
  }
}

function directDependencies(place: string): string[] {
  try {
    if (isLink(place)) return linkTargets(place)
    if (isFolder(place)) {
      const entries = listFolder(place).filter((name) => !hasTrait(`${name}/`, 'notSearched'))
      return entries.flatMap((name) => directDependencies(path.join(place, name)))
    }
    if (!isFile(place)) return []
    // Git reports a file in a linked folder by its real path.
    return [
      ...(realPath(place) === place ? [] : [realPath(place)]),
      ...(PROJECT_FILE.test(path.basename(place)) ? [path.dirname(place)] : []),
      ...pathsNamedIn(textOf(place), path.dirname(place))
    ]
  } catch {
    // An unreadable file could depend on anything.
    return [path.parse(place).root]
  }
}

/** The link's target, and the paths in the linked file taken as relative to the link. */
function linkTargets(link: string): string[] {
  const folder = realPath(path.dirname(link))
  const target = path.resolve(folder, fs.readlinkSync(link))
  return [target, ...(isFile(link) ? pathsNamedIn(textOf(link), folder) : [])]
}

function textOf(file: string): string {
  if (hasTrait(path.basename(file), 'notScanned') || fs.statSync(file).size > MAX_BYTES) return ''
  return toUtf8(fs.readFileSync(file)).toString()
}

function pathsNamedIn(text: string, folder: string): string[] {
  return [...text.matchAll(OUTWARD_PATH), ...text.matchAll(QUOTED_OUTWARD_PATH)].map(({ 0: name, index }) => {
    const isPattern = /[*?]/.test(text.charAt(index + name.length))
    return path.resolve(folder, (isPattern ? name.replace(/[^/\\]*$/, '') : name).replaceAll('\\', '/'))
  })
}
