import fs from 'node:fs'
import path from 'node:path'
import * as glob from '@actions/glob'
import { escape, Minimatch } from 'minimatch'
import { compareBytewise } from '../common/collections.js'
import { messageOf, SetupError } from '../common/errors.js'
import { isFile, isFolder, isLink, listFolder } from '../common/files.js'
import type { FileWarning } from '../common/log.js'
import { ancestors, isWithin, realPath, relativePosix, toPosix } from '../common/paths.js'
import { fileKindOf, hasTrait, isStray } from './file-kinds.js'
import { COMPILER_MARKERS, type Marker, MARKERS, type TestFolder } from './folder.js'
import { intendedName, uniqueWarnings } from './lint.js'

interface Discovery {
  folders: TestFolder[]
  /** Patterns that match no test. */
  unmatched: string[]
  /** Folders that look like tests and are not run, each with its remedy. */
  unrun: FileWarning[]
}

interface Visit {
  folder: string
  /** The same folder, with links unresolved. */
  linkPath: string
  files: string[]
}

/** Finds each test under the patterns once, in bytewise order. A pattern that starts with `!` takes tests away. */
export async function discover(
  patterns: string[],
  workingDirectory: string,
  root: string,
  markers: Marker[] = COMPILER_MARKERS
): Promise<Discovery> {
  const found = new Map<string, TestFolder>()
  const unmatched: string[] = []
  const unrun: FileWarning[] = []
  const isExcluded = excluder(patterns, workingDirectory)

  for (const pattern of patterns.filter((each) => !each.startsWith('!'))) {
    let matched = false
    for await (const [top, visit] of visitsFor(pattern, workingDirectory)) {
      const isTest = markers.some((marker) => visit.files.includes(marker))
      matched ||= isTest
      if (isExcluded(visit.linkPath) || isExcluded(visit.folder)) continue
      const testPath = relativePosix(root, visit.folder)
      unrun.push(...warnOfUnrunTests(visit, testPath, markers, isExcluded))
      if (!isTest || found.has(testPath)) continue
      if (!isWithin(root, visit.folder))
        throw new SetupError(`${visit.folder} lies outside ${root}. Run from a folder that holds every test.`)
      const suite = relativePosix(root, realPath(suiteOf(top, visit.linkPath)))
      found.set(testPath, { folder: visit.folder, path: testPath, suite, files: visit.files })
    }
    if (!matched) unmatched.push(pattern)
  }
  const folders = [...found.values()].sort((a, b) => compareBytewise(a.path, b.path))
  return { folders, unmatched, unrun: uniqueWarnings(unrun) }
}

/** The folders that the patterns match, whether or not they exist. */
export interface SearchScope {
  /** Whether a test in this folder would be found. */
  covers: (folder: string) => boolean
  /** Whether one in or below it could be. */
  mayEnter: (folder: string) => boolean
}

export function searchScopeOf(patterns: string[], workingDirectory: string): SearchScope {
  const isExcluded = excluder(patterns, workingDirectory)
  const globs = patterns.filter((pattern) => !pattern.startsWith('!')).map((each) => compile(each, workingDirectory))
  const covers = (folder: string): boolean => {
    const top = topMatch(globs, folder)
    return top !== undefined && !path.relative(top, folder).split(path.sep).some(isUnsearched) && !isExcluded(folder)
  }
  const isAboveMatch = (folder: string): boolean =>
    !isExcluded(folder) && globs.some((compiled) => compiled.match(toPosix(folder), true))
  return { covers, mayEnter: (folder) => covers(folder) || isAboveMatch(folder) }
}

function isUnsearched(folderName: string): boolean {
  return hasTrait(`${folderName}/`, 'notSearched')
}

function excluder(patterns: string[], workingDirectory: string): (folder: string) => boolean {
  const exclusions = patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1).trim())
  // A list may exclude hundreds of folders, which are too many to match as globs.
  const folders = new Set(exclusions.map((each) => path.resolve(workingDirectory, each)).filter(isFolder))
  const globs = exclusions
    .filter((each) => !folders.has(path.resolve(workingDirectory, each)))
    .map((each) => compile(each, workingDirectory))
  return (folder) => ancestors(folder).some((each) => folders.has(each)) || topMatch(globs, folder) !== undefined
}

/** The outermost folder, at or above this one, that a glob matches. */
function topMatch(globs: Minimatch[], folder: string): string | undefined {
  return ancestors(folder).findLast((each) => globs.some((compiled) => compiled.match(`${toPosix(each)}/`)))
}

function compile(pattern: string, workingDirectory: string): Minimatch {
  return new Minimatch(absoluteGlob(pattern, workingDirectory), { dot: true, nobrace: true, noext: true })
}

/** An absolute glob. A folder that exists is taken literally, whatever its name. */
export function absoluteGlob(pattern: string, workingDirectory: string): string {
  const literal = (folder: string): string =>
    escape(toPosix(folder), { windowsPathsNoEscape: true }).replaceAll('[]]', ']')
  const resolved = path.resolve(workingDirectory, pattern)
  if (isFolder(resolved)) return literal(resolved)
  const joined = path.isAbsolute(pattern)
    ? toPosix(pattern)
    : path.posix.join(literal(workingDirectory), toPosix(pattern))
  return joined.replace(/\/$/, '')
}

/** Every folder at or below a pattern's matches, paired with the match that it is under. */
async function* visitsFor(pattern: string, workingDirectory: string): AsyncGenerator<[string, Visit]> {
  // @actions/glob cannot prune, so it expands only what precedes `**` and the walk does the rest.
  const [head = '', ...rest] = absoluteGlob(pattern, workingDirectory).split(/\/\*\*(?=\/|$)/)
  const globs = [compile(pattern, workingDirectory)]
  const literal = path.resolve(workingDirectory, pattern)
  // No glob can spell a name that holds a backslash or ends in a space.
  const isUnspellable = isFolder(literal) && /\\|\s$/.test(toPosix(literal))
  const tops = isUnspellable ? [literal] : await (await glob.create(head || '/', { implicitDescendants: false })).glob()
  const named = head.split('/')
  const isSearched = (name: string, depth: number): boolean => name === named[depth] || !isUnsearched(name)
  for (const top of tops.filter((each) => isFolder(each) && toPosix(each).split('/').every(isSearched))) {
    for (const visit of walk(top, realPath(top), new Set())) {
      if (rest.length === 0 || topMatch(globs, visit.linkPath)) yield [top, visit]
    }
  }
}

function* walk(linkPath: string, folder: string, followed: Set<string>, hidden = false): Generator<Visit> {
  const entries = entriesOf(folder)
  const visit = { folder, linkPath, files: entries.map((entry) => entry.name).sort(compareBytewise) }
  // ghul-test enters dot-folders only in the generations that mark tests with ghulflags.
  if (!hidden || visit.files.includes('ghulflags')) yield visit
  for (const entry of entries) {
    const child = path.join(folder, entry.name)
    const linked = entry.isSymbolicLink() && isFolder(child)
    if ((!entry.isDirectory() && !linked) || isUnsearched(entry.name) || isDataFolder(visit, entry.name)) continue
    const real = linked ? realPath(child) : child
    // A link to a parent would bring in the whole repository. A link that is seen twice is part of a cycle.
    if (linked && (isWithin(real, folder) || followed.has(child))) continue
    if (linked) followed.add(child)
    yield* walk(path.join(linkPath, entry.name), real, followed, hidden || entry.name.startsWith('.'))
  }
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !isStray(name))
  } catch (error) {
    throw new SetupError(`${folder} cannot be searched for tests: ${messageOf(error)}`)
  }
}

/** Whether a subfolder holds a test's own data. */
function isDataFolder({ files }: Visit, name: string): boolean {
  const isCliProject = files.includes('ghul-project.json')
  if (name === 'formatted') return files.includes('format.expected')
  return (name === 'fixture' && (files.includes('test.json') || isCliProject)) || (name === 'out' && isCliProject)
}

/** The real folders of the tests, of every kind, at or below a folder. */
export function testsBelow(top: string): string[] {
  const visits = [...walk(top, realPath(top), new Set())]
  return visits.flatMap(({ folder, files }) => (MARKERS.some((marker) => files.includes(marker)) ? folder : []))
}

export function holdsTest(folder: string): boolean {
  return MARKERS.some((marker) => isFile(path.join(folder, marker)))
}

/** Warnings for tests in bin/ or obj/, and for a folder that has a test's files but no marker. */
function warnOfUnrunTests(
  { folder, files }: Visit,
  testPath: string,
  markers: Marker[],
  isExcluded: (folder: string) => boolean
): FileWarning[] {
  const warnings: FileWarning[] = []
  const warn = (name: string, message: string): void => {
    warnings.push({ message: `${testPath}: ${message}`, file: path.posix.join(testPath, name) })
  }
  for (const name of ['bin', 'obj'].filter((each) => files.includes(each))) {
    for (const marker of markersBelow(path.join(folder, name), true).filter(
      (each) => !isExcluded(path.dirname(each))
    )) {
      const test = relativePosix(folder, path.dirname(marker))
      const message = `the test in ${test}/ is not run, because folders called ${name} are not searched. Rename ${name}/.`
      warn(relativePosix(folder, marker), message)
    }
  }
  if (markers.some((marker) => files.includes(marker))) return warnings
  const misnamed = files.find((name) => markers.some((marker) => intendedName(name) === marker))
  const testFile =
    misnamed ?? files.find((name) => name.endsWith('.expected') || (name === 'test.ghul' && !isInProject(folder)))
  const remedy = misnamed ? `Rename ${misnamed}.` : 'Add one, or exclude the folder.'
  if (testFile) warn(testFile, `not run: it looks like a test but has no ${markers.join(' or ')}. ${remedy}`)
  return warnings
}

/** The markers of the tests in a bin/ or obj/. A build may copy a marker below one, so there a test needs a source. */
function markersBelow(folder: string, isTop: boolean): string[] {
  if (!isFolder(folder) || (!isTop && isLink(folder))) return []
  const names = listFolder(folder)
  const marker = MARKERS.find((each) => names.includes(each))
  const hasSource = names.some((name) => fileKindOf(name) === 'source' || name === 'src')
  const below = names.filter((name) => !isUnsearched(name) || name === 'bin' || name === 'obj')
  return [
    ...(marker && (isTop || hasSource) ? [path.join(folder, marker)] : []),
    ...below.flatMap((name) => markersBelow(path.join(folder, name), false))
  ]
}

/** A project's sources may lie in its subfolders, under any name. */
function isInProject(folder: string): boolean {
  const isProject = (each: string): boolean =>
    holdsTest(each) && listFolder(each).some((name) => /\.ghulproj$|^ghul-project\.json$/.test(name))
  return ancestors(folder).slice(1).some(isProject)
}

/** The folder that a test is counted under: the first level below the pattern that is not itself a test. */
function suiteOf(top: string, folder: string): string {
  const [first = '', ...deeper] = path.relative(top, folder).split(path.sep)
  if (first === '') return path.dirname(top)
  return deeper.length === 0 || holdsTest(path.join(top, first)) ? top : path.join(top, first)
}
