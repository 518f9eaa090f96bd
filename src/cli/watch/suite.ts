import path from 'node:path'
import { groupBy, unique } from '../../common/collections.js'
import { ancestors, relativePosix, searchedFolders } from '../../common/paths.js'
import type { Settings } from '../../model/settings.js'
import { type Case, nameOfCase } from '../../suite/case.js'
import { type Configuration, defaultConfiguration, readConfiguration } from '../../suite/configuration.js'
import { dependencyFinder } from '../../suite/dependencies.js'
import { holdsTest } from '../../suite/discover.js'
import { passesFilters, splitTarget } from '../../suite/names.js'
import type { Base } from '../../suite/only-changed.js'
import { selectTests } from '../../suite/select.js'
import { libraryAliases } from '../../toolchain/libraries.js'
import { asPattern } from '../naming.js'

/** With no change to measure, git is not asked for one, and only the tests that failed start before the others. */
export const NO_BASE: Base = { countsUntracked: false }

const LIBRARY_FILE = /\.(ghul|m?js)$|^VERSION$/

/** The tests being watched, by the paths of their folders, and the files that each depends on. */
export class WatchedSuite {
  configuration: Configuration
  /** What is wrong with the selection as a whole. */
  problems: string[] = []
  private cases = new Map<string, Case[]>()
  private readonly reach = new Map<string, string[]>()
  private libraries: string[] = []
  readonly settings: Settings

  constructor(settings: Settings) {
    this.settings = { ...settings, onlyFailed: false, onlyChanged: false }
    this.configuration = defaultConfiguration(settings.workingDirectory)
  }

  get tests(): string[] {
    return [...this.cases.keys()]
  }

  casesOf(tests: string[]): Case[] {
    return tests.flatMap((test) => this.cases.get(test) ?? [])
  }

  /** Finds the tests anew, and returns those that were not there before. */
  async findTests(): Promise<string[]> {
    const { settings, cases: before } = this
    this.configuration = readConfiguration(settings.workingDirectory, settings.config)
    this.libraries = libraryAliases(this.configuration).map(([root]) => root)
    const { tests, problems } = await selectTests(settings, this.configuration, NO_BASE)
    this.problems = problems
    this.cases = groupBy(tests, (test) => test.path)
    const added = this.tests.filter((test) => !before.has(test))
    this.findDependencies(added)
    return added
  }

  /** Reads again what these tests name outside their folders. */
  findDependencies(tests: string[]): void {
    const allDependenciesOf = dependencyFinder()
    for (const test of tests) this.reach.set(test, unique(this.casesOf([test]).flatMap(allDependenciesOf)))
  }

  /** The files and folders in which an edit can matter. */
  places(): string[] {
    const { patterns, workingDirectory, root } = this.settings
    const reached = this.tests.flatMap((test) => this.reach.get(test) ?? [])
    // A folder above the checkout may be the whole disk.
    const isTooWide = (place: string): boolean => place !== root && root.startsWith(path.join(place, path.sep))
    return unique([...searchedFolders(patterns, workingDirectory), ...this.libraries, ...reached]).filter(
      (place) => !isTooWide(place)
    )
  }

  reachedBy(files: string[]): string[] {
    const around = new Set(files.flatMap(ancestors))
    return this.tests.filter((test) => this.reach.get(test)?.some((place) => around.has(place)))
  }

  /** Whether an edit could add a test to the selection, or take one away. */
  mayChangeSelection(file: string): boolean {
    return !/\.(ghul|expected)$/.test(file) || this.reachedBy([file]).length === 0
  }

  /** Whether a file belongs to a target's library, which servers have read once and for all. */
  isOfLibrary(file: string): boolean {
    const owner = ancestors(file).find((folder) => this.libraries.includes(folder) || holdsTest(folder))
    return LIBRARY_FILE.test(path.basename(file)) && this.libraries.includes(owner ?? '')
  }

  isTracked(file: string): boolean {
    return this.casesOf(this.reachedBy([file])).some(({ folder, tracked }) => tracked?.has(relativePosix(folder, file)))
  }

  /** Settings that select these tests by name, which spares a run the search of the whole suite. */
  settingsFor(tests: string[]): Settings {
    const { settings } = this
    if (tests.length === this.cases.size) return settings
    const hasTargets = settings.patterns.some((pattern) => splitTarget(pattern, settings.workingDirectory).target)
    const names = this.casesOf(tests).map((test) => {
      const folder = asPattern(test.folder, settings)
      return hasTargets ? nameOfCase({ ...test, path: folder }) : folder
    })
    const exclusions = settings.patterns.filter((pattern) => pattern.startsWith('!'))
    // A filter or a tag that none of these few has would be reported as a mistake.
    const isUsed = (text: string): boolean =>
      this.casesOf(tests).some((test) => passesFilters(nameOfCase(test), [text]))
    return {
      ...settings,
      patterns: [...unique(names), ...exclusions],
      nameFilters: settings.nameFilters.filter(isUsed),
      tags: settings.tags.filter((tag) => this.casesOf(tests).some((test) => test.tags?.includes(tag)))
    }
  }
}
