import path from 'node:path'
import { Minimatch } from 'minimatch'
import { isFile } from '../common/files.js'
import { readLocalTree } from '../common/git.js'
import { ancestors, isWithin, relativePosix } from '../common/paths.js'
import { plural } from '../common/text.js'
import type { LeftOut, ToolInfo } from '../model/report.js'
import type { Settings } from '../model/settings.js'
import type { Case } from './case.js'
import type { ChangedFiles } from './change.js'
import type { Configuration } from './configuration.js'
import { fileIn } from './folder.js'
import { reachFinder } from './reach.js'

export interface ChangedSelection {
  cases: Case[]
  leftOut: LeftOut[]
  choices: ToolInfo[]
  /** Set when the change decided which tests run. */
  changedSince?: string
}

/** Keeps the `cases` that the changed files can affect. `found` holds every case, before any filter. */
export async function onlyChanged(
  cases: Case[],
  found: Case[],
  change: ChangedFiles,
  { settings, configuration }: { settings: Settings; configuration: Configuration }
): Promise<ChangedSelection> {
  const { root } = settings
  const everything = (reason: string): ChangedSelection => ({
    cases,
    leftOut: [],
    choices: [{ name: 'Only changed', value: 'every test runs', reason }]
  })
  if ('unknown' in change) return everything(change.unknown)
  const files = change.files.map((file) => path.join(root, file))
  const exact = new Set(files)
  const ownerOf = ownerFinder(found, exact, root)
  const isUnrelated = unrelatedMatcher(settings)
  const shared = sharedPaths(settings, configuration)
  const affectsAll = files.find((file) => {
    const owner = ownerOf(file)
    return owner === undefined ? !isUnrelated(file) : shared.some((place) => isWithin(owner, place))
  })
  if (affectsAll !== undefined)
    return everything(`${relativePosix(root, affectsAll)} differs from ${change.since}, and could affect any test`)

  const withParents = new Set(files.flatMap(ancestors))
  const owners = new Set(files.map(ownerOf))
  const tracked = await readLocalTree(root, 'HEAD')
  const reachOf = reachFinder()
  const isReached = (test: Case): boolean =>
    // Git cannot say whether an uncommitted test has changed.
    !tracked?.has(relativePosix(root, fileIn(test, test.marker))) ||
    // A test inside another inherits that one's projects and settings.
    ancestors(test.folder).some((folder) => owners.has(folder)) ||
    reachOf(test).some((place) => withParents.has(place) || ancestors(place).some((above) => exact.has(above)))
  // A folder's variants stay together, so that capture can see whether they agree.
  const reached = new Set(cases.filter(isReached).map((test) => test.path))
  const kept = cases.filter((test) => reached.has(test.path))
  const reason = `left out: the change since ${change.since} reaches neither their folders nor a file that they name`
  return {
    cases: kept,
    changedSince: change.since,
    leftOut: kept.length < cases.length ? [{ count: cases.length - kept.length, reason }] : [],
    choices: [
      {
        name: 'Only changed',
        value: plural(kept.length, 'test'),
        reason: `reached by ${plural(files.length, 'changed file')} since ${change.since}`
      }
    ]
  }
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
  return [
    settings.workingDirectory,
    ...[settings.compiler, settings.runtimeDll].flatMap((given) =>
      given ? path.resolve(settings.workingDirectory, given.value) : []
    ),
    ...[...libraries.flatMap(({ root }) => root), compiler.publish ?? compiler.path ?? '.'].map((place) =>
      path.resolve(configuration.folder, place)
    )
  ]
}
