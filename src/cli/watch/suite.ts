import path from 'node:path'
import { groupBy, unique } from '../../common/collections.js'
import { ancestors, isWithin, relativePosix, searchedFolders } from '../../common/paths.js'
import { plural } from '../../common/text.js'
import { hasFailed, hashPaths, type Report, type TestResult } from '../../model/report.js'
import type { Settings } from '../../model/settings.js'
import { type Case, isRunnable, nameOfCase } from '../../suite/case.js'
import { type Configuration, defaultConfiguration, readConfiguration } from '../../suite/configuration.js'
import { dependencyFinder } from '../../suite/dependencies.js'
import { holdsTest } from '../../suite/discover.js'
import { passesFilters, splitTarget } from '../../suite/names.js'
import type { Base } from '../../suite/only-changed.js'
import { selectTests } from '../../suite/select.js'
import { libraryAliases } from '../../toolchain/libraries.js'
import { asPattern } from '../naming.js'

/** A base with no commit: git is not asked what changed, and only failed tests are run first. */
export const NO_BASE: Base = { countsUntracked: false }

const LIBRARY_FILE = /\.(ghul|m?js)$|^VERSION$/

/** The tests being watched, by the paths of their folders: the files that each depends on, and its latest result. */
export class WatchedSuite {
  configuration: Configuration
  /** What is wrong with the selection as a whole. */
  problems: string[] = []
  private cases = new Map<string, Case[]>()
  private readonly dependencies = new Map<string, string[]>()
  private libraries: string[] = []
  private readonly results = new Map<string, TestResult[]>()
  /** Tests whose result is out of date, or whose run was stopped. */
  private readonly pending = new Set<string>()
  private lastRun?: Report

  constructor(readonly settings: Settings) {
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
    for (const test of tests) this.dependencies.set(test, unique(this.casesOf([test]).flatMap(allDependenciesOf)))
  }

  /** The files and folders in which an edit can matter. */
  watchedPaths(): string[] {
    const { patterns, workingDirectory, root } = this.settings
    const reached = this.tests.flatMap((test) => this.dependencies.get(test) ?? [])
    const paths = unique([...searchedFolders(patterns, workingDirectory), ...this.libraries, ...reached])
    // A folder above the checkout may be the whole disk.
    return paths.filter((each) => each === root || !isWithin(each, root))
  }

  reachedBy(files: string[]): string[] {
    const around = new Set(files.flatMap(ancestors))
    return this.tests.filter((test) => this.dependencies.get(test)?.some((place) => around.has(place)))
  }

  /** Whether an edit could add a test to the selection, or take one away. */
  mayChangeSelection(file: string): boolean {
    return !/\.(ghul|expected)$/.test(file) || this.reachedBy([file]).length === 0
  }

  /** Whether a file belongs to a target's library, which a server reads only when it starts. */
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
    const cases = this.casesOf(tests)
    const hasTargets = settings.patterns.some((pattern) => splitTarget(pattern, settings.workingDirectory).target)
    const names = cases.map((test) => {
      const folder = asPattern(test.folder, settings.workingDirectory)
      return hasTargets ? nameOfCase({ ...test, path: folder }) : folder
    })
    return {
      ...settings,
      patterns: [...unique(names), ...settings.patterns.filter((pattern) => pattern.startsWith('!'))],
      // A filter or a tag that none of these few has would be reported as a mistake.
      nameFilters: settings.nameFilters.filter((text) => cases.some((test) => passesFilters(nameOfCase(test), [text]))),
      tags: settings.tags.filter((tag) => cases.some((test) => test.tags?.includes(tag)))
    }
  }

  forgetResults(tests: string[]): void {
    for (const test of tests) {
      this.results.delete(test)
      this.pending.add(test)
    }
  }

  record(report: Report): void {
    const byTest = groupBy(report.tests, (result) => result.path)
    const skipped = report.tests.filter(({ status }) => status === 'skipped')
    const unrunnable = this.casesOf([...byTest.keys()]).filter((test) => !isRunnable(test))
    const wasStopped = report.cancelled || skipped.length > unrunnable.length
    for (const [test, results] of byTest) {
      // A run that stops early has not checked its served passes with cold builds, so they do not count.
      this.results.set(test, wasStopped ? results.map(withoutPass) : results)
      if (!wasStopped || results.every(hasFailed)) this.pending.delete(test)
    }
    this.lastRun = report
  }

  /** The tests that failed, or have no result that can be trusted. */
  failedOrPending(): string[] {
    return this.tests.filter((test) => this.pending.has(test) || this.results.get(test)?.some(hasFailed))
  }

  /** Every test's latest result, so that a rerun of a few cannot hide other failures. Undefined before the first run. */
  report(): Report | undefined {
    if (!this.lastRun) return undefined
    const tests = this.tests.flatMap((test) => this.results.get(test) ?? [])
    const pending = this.tests.filter((test) => this.pending.has(test)).length
    const problems = [...this.problems, ...(pending > 0 ? [`No result yet for ${plural(pending, 'test')}.`] : [])]
    const { patterns } = this.settings
    const selection = { ...this.lastRun.selection, patterns, total: tests.length, pathsHash: hashPaths(tests) }
    return { ...this.lastRun, selection, cancelled: false, problems, tests }
  }
}

/** The result becomes a skip, so that the test still counts as discovered. */
function withoutPass(result: TestResult): TestResult {
  if (result.status !== 'passed') return result
  return { ...result, status: 'skipped', skipReason: 'the run was stopped', proposal: undefined }
}
