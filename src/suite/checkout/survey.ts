import path from 'node:path'
import { groupBy, memoise } from '../../common/collections.js'
import { isFile } from '../../common/files.js'
import { ignoredByGit } from '../../common/git.js'
import type { FileWarning } from '../../common/log.js'
import { ancestors, findCheckout, isWithin, relativePosix, searchedFolders, toPosix } from '../../common/paths.js'
import type { Settings } from '../../model/settings.js'
import { searchOf } from '../discover.js'
import { fileIn, type Marker, type TestFolder } from '../folder.js'
import { isRead } from '../lint.js'
import { entriesOfArchive } from './archive.js'
import { describeGaps } from './gaps.js'
import { readIndex } from './index-entries.js'

/** Without one of these the tests still run, but with another compiler or other flags. */
const SETTINGS_FILES = ['ghul-test.json', 'global.json', '.config/dotnet-tools.json', 'dotnet-tools.json']

interface Survey {
  /** The folders again, each with what git tracks in it. */
  folders: TestFolder[]
  /** What the commit holds and the checkout lacks. */
  gaps: string[]
  /** What the checkout holds and git would not commit. */
  ignored: FileWarning[]
}

/** Holds the folders that were found against what git tracks. A clean checkout costs one call of git. */
export async function surveyCheckout(found: TestFolder[], markers: Marker[], settings: Settings): Promise<Survey> {
  const { patterns, workingDirectory, root } = settings
  const search = searchOf(patterns, workingDirectory)
  const tops = searchedFolders(patterns, workingDirectory)
  // A link may have led the search out of the folders that it began in.
  const outside = found.filter(({ folder }) => !tops.some((top) => folder === top || folder.startsWith(top + path.sep)))
  const absentSettings = ancestors(workingDirectory)
    .filter((folder) => isWithin(root, folder))
    .flatMap((folder) => SETTINGS_FILES.map((name) => path.join(folder, name)))
    .filter((file) => !isFile(file))
  const index = await readIndex([...tops, ...outside.map(({ folder }) => folder), ...absentSettings], search.mayEnter)
  const entries =
    index.checkouts.size > 0
      ? index.entries
      : entriesOfArchive(root, [...tops, ...found.map(({ folder }) => folder)], search)

  const testOf = testFinder(found)
  const byFolder = groupBy(entries, ({ file }) => testOf(file)?.folder ?? '')
  const checkoutAbove = memoise(findCheckout)
  const folders = found.map((test): TestFolder => {
    const names = byFolder.get(test.folder)?.map(({ file }) => toPosix(file.slice(test.folder.length + 1)))
    const isKnown = names !== undefined || index.checkouts.has(checkoutAbove(path.dirname(test.folder)) ?? '')
    return { ...test, tracked: isKnown ? new Set(names) : undefined }
  })
  return {
    folders,
    gaps: describeGaps(
      entries,
      { search, markers, tests: found, testOf, absentSettings, moved: index.moved },
      settings
    ),
    ignored: await ignoredFiles(folders, markers, root)
  }
}

function testFinder(tests: TestFolder[]): (file: string) => TestFolder | undefined {
  const known = new Map<string, TestFolder | undefined>(tests.map((test) => [test.folder, test]))
  const testOf = (file: string): TestFolder | undefined => {
    const folder = path.dirname(file)
    if (!known.has(folder)) known.set(folder, folder === file ? undefined : testOf(folder))
    return known.get(folder)
  }
  return testOf
}

/** Such a file is checked here, and is missing from every other checkout. */
async function ignoredFiles(tests: TestFolder[], markers: Marker[], root: string): Promise<FileWarning[]> {
  const untracked = tests.map((test) => ({
    test,
    names: test.files.filter((name) => test.tracked?.has(name) === false && isRead(name))
  }))
  const ignored = await ignoredByGit(untracked.flatMap(({ test, names }) => names.map((name) => fileIn(test, name))))
  return untracked.flatMap(({ test, names }) => {
    const own = names.filter((name) => ignored.has(fileIn(test, name)))
    // A test that is ignored as a whole is generated, or private.
    if (markers.some((marker) => own.includes(marker)) && !test.tracked?.size) return []
    return own.map((name) => {
      const file = relativePosix(root, fileIn(test, name))
      return { file, message: describeIgnored(file, ignored.get(fileIn(test, name)) ?? '') }
    })
  })
}

export function describeIgnored(file: string, rule: string): string {
  return `git ignores ${file} (${rule}), so a commit would leave it out and CI would not check it. Change that rule, or add the file with \`git add --force\`.`
}
