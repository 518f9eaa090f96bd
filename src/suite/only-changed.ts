import path from 'node:path'
import { Minimatch } from 'minimatch'
import { unique } from '../common/collections.js'
import { messageOf } from '../common/errors.js'
import { isFile } from '../common/files.js'
import { headCommit, readLocalTree, type Tree, tryGit } from '../common/git.js'
import { ancestors, findCheckout, isWithin, relativePosix } from '../common/paths.js'
import { plural } from '../common/text.js'
import type { LeftOut, ToolInfo } from '../model/report.js'
import type { Settings } from '../model/settings.js'
import type { Case } from './case.js'
import type { Configuration } from './configuration.js'
import { dependencyFinder } from './dependencies.js'
import { fileIn } from './folder.js'

interface ChangedSelection {
  cases: Case[]
  choice: ToolInfo
  leftOut?: LeftOut[]
  /** Set when the change decided which tests run. */
  since?: string
}

/** Keeps the `cases` that the changed files can affect. `found` holds every case, before any filter. */
export async function onlyChanged(
  cases: Case[],
  found: Case[],
  change: ChangedFiles,
  settings: Settings,
  configuration: Configuration
): Promise<ChangedSelection> {
  const { root } = settings
  const choose = (value: string, reason: string): ToolInfo => ({ name: 'Only changed', value, reason })
  if ('unknown' in change) return { cases, choice: choose('every test runs', change.unknown) }
  const { since } = change
  const files = change.files.map((file) => path.join(root, file))
  const exact = new Set(files)
  const ownerOf = ownerFinder(found, exact, root)
  const isUnrelated = unrelatedMatcher(settings)
  const shared = sharedPaths(settings, configuration)
  const affectsAll = files.find((file) => {
    const owner = ownerOf(file)
    return owner === undefined ? !isUnrelated(file) : shared.some((place) => isWithin(owner, place))
  })
  if (affectsAll !== undefined) {
    const reason = `${relativePosix(root, affectsAll)} differs from ${since}, and could affect any test`
    return { cases, choice: choose('every test runs', reason) }
  }

  const withParents = new Set(files.flatMap(ancestors))
  const owners = new Set(files.map(ownerOf))
  const tracked = await readLocalTree(root, 'HEAD')
  const allDependenciesOf = dependencyFinder()
  const isReached = (test: Case): boolean =>
    // Git cannot say whether an uncommitted test has changed.
    !tracked?.has(relativePosix(root, fileIn(test, test.marker))) ||
    // A test inside another inherits that one's projects and settings.
    ancestors(test.folder).some((folder) => owners.has(folder)) ||
    allDependenciesOf(test).some(
      (place) => withParents.has(place) || ancestors(place).some((above) => exact.has(above))
    )
  // A folder's variants stay together, so that capture can see whether they agree.
  const reached = new Set(cases.filter(isReached).map((test) => test.path))
  const kept = cases.filter((test) => reached.has(test.path))
  const reason = `left out: the change since ${since} reaches neither their folders nor a file that they name`
  const choice = choose(
    plural(kept.length, 'test'),
    `reached by ${plural(files.length, 'changed file')} since ${since}`
  )
  return { cases: kept, choice, since, leftOut: [{ count: cases.length - kept.length, reason }] }
}

/** The cases with a changed file in their folder. */
export function touchedBy(change: ChangedFiles, cases: Case[], root: string): Case[] {
  const folders = new Set('files' in change ? change.files.flatMap((file) => ancestors(path.join(root, file))) : [])
  return cases.filter((test) => folders.has(test.folder))
}

/** Finds the nearest test folder around a file: one of this run, of another suite, or one that the change removes. */
function ownerFinder(found: Case[], changed: Set<string>, root: string): (file: string) => string | undefined {
  const known = new Set(found.map((test) => test.folder))
  const aboveTests = new Set([...known].flatMap(ancestors))
  const isOtherTest = (folder: string): boolean => {
    const holds = (name: string): boolean => changed.has(path.join(folder, name)) || isFile(path.join(folder, name))
    // A ghul-project.json marks libraries too, and anyone may have a file called test.json.
    return !aboveTests.has(folder) && (holds('ghulflags') || (holds('test.json') && holds('test.ghul')))
  }
  return (file) =>
    ancestors(path.dirname(file)).find((folder) => isWithin(root, folder) && (known.has(folder) || isOtherTest(folder)))
}

function unrelatedMatcher({ unrelatedPaths, root }: Settings): (file: string) => boolean {
  const globs = unrelatedPaths.map((glob) => ({
    isException: glob.startsWith('!'),
    matcher: new Minimatch(glob.replace(/^!?(\.?\/)?/, '').replace(/\/$/, ''), { dot: true, nocomment: true })
  }))
  return (file) => {
    const names = ancestors(file)
      .filter((each) => each !== root && isWithin(root, each))
      .map((each) => relativePosix(root, each))
    return globs.findLast(({ matcher }) => names.some((name) => matcher.match(name)))?.isException === false
  }
}

/** The paths that every test is built with. A change in a test folder that holds one affects all tests. */
function sharedPaths(settings: Settings, configuration: Configuration): string[] {
  const libraries = Object.values(configuration.targets).flatMap((target) => target.libraries)
  const compiler = typeof configuration.compiler === 'object' ? configuration.compiler : {}
  const configured = [...libraries.flatMap(({ root }) => root), compiler.publish ?? compiler.path ?? '.']
  const given = ['.', settings.compiler?.value ?? '.', settings.runtimeDll?.value ?? '.']
  return [
    ...given.map((place) => path.resolve(settings.workingDirectory, place)),
    ...configured.map((place) => path.resolve(configuration.folder, place))
  ]
}

/** The commit that the checkout is compared with. */
export interface Base {
  /** A commit or a ref. Missing where the event has none. */
  name?: string
  /** Gets the files of a commit that a shallow checkout lacks. */
  fetchTree?: (commit: string) => Promise<Tree>
  /** False in CI, where untracked files come from earlier steps. */
  countsUntracked: boolean
}

/** The files that differ from the base, by their paths from the root. `unknown` says why git cannot list them. */
type ChangedFiles = { since: string; files: string[] } | { unknown: string }

export async function readChangedFiles(root: string, base: Base): Promise<ChangedFiles> {
  const { name, fetchTree, countsUntracked } = base
  if (name === undefined) return { unknown: 'this event has no earlier commit to compare with' }
  if (findCheckout(root) !== root) return { unknown: 'the tests are not in a git checkout' }
  // A job that checks out another commit than the change's would otherwise pass with nothing run.
  if (fetchTree && name === (await headCommit(root))) return { unknown: 'the checkout is the base itself' }
  const since = name.replace(/^([0-9a-f]{7})[0-9a-f]{33,57}$/, '$1')
  const list = async (...args: string[]): Promise<string[] | undefined> =>
    (await tryGit(root, ...args))?.toString().split('\0').filter(Boolean)
  const diff = (...commits: string[]): Promise<string[] | undefined> =>
    list('diff', '--name-only', '-z', '--no-renames', '--ignore-submodules=none', '--end-of-options', ...commits, '--')
  const fetched = async (): Promise<string[] | undefined> => {
    const head = fetchTree && (await readLocalTree(root, 'HEAD'))
    return head && differences(await fetchTree(name), head)
  }
  try {
    const parts = await Promise.all([
      name === 'HEAD' ? [] : diff(name, 'HEAD').then((files) => files ?? fetched()),
      diff('HEAD'),
      countsUntracked ? list('ls-files', '-z', '--others', '--exclude-standard') : []
    ])
    if (parts.includes(undefined)) return { unknown: `git cannot compare the checkout with ${since}` }
    return { since, files: unique(parts.flatMap((files) => files ?? [])) }
  } catch (error) {
    return { unknown: `${since} could not be fetched: ${messageOf(error)}` }
  }
}

function differences(before: Tree, after: Tree): string[] {
  const versionOf = (tree: Tree, file: string): string => `${Number(tree.get(file)?.mode)} ${tree.get(file)?.sha ?? ''}`
  const files = unique([...before.keys(), ...after.keys()])
  return files.filter((file) => versionOf(before, file) !== versionOf(after, file))
}
