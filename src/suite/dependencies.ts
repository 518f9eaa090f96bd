import fs from 'node:fs'
import path from 'node:path'
import { memoise, unique } from '../common/collections.js'
import { isFile, isFolder, isLink, listFolder } from '../common/files.js'
import { ancestors, findCheckout, isWithin, realPath } from '../common/paths.js'
import { readText } from '../common/read-file.js'
import type { Case } from './case.js'
import { fileKindOf, hasTrait } from './file-kinds.js'
import { type NamedPaths, namedPaths } from './named-paths.js'

/** To depend on a project or an assembly is to depend on its whole folder. */
const PROJECT_FILE = /proj$|\.dll$|^ghul-project\.json$/
/** MSBuild reads these from the folders above a project. */
const INHERITED = [
  'Directory.Build.props',
  'Directory.Build.targets',
  'Directory.Build.rsp',
  'Directory.Packages.props'
]

/** What one file or link says, before it is known which test reads it. */
interface Mentions {
  /** Absolute paths that it leads to, whichever test reads it. */
  places: string[]
  /** The folder that it is in. */
  folder: string
  names?: NamedPaths
  /** In binary files and output, what looks like part of a path seldom is one, so only whole paths count. */
  isOutput?: boolean
}

/**
 * Finds what a case depends on, transitively: its folder, the targets of links, and the paths in its files and flags.
 * The paths are absolute, and need not exist. A folder includes everything below it, and a case whose reach
 * cannot be told depends on the whole checkout. `sharedFlags` are flags that the cases do not hold themselves.
 */
export function dependencyFinder(sharedFlags: string[] = []): (test: Case) => string[] {
  const mentionsIn = memoise(readMentions)
  return (test) => {
    const { folder } = test
    const top = findCheckout(folder) ?? path.parse(folder).root
    const flags = { folder, places: [], names: namedPaths([...test.flags, ...sharedFlags].join(' '), false, top) }
    const inherited = test.build.by === 'compiler' ? [] : ancestors(folder).filter((each) => isWithin(top, each))
    const reached = new Set([
      folder,
      ...resolve(flags, test, top),
      ...inherited.flatMap((each) => INHERITED.map((name) => path.join(each, name))).filter(isFile)
    ])
    // The loop also visits the members that it adds.
    for (const place of reached) {
      // A folder above the test is too large to search, and its files could name anything.
      if (place !== folder && isWithin(place, folder)) reached.add(top)
      else if (place === folder || isWithin(top, place))
        for (const next of mentionsIn(place, top).flatMap((each) => resolve(each, test, top))) reached.add(next)
    }
    return [...reached]
  }
}

function readMentions(place: string, top: string): Mentions[] {
  const folder = path.dirname(place)
  // Git reports a file by its real path, with no links and in its own letter case.
  const link = ancestors(folder).findLast((each) => isWithin(top, each) && isLink(each))
  try {
    const linked = link === undefined ? [] : [path.join(targetOfLink(link), path.relative(link, place))]
    return [{ folder, places: [...linked, ...existing(place)] }, ...mentionsAtOrBelow(place, top)]
  } catch {
    // A file that cannot be read, or is too large to be, could name anything.
    return [{ folder, places: [top] }]
  }
}

function mentionsAtOrBelow(place: string, top: string): Mentions[] {
  const [folder, name] = [path.dirname(place), path.basename(place)]
  const places = isLink(place) ? [targetOfLink(place), ...existing(place)] : []
  if (places.length === 0 && isFolder(place)) {
    const isLeftover = (entry: string): boolean =>
      hasTrait(`${entry}/`, 'notSearched') ? isFolder(path.join(place, entry)) : hasTrait(entry, 'deleted')
    const entries = listFolder(place).filter((entry) => !isLeftover(entry))
    return entries.flatMap((entry) => mentionsAtOrBelow(path.join(place, entry), top))
  }
  if (!isFile(place)) return [{ folder, places }]
  // The runner puts this file in a test's folder, as a copy or an absolute link.
  if (name === 'ghul-runtime.dll' && (!isLink(place) || path.isAbsolute(fs.readlinkSync(place)))) return []
  if (PROJECT_FILE.test(name)) places.push(folder)
  const names = namedPaths(readText(place), fileKindOf(name) === 'source', top)
  return [{ folder, places, names, isOutput: hasTrait(name, 'notScanned') }]
}

function targetOfLink(link: string): string {
  return path.resolve(realPath(path.dirname(link)), fs.readlinkSync(link))
}

/** The real path, if there is such a file. */
function existing(file: string): string[] {
  try {
    return fs.existsSync(file) ? [realPath(file)] : []
  } catch {
    return []
  }
}

/** A path may start from the file that names it, or from the folder that the test is built and run in. */
function resolve({ places, folder, names, isOutput }: Mentions, test: Case, top: string): string[] {
  if (!names) return places
  const starts = unique([folder, test.folder, test.workFolder])
  // The system follows a link before the `..` after it, which path.resolve does not.
  const found = (name: string): string[] =>
    starts.flatMap((start) => [...existing(`${start}/${name}`), ...existing(path.resolve(start, name))])
  const outward = (name: string): string[] => {
    const [written, real] = [starts.map((start) => path.resolve(start, name)), found(name)]
    if (real.length > 0 || isOutput) return [...written, ...real]
    // A path that leads nowhere may be a part of one, or spelt in a way that is not understood here.
    return written.map((each) => ancestors(each).find((above) => fs.existsSync(above)) ?? top)
  }
  const whole = [
    ...places,
    ...unique(names.outward).flatMap(outward),
    ...names.quoted.flatMap(([text, words]) => (found(text).length > 0 ? outward(text) : words.flatMap(outward)))
  ]
  const above = ancestors(test.folder).filter((each) => isWithin(top, each))
  const afterVariable = unique(names.afterVariable.map((name) => name.replace(/^(\.{0,2}\/)+/, '')))
    .filter(Boolean)
    .flatMap((name) => unique([folder, ...above]).map((start) => path.join(start, name)))
  if (isOutput) return [...whole, ...afterVariable.filter((each) => fs.existsSync(each))]
  const plain = unique(names.plain).flatMap((name) => plainPath(name, folder, test, top))
  return [...whole, ...afterVariable, ...plain, ...(names.climbs ? [top] : [])]
}

/** A path without `..` leaves a test's folder only if it is absolute, or is named by a file outside that folder. */
function plainPath(name: string, folder: string, test: Case, top: string): string[] {
  if (path.isAbsolute(name)) return existing(name).filter((real) => isWithin(top, real))
  const file = path.resolve(folder, name)
  if (file === folder) return []
  // One inside the test counts too, because it may be in a folder that is not searched, such as bin/.
  return isWithin(test.folder, file) && !isFile(file) ? [] : [file]
}
