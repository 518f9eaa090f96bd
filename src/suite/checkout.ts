// Warns when the checkout lacks tests that the commit holds, or holds files that git would not commit.
import fs from 'node:fs'
import path from 'node:path'
import { format } from 'node:util'
import { groupBy, memoise, unique } from '../common/collections.js'
import { isFile, isLink, listFolder } from '../common/files.js'
import { ignoredByGit } from '../common/git.js'
import type { FileWarning } from '../common/log.js'
import { ancestors, findCheckout, isWithin, relativePosix, searchedFolders, toPosix } from '../common/paths.js'
import { formatCount, listOf } from '../common/text.js'
import type { Settings } from '../model/settings.js'
import { type SearchScope, searchScopeOf } from './discover.js'
import { hasTrait } from './file-kinds.js'
import { fileIn, type Marker, type TestFolder } from './folder.js'
import { entriesOfArchive, type IndexEntry, readIndex } from './git-index.js'
import { TOOL_MANIFESTS } from './tool-manifest.js'

/** Without one of these the tests still run, but with another compiler or other flags. */
const SETTINGS_FILES = ['ghul-test.json', 'global.json', ...TOOL_MANIFESTS]

export interface CheckoutComparison {
  /** What the commit holds and the checkout lacks. */
  missing: string[]
  /** What the checkout holds and git would not commit. */
  ignored: FileWarning[]
}

/** Compares the test folders with what git tracks, and sets their `tracked`. A clean checkout needs one call of git. */
export async function compareWithGit(
  tests: TestFolder[],
  markers: Marker[],
  settings: Settings
): Promise<CheckoutComparison> {
  const { patterns, workingDirectory, root } = settings
  const scope = searchScopeOf(patterns, workingDirectory)
  const tops = searchedFolders(patterns, workingDirectory)
  const folders = tests.map(({ folder }) => folder)
  // A test that was found through a link may be outside the searched folders.
  const outside = folders.filter((folder) => !tops.some((top) => folder === top || folder.startsWith(top + path.sep)))
  const absentSettings = ancestors(workingDirectory)
    .filter((folder) => isWithin(root, folder))
    .flatMap((folder) => SETTINGS_FILES.map((name) => path.join(folder, name)))
    .filter((file) => !isFile(file))
  const index = await readIndex([...tops, ...outside, ...absentSettings], scope)
  const entries = index.size > 0 ? [...index.values()].flat() : entriesOfArchive(root, [...tops, ...folders], scope)

  const testOf = testFinder(tests)
  const byFolder = groupBy(entries, ({ file }) => testOf(file)?.folder ?? '')
  const checkoutAbove = memoise(findCheckout)
  for (const test of tests) {
    const own = byFolder.get(test.folder)
    const nameOf = ({ file }: IndexEntry): string => toPosix(file.slice(test.folder.length + 1))
    if (own || index.has(checkoutAbove(path.dirname(test.folder)) ?? '')) test.tracked = new Set(own?.map(nameOf))
    test.trackedLinks = new Set(own?.filter(({ kind }) => kind === 'link').map(nameOf))
  }
  return {
    missing: describeMissing(entries, { scope, markers, tests, testOf, absentSettings }, settings),
    ignored: await ignoredFiles(tests, markers, root)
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

/** Warns of test files that git ignores, because every other checkout lacks them. */
async function ignoredFiles(tests: TestFolder[], markers: Marker[], root: string): Promise<FileWarning[]> {
  const untrackedIn = (test: TestFolder): string[] =>
    test.files.filter((name) => test.tracked?.has(name) === false && hasTrait(name, 'read'))
  const rules = await ignoredByGit(tests.flatMap((test) => untrackedIn(test).map((name) => fileIn(test, name))))
  return tests.flatMap((test) => {
    const ignored = untrackedIn(test).filter((name) => rules.has(fileIn(test, name)))
    // A test that is ignored as a whole is generated, or private.
    if (markers.some((marker) => ignored.includes(marker)) && !test.tracked?.size) return []
    return ignored.map((name) => {
      const file = relativePosix(root, fileIn(test, name))
      return { file, message: describeIgnored(file, rules.get(fileIn(test, name)) ?? '') }
    })
  })
}

export function describeIgnored(file: string, rule: string): string {
  return `git ignores ${file} (${rule}), so a commit would leave it out and CI would not check it. Change that rule, or add the file with \`git add --force\`.`
}

const MAX_NAMED = 10
const LONGEST_LINK_BYTES = 1024

/** `%s` stands for the names. */
const MISSING_MESSAGES = {
  submodule: `The submodule %s is not checked out, so no test in it is run. Give actions/checkout \`submodules: recursive\`, or run \`git submodule update --init --recursive\`.`,
  moved: `The submodule %s is at another commit than the one that is recorded, so its tests may be others. Give actions/checkout \`submodules: recursive\`.`,
  sparse: `The sparse checkout leaves out %s, which this run therefore does not check. Widen the checkout.`,
  settings: `The sparse checkout leaves out %s, so the tests may be built in another way than the commit asks. Widen the checkout.`,
  unexported: `This checkout is an archive, and export-ignore keeps %s out of it, so tests may be missing. Install git before actions/checkout runs.`,
  deleted: `The commit holds %s, which the workspace lacks and this run therefore does not check. See what an earlier step removed.`,
  dangling: `The link %s leads nowhere, so no test behind it is run. Check out what it leads to.`,
  flattened: `The link %s is checked out as a plain file, so what it leads to is not read. Check out with \`core.symlinks\` set to true.`
}
type MissingCause = keyof typeof MISSING_MESSAGES

interface CheckoutState {
  scope: SearchScope
  markers: Marker[]
  tests: TestFolder[]
  /** The settings files that the run looked for and did not find. */
  absentSettings: string[]
  /** The test that a file lies in, at any depth. */
  testOf: (file: string) => TestFolder | undefined
}

/** One warning for each cause. */
function describeMissing(entries: IndexEntry[], state: CheckoutState, { root, inCi }: Settings): string[] {
  const missing = entries.flatMap((entry) => {
    const cause = whyMissing(entry, state, inCi)
    const isMarker = cause !== 'unexported' && state.markers.some((marker) => marker === path.basename(entry.file))
    return cause ? { cause, name: relativePosix(root, isMarker ? path.dirname(entry.file) : entry.file) } : []
  })
  return [...groupBy(missing, ({ cause }) => cause).values()].map((alike) => {
    const names = unique(alike.map(({ name }) => name))
    const more = names.length > MAX_NAMED ? [`${formatCount(names.length - MAX_NAMED)} more`] : []
    const [{ cause }] = alike
    const message = format(MISSING_MESSAGES[cause], listOf([...names.slice(0, MAX_NAMED), ...more]))
    const isExcludable = cause !== 'settings' && cause !== 'unexported'
    return isExcludable ? `${message} If that is meant, exclude it with a \`!\` pattern.` : message
  })
}

function whyMissing(entry: IndexEntry, state: CheckoutState, inCi: boolean): MissingCause | undefined {
  const { file, kind, isSkipped } = entry
  const { scope, testOf } = state
  if (kind === 'unexported') return kind
  if (inCi && entry.isMoved) return 'moved'
  if (kind === 'submodule')
    return (scope.mayEnter(file) || testOf(file)) && isNotCheckedOut(file, state) ? kind : undefined
  if (isSkipped && state.absentSettings.includes(file)) return 'settings'
  // Outside CI, an uncommitted deletion is normal and draws no warning.
  if ((isSkipped || inCi) && isMissingTestFile(entry, state)) return isSkipped ? 'sparse' : 'deleted'
  if (kind !== 'link') return undefined
  if (isFlattened(file)) return testOf(file) || scope.mayEnter(file) ? 'flattened' : undefined
  // A test with a dangling source or expectation fails by itself.
  return !testOf(file) && isLink(file) && !fs.existsSync(file) && scope.mayEnter(file) ? 'dangling' : undefined
}

/** A cache or an earlier step may have put something else in a submodule's folder. */
function isNotCheckedOut(submodule: string, { tests, testOf }: CheckoutState): boolean {
  const names = listFolder(submodule)
  if (names.every((name) => name === '.git')) return true
  return !names.includes('.git') && !testOf(submodule) && !tests.some(({ folder }) => isWithin(submodule, folder))
}

function isMissingTestFile({ file, kind, isSkipped }: IndexEntry, { scope, markers, testOf }: CheckoutState): boolean {
  const [folder, name] = [path.dirname(file), path.basename(file)]
  const test = testOf(file)
  if (test?.folder === folder && test.files.includes(name)) return false
  const isMarker = markers.some((marker) => marker === name)
  // Other files may be committed artifacts, which the runner itself deletes.
  const isOfTest = test !== undefined && (isSkipped === true || hasTrait(name, 'read'))
  if (!isMarker && !isOfTest && kind !== 'link') return false
  if (fs.existsSync(file) || isLink(file)) return false
  return isMarker ? scope.covers(folder) : isOfTest || scope.mayEnter(file)
}

/** Without `core.symlinks`, git writes a file that holds the link's target. */
function isFlattened(file: string): boolean {
  if (isLink(file) || !isFile(file) || fs.statSync(file).size > LONGEST_LINK_BYTES) return false
  const target = fs.readFileSync(file, 'utf8')
  return /^[^\n\0]+$/.test(target) && fs.existsSync(path.resolve(path.dirname(file), target))
}
