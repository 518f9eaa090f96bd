import fs from 'node:fs'
import path from 'node:path'
import { memoise } from '../common/collections.js'
import { isFile, isFolder, isLink, listFolder } from '../common/files.js'
import { isWithin, realPath } from '../common/paths.js'
import { toUtf8 } from '../common/read-file.js'
import type { Case } from './case.js'

/** A path that leaves its folder, in flags, a project, a manifest, a source or a script. It ends before any wildcard. */
const OUTWARD_PATH = /(?:\.\.[/\\])+[^\s"'`<>|;,=*?()[\]{}]*/g
/** A name with spaces can only be known by its quotes. */
const QUOTED_OUTWARD_PATH = /(?<=["'])(?:\.\.[/\\])+[^"'\r\n*?]*/g
const NAMES_NOTHING = /\.(expected|png|dll|exe|pdb|wasm|out|err|diff|grep|sort|raw)$/
const GENERATED_FOLDER = /^(\.git|\.targets.*|bin|obj|node_modules)$/
/** A project stands for all that lies beside it. */
const PROJECT_FILE = /proj$|^ghul-project\.json$/
const MAX_BYTES = 4 * 1024 * 1024

/**
 * Finds what a case depends on: its folder, what links in that lead to, what its files and flags name with `../`,
 * and the same again for each of those. The paths are absolute, and need not exist. A folder stands for all below it.
 */
export function reachFinder(): (test: Case) => string[] {
  const leadsOf = memoise(leadsFrom)
  return (test) => {
    const reached = new Set([test.folder, ...pathsNamedIn(test.flags.join('\n'), test.folder)])
    // A set's loop goes on to the members that are added meanwhile.
    for (const place of reached) {
      // A folder above the test may be the whole repository.
      if (place === test.folder || !isWithin(place, test.folder)) for (const lead of leadsOf(place)) reached.add(lead)
    }
    return [...reached]
  }
}

function leadsFrom(place: string): string[] {
  try {
    if (isLink(place)) return linkTargets(place)
    if (isFolder(place)) {
      const entries = listFolder(place).filter((name) => !GENERATED_FOLDER.test(name))
      return entries.flatMap((name) => leadsFrom(path.join(place, name)))
    }
    if (!isFile(place)) return []
    // A path through a linked folder is known to git by its real name.
    return [
      ...(realPath(place) === place ? [] : [realPath(place)]),
      ...(PROJECT_FILE.test(path.basename(place)) ? [path.dirname(place)] : []),
      ...pathsNamedIn(textOf(place), path.dirname(place))
    ]
  } catch {
    // What cannot be read may name anything.
    return [path.parse(place).root]
  }
}

/** A linked file's paths are read from where the link is, as well as from where the file is. */
function linkTargets(link: string): string[] {
  const folder = realPath(path.dirname(link))
  const target = path.resolve(folder, fs.readlinkSync(link))
  return [target, ...(isFile(link) ? pathsNamedIn(textOf(link), folder) : [])]
}

function textOf(file: string): string {
  if (NAMES_NOTHING.test(file) || fs.statSync(file).size > MAX_BYTES) return ''
  return toUtf8(fs.readFileSync(file)).toString()
}

function pathsNamedIn(text: string, folder: string): string[] {
  return [...text.matchAll(OUTWARD_PATH), ...text.matchAll(QUOTED_OUTWARD_PATH)].map(({ 0: name, index }) => {
    const isPattern = /[*?]/.test(text.charAt(index + name.length))
    return path.resolve(folder, (isPattern ? name.replace(/[^/\\]*$/, '') : name).replaceAll('\\', '/'))
  })
}
