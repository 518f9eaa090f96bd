// `@<file>` among the patterns stands for the tests that the file lists, and `!@<file>` takes them out.
import path from 'node:path'
import { SetupError } from '../common/errors.js'
import { isFile, isFolder } from '../common/files.js'
import { relativePosix, toPosix } from '../common/paths.js'
import { readBytes } from '../common/read-file.js'
import { searchScopeOf } from './discover.js'
import { listedPath, listLinesOf } from './list-file.js'
import { isGlob, ListedNames, onlyFolder } from './listed-names.js'
import { asPattern, splitTarget } from './names.js'

interface ExpandedPatterns {
  patterns: string[]
  /** The file and the line that each listed pattern is from. */
  places: Map<string, string>
  /** A message for each list of tests to run that is empty. */
  empty: string[]
  /** A warning for each line of a list of exclusions that names no test. */
  unused: string[]
}

/** The absolute paths of the lists among the patterns. */
export function listFilesIn(patterns: string[], workingDirectory: string): string[] {
  return patterns.flatMap((pattern) => listFileOf(pattern, workingDirectory) ?? [])
}

/** The patterns, with each list replaced by its lines. */
export function expandLists(given: string[], workingDirectory: string): ExpandedPatterns {
  const expanded: ExpandedPatterns = { patterns: [], places: new Map(), empty: [], unused: [] }
  const plain = given.filter((pattern) => !pattern.startsWith('!') && !listFileOf(pattern, workingDirectory))
  for (const pattern of given) {
    const file = listFileOf(pattern, workingDirectory)
    if (file === undefined) expanded.patterns.push(pattern)
    else addList(expanded, { file, excludes: pattern.startsWith('!') }, plain, workingDirectory)
  }
  return expanded
}

/** A folder that is really called `@x` is no list, and nor is a path or a glob that starts with one. */
function listFileOf(pattern: string, workingDirectory: string): string | undefined {
  const name = /^(?:!\s*)?@(.+)$/s.exec(pattern)?.[1]
  if (name === undefined) return undefined
  const [first = ''] = toPosix(splitTarget(`@${name}`, workingDirectory).stem).split('/')
  const file = path.resolve(workingDirectory, name)
  const isPattern = isFolder(path.resolve(workingDirectory, first)) || (isGlob(first) && !isFile(file))
  return isPattern ? undefined : file
}

function addList(
  expanded: ExpandedPatterns,
  { file, excludes }: { file: string; excludes: boolean },
  plain: string[],
  workingDirectory: string
): void {
  const shown = relativePosix(workingDirectory, file)
  if (!isFile(file))
    throw new SetupError(`@${shown} matches no test: there is no file ${shown} to read a list from. Correct the name.`)
  const lines = listLinesOf(readBytes(file))
  if (lines.length === 0 && !excludes) expanded.empty.push(`The list ${shown} names no test.`)
  const names = new ListedNames(file, workingDirectory)
  const { covers } = searchScopeOf(plain, workingDirectory)
  for (const { line, text } of lines) {
    const place = `${shown}:${line}`
    const isNegated = text.startsWith('!')
    if (isNegated && excludes)
      throw new SetupError(`${place}: a list of tests to take out cannot make exceptions. Remove the line.`)
    const written = text.replace(/^!\s*/, '')
    const find = (name: string): string | undefined =>
      onlyFolder(names.foldersCalled(name, covers), place, workingDirectory)
    const found = patternOfLine(written, find, names, workingDirectory)
    if (found === undefined && excludes)
      expanded.unused.push(`${place}: '${written}' names no test. Correct or remove it.`)
    const pattern = (excludes || isNegated ? '!' : '') + (found ?? listedPath(written))
    expanded.patterns.push(pattern)
    expanded.places.set(pattern, place)
  }
}

/** A remark may follow the name with no `#`, so the name is the most words that lead to a test. */
function patternOfLine(
  text: string,
  find: (name: string) => string | undefined,
  names: ListedNames,
  workingDirectory: string
): string | undefined {
  const starts = [...text.matchAll(/\S(?=\s|$)/g)].map(({ index }) => text.slice(0, index + 1)).reverse()
  for (const start of starts) {
    const { stem, target } = splitTarget(listedPath(start), workingDirectory)
    const name = listedPath(stem.trim())
    const folder = find(name)
    const found = folder === undefined ? isGlob(name) && names.globFor(name) : asPattern(folder, workingDirectory)
    if (found) return target ? `${found}[${target}]` : found
  }
  return undefined
}
