import fs from 'node:fs'
import path from 'node:path'
import { Minimatch } from 'minimatch'
import { unique } from '../common/collections.js'
import { messageOf } from '../common/errors.js'
import { isFile } from '../common/files.js'
import { COMMIT_SHA, headCommit, readLocalTree, type Tree, tryGit } from '../common/git.js'
import { ancestors, findCheckout, isWithin, realPath, relativePosix, toPosix } from '../common/paths.js'
import { readText } from '../common/read-file.js'
import { plural, splitLines } from '../common/text.js'
import type { LeftOut, ToolInfo } from '../model/report.js'
import { commandIn, type Settings } from '../model/settings.js'
import type { Case } from './case.js'
import type { Configuration, Library } from './configuration.js'
import { dependencyFinder } from './dependencies.js'
import { absoluteGlob } from './discover.js'
import { fileIn } from './folder.js'
import { listFilesIn } from './test-lists.js'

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
  const isShared = sharedMatcher(settings, configuration)
  const affectsAll = files.find((file) => {
    const owner = ownerOf(file)
    return (owner === undefined && !isUnrelated(file)) || isShared(file, owner)
  })
  if (affectsAll !== undefined) {
    const reason = `${relativePosix(root, affectsAll)} differs from ${since}, and could affect any test`
    return { cases, choice: choose('every test runs', reason) }
  }

  const withParents = new Set(files.flatMap(ancestors))
  const owners = new Set(files.map(ownerOf))
  const isUntracked = await untrackedFinder(root)
  const allDependenciesOf = dependencyFinder(Object.values(configuration.targets).flatMap(({ flags }) => flags ?? []))
  const isReached = (test: Case): boolean =>
    isUntracked(fileIn(test, test.marker)) ||
    // A test inside another inherits that one's projects and settings.
    ancestors(test.folder).some((folder) => owners.has(folder)) ||
    allDependenciesOf(test).some(
      (place) =>
        withParents.has(place) ||
        ancestors(place).some((above) => exact.has(above)) ||
        (!isWithin(test.folder, place) && isUntracked(place))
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

/** Whether a changed file is, or is in a test folder that holds, something that every test is built with. */
function sharedMatcher(settings: Settings, configuration: Configuration): (file: string, owner?: string) => boolean {
  const { folder, runtime, ildasm, wasm_host, ghul } = configuration
  const libraries = Object.values(configuration.targets).flatMap((target) => target.libraries)
  const compiler = typeof configuration.compiler === 'object' ? configuration.compiler : {}
  const inRoots = (library: Library, names: string[]): string[] =>
    library.root.flatMap((root) => names.map((name) => path.resolve(folder, root, name)))
  const commands = [compiler.command, wasm_host, ghul].flatMap((command) => commandIn(folder, command ?? ''))
  const configured = [
    ...libraries.flatMap((library) => [...inRoots(library, ['.', library.loader ?? '.']), library.loader]),
    ...[compiler.publish, compiler.path, ildasm, ...commands],
    ...(typeof runtime === 'object' ? Object.values(runtime) : [])
  ]
  const { workingDirectory, compiler: chosen, runtimeDll, host, target } = settings
  const given = ['.', chosen?.value, runtimeDll?.value, settings.ildasm?.value, ...host, ...target]
  // These two kinds of file decide which tests run, and which may fail.
  const lists = [...listFilesIn(settings.patterns, workingDirectory), settings.knownFailures?.value ?? []].flat()
  const places = [
    ...lists.flatMap((file) => [file, realPath(file)]),
    ...[...given, ...commandIn(workingDirectory, chosen?.value ?? '')].map((place) =>
      path.resolve(workingDirectory, place ?? '.')
    ),
    ...['.', ...configured].map((place) => path.resolve(folder, place ?? '.'))
  ]
  const sources = libraries.flatMap((library) => sourcePatterns(library, folder))
  return (file, owner = file) =>
    places.some((place) => isWithin(owner, place)) || sources.some((glob) => glob.match(toPosix(file)))
}

/** A library's sources are globs, or `@` and a file that lists them. */
function sourcePatterns({ root, sources }: Library, folder: string): Minimatch[] {
  const globsIn = (top: string): string[] =>
    sources.flatMap((source) => {
      const list = path.resolve(top, source.slice(1))
      const listed = source.startsWith('@') && isFile(list) ? [list, ...splitLines(readText(list))] : [source]
      return listed.flatMap((name) => (name.trim() ? absoluteGlob(name.trim(), top) : []))
    })
  return root.flatMap((top) => globsIn(path.resolve(folder, top))).map((glob) => new Minimatch(glob, { dot: true }))
}

/** Finds the files and folders that exist and that git does not hold, so that it cannot say whether they changed. */
async function untrackedFinder(root: string): Promise<(place: string) => boolean> {
  const files = [...((await readLocalTree(root, 'HEAD'))?.keys() ?? [])]
  const held = new Set(files.flatMap((file) => ancestors(path.join(root, file))))
  // What lies behind a link is a dependency too, under its real path.
  return (place) => !held.has(place) && fs.existsSync(place) && realPath(place) === place
}

/** The commit that the checkout is compared with. */
export interface Base {
  /** A commit or a ref. Missing where the event has none. */
  name?: string
  /** Why there is no name, where the event is not the reason. */
  unknown?: string
  /** Whether to measure from the commit itself. Otherwise it is from where the checkout's history left it. */
  isExact?: boolean
  /** Gets the files of a commit that a shallow checkout lacks. */
  fetchTree?: (commit: string) => Promise<Tree>
  /** False in CI, where untracked files come from earlier steps. */
  countsUntracked: boolean
}

/** The files that differ from the base, by their paths from the root. `unknown` says why git cannot list them. */
type ChangedFiles = { since: string; files: string[] } | { unknown: string }

export async function readChangedFiles(root: string, base: Base): Promise<ChangedFiles> {
  const { fetchTree, countsUntracked } = base
  if (base.name === undefined) return { unknown: base.unknown ?? 'this event has no earlier commit to compare with' }
  if (findCheckout(root) !== root) return { unknown: 'the tests are not in a git checkout' }
  const start = base.isExact || base.name === 'HEAD' ? { name: base.name } : await mergeBase(root, base.name)
  if ('unknown' in start) return start
  const { name } = start
  // A job that checks out another commit than the change's would otherwise pass with nothing run.
  if (fetchTree && name === (await headCommit(root))) return { unknown: 'the checkout is the base itself' }
  const since = abbreviate(name) + (name === base.name ? '' : ` (the merge base with ${abbreviate(base.name)})`)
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

function abbreviate(name: string): string {
  return COMMIT_SHA.test(name) ? name.slice(0, 7) : name
}

/** The ref itself if the checkout descends from it, and else the commit where the two parted. */
async function mergeBase(root: string, ref: string): Promise<{ name: string } | { unknown: string }> {
  const ask = async (...args: string[]): Promise<string | undefined> => (await tryGit(root, ...args))?.toString().trim()
  const tip = await ask('rev-parse', '--verify', '--end-of-options', `${ref}^{commit}`)
  const shared = tip && (await ask('merge-base', tip, 'HEAD'))
  if (shared) return { name: shared === tip ? ref : shared }
  const problem = tip ? `the checkout has no commit in common with ${ref}` : `git knows no commit called ${ref}`
  const isShallow = (await ask('rev-parse', '--is-shallow-repository')) === 'true'
  return { unknown: isShallow ? `${problem}. The clone is shallow: run \`git fetch --unshallow\`` : problem }
}

function differences(before: Tree, after: Tree): string[] {
  const versionOf = (tree: Tree, file: string): string => `${Number(tree.get(file)?.mode)} ${tree.get(file)?.sha ?? ''}`
  const files = unique([...before.keys(), ...after.keys()])
  return files.filter((file) => versionOf(before, file) !== versionOf(after, file))
}
