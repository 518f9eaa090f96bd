import path from 'node:path'
import { distance } from 'fastest-levenshtein'
import { unique } from '../common/collections.js'
import { isFolder, listFolder } from '../common/files.js'
import { ancestors, findCheckout, isWithin, realPath, relativePosix } from '../common/paths.js'
import { listOf, plural } from '../common/text.js'
import { DEFAULT_TESTS } from '../model/options.js'
import type { Workspace } from '../model/settings.js'
import { discover, holdsTest } from './discover.js'
import type { Marker } from './folder.js'
import { passesFilters, splitTarget } from './names.js'

const MAX_SUGGESTIONS = 3
const SHORTEST_FRAGMENT = 3
const FIRST_TEST = ` If there are no tests yet, run \`ghul-test init\`, or \`ghul-test create ${DEFAULT_TESTS}/<name>\`.`

/** Why a pattern leads to no test, and what may have been meant. */
export async function explainUnmatched(pattern: string, workspace: Workspace, markers: Marker[]): Promise<string> {
  const { root, workingDirectory } = workspace
  const { stem, target } = splitTarget(pattern, workingDirectory)
  const prefix = `'${pattern}' matches no test${root === workingDirectory ? '' : ` in ${relativePosix(root, workingDirectory)}`}`
  if (target && (await testsIn(stem, workspace, markers)).length > 0)
    return `${prefix}: ${stem} is not built for ${target} in this configuration.`

  const typed = path.resolve(workingDirectory, stem)
  const existing = ancestors(typed).find(isFolder) ?? workingDirectory
  const area = folderToSuggestFrom(realPath(existing), root)
  const folders = withParents(area === undefined ? [] : await testsIn(area, workspace, markers), root)
  const names = folders.map((folder) => relativePosix(workingDirectory, folder))
  // The typo may be in any part of the path that does not exist. Try the last part first.
  const parts = (path.relative(existing, typed) || path.basename(typed)).split(path.sep).reverse()
  const suggestion = parts.map((part) => didYouMean(part, names)).find(Boolean) ?? ''
  const hasNone = names.length === 0 && (area !== undefined || stem === DEFAULT_TESTS)
  return `${prefix}: a test is a folder with ${listOf(markers, 'or')}.${hasNone ? FIRST_TEST : suggestion}`
}

/** A message for each filter that no test's name holds. */
export function explainUnmatchedFilters<T extends { path: string }>(
  texts: string[],
  tests: T[],
  nameOf: (test: T) => string
): string[] {
  const paths = tests.map((test) => test.path)
  return texts
    .filter((text) => !tests.some((test) => passesFilters(nameOf(test), [text])))
    .map(
      (text) => `No test has '${text}' in its name, of ${plural(tests.length, 'test')} found.${didYouMean(text, paths)}`
    )
}

/** A sentence, with a space before it, that offers the paths whose last part is most like `word`. Empty if none is. */
function didYouMean(word: string, paths: string[]): string {
  const wanted = word.toLowerCase().replace(/[*?]/g, '')
  const ranked = unique(paths)
    .map((name) => ({ name, score: nameDistance(wanted, path.posix.basename(name).toLowerCase()) }))
    .filter(({ score }) => Math.floor(score) <= Math.ceil(wanted.length / 3) && score < wanted.length)
    .sort((a, b) => a.score - b.score || a.name.length - b.name.length)
  const nearest = ranked.filter(({ score }) => score === 0 || ranked[0]?.score !== 0).map(({ name }) => name)
  const more = nearest.length > MAX_SUGGESTIONS ? [`one of ${nearest.length - MAX_SUGGESTIONS} more`] : []
  return nearest.length > 0 ? ` Did you mean ${listOf([...nearest.slice(0, MAX_SUGGESTIONS), ...more], 'or')}?` : ''
}

/** The edit distance, with a small penalty when only part of the name matches. */
function nameDistance(word: string, name: string): number {
  const [shorter = '', longer = ''] = [word, name].sort((a, b) => a.length - b.length)
  const toParts = name.split(/[-_. ]/).map((part) => distance(word, part) + 0.5)
  const asFragment = shorter.length >= SHORTEST_FRAGMENT && longer.includes(shorter) ? [0.75] : []
  return Math.min(distance(word, name), ...toParts, ...asFragment)
}

/** The tests' folders, and those below `root` that hold them. */
export function withParents(tests: string[], root: string): string[] {
  return unique(tests.flatMap(ancestors)).filter((folder) => folder !== root && isWithin(root, folder))
}

/** Whether a folder is known to be part of a suite without a search of all that lies below it. */
export function looksLikeSuite(folder: string): boolean {
  return (
    folder.split(path.sep).includes(DEFAULT_TESTS) ||
    listFolder(folder).some((name) => holdsTest(path.join(folder, name)))
  )
}

/** Where to look for suggestions. Outside a checkout the folder may be a whole home, which takes too long. */
function folderToSuggestFrom(folder: string, root: string): string | undefined {
  if (findCheckout(folder) === root) return root
  return [path.join(folder, DEFAULT_TESTS)].find(isFolder) ?? (looksLikeSuite(folder) ? folder : undefined)
}

async function testsIn(pattern: string, { root, workingDirectory }: Workspace, markers: Marker[]): Promise<string[]> {
  // If the folder cannot be searched, there is just no suggestion.
  const discovery = await discover([pattern], workingDirectory, root, markers).catch(() => undefined)
  return discovery?.folders.map(({ folder }) => folder) ?? []
}
