import path from 'node:path'
import { groupBy, unique } from '../../common/collections.js'
import { ancestors, relativePosix } from '../../common/paths.js'
import { plural } from '../../common/text.js'
import { hideInValue } from '../../model/hide-report.js'
import { hasFailed, hashPaths, type Report, type TestResult } from '../../model/report.js'
import type { Settings } from '../../model/settings.js'
import { fatalReport } from '../../pipeline/fatal-report.js'
import { testResult } from '../../run/run-case.js'
import { type Case, nameOfCase } from '../../suite/case.js'
import { type Configuration, defaultConfiguration, readConfiguration } from '../../suite/configuration.js'
import { dependencyFinder } from '../../suite/dependencies.js'
import { fileKindOf } from '../../suite/file-kinds.js'
import { asPattern, passesFilters, splitTarget } from '../../suite/names.js'
import type { Base } from '../../suite/only-changed.js'
import { selectTests } from '../../suite/select.js'
import { expandLists } from '../../suite/test-lists.js'
import { settingsForNames } from '../options.js'
import type { FileChange } from './file-record.js'

/** A base with no commit: git is not asked what changed, and only failed tests are run first. */
export const NO_BASE: Base = { countsUntracked: false }

/** The tests being watched, by the paths of their folders: the files that each depends on, and its latest result. */
export class WatchedSuite {
  configuration: Configuration
  /** What is wrong with the selection as a whole. */
  problems: string[] = []
  /** The settings' patterns, with the lines of each list in its place. */
  patterns: string[] = []
  private cases = new Map<string, Case[]>()
  private readonly dependencies = new Map<string, string[]>()
  private readonly results = new Map<string, TestResult[]>()
  /** Tests whose result is out of date, or whose run was stopped. */
  private readonly pending = new Set<string>()
  private lastRun?: Report
  /** The report of an error, which stands until a search or a run succeeds. */
  private fatal?: Report
  /** What went wrong in the last run, other than a test. */
  private runProblems: string[] = []

  /** `names` are the tests as the user typed them. */
  constructor(
    readonly names: string[],
    public settings: Settings
  ) {
    this.configuration = defaultConfiguration(settings.workingDirectory)
  }

  get tests(): string[] {
    return [...this.cases.keys()]
  }

  casesOf(tests: string[]): Case[] {
    return tests.flatMap((test) => this.cases.get(test) ?? [])
  }

  /** Reads the settings and finds the tests anew, and returns those that were not there before. */
  async findTests(): Promise<string[]> {
    const before = this.cases
    // These two choose only the first run, since an edit may reach any test.
    const settings = { ...(await settingsForNames(this.names)), onlyFailed: false, onlyChanged: false }
    this.settings = settings
    this.configuration = readConfiguration(settings.workingDirectory, settings.config)
    const { tests, problems } = await selectTests(settings, this.configuration, NO_BASE)
    this.patterns = expandLists(settings.patterns, settings.workingDirectory).patterns
    this.problems = problems
    this.runProblems = []
    this.fatal = undefined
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

  dependenciesOf(tests: string[]): string[] {
    return unique(tests.flatMap((test) => this.dependencies.get(test) ?? []))
  }

  reachedBy(files: string[]): string[] {
    const around = new Set(files.flatMap(ancestors))
    return this.tests.filter((test) => this.dependencies.get(test)?.some((place) => around.has(place)))
  }

  /** Whether an edit could add a test to the selection, or take one away. */
  mayChangeSelection({ file, isModified }: FileChange): boolean {
    return !isModified || fileKindOf(path.basename(file)) === 'input'
  }

  isTracked(file: string): boolean {
    return this.casesOf(this.reachedBy([file])).some(({ folder, tracked }) => tracked?.has(relativePosix(folder, file)))
  }

  /** Settings that select these tests by name, which spares a run the search of the whole suite. */
  settingsFor(tests: string[]): Settings {
    const { settings } = this
    if (tests.length === this.cases.size) return settings
    const cases = this.casesOf(tests)
    const hasTargets = this.patterns.some((pattern) => splitTarget(pattern, settings.workingDirectory).target)
    const names = cases.map((test) => {
      const folder = asPattern(test.folder, settings.workingDirectory)
      return hasTargets ? nameOfCase({ ...test, path: folder }) : folder
    })
    return {
      ...settings,
      patterns: [...unique(names), ...this.patterns.filter((pattern) => pattern.startsWith('!'))],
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
    this.lastRun = report
    this.fatal = undefined
    this.runProblems = report.problems.filter((problem) => !this.problems.includes(problem))
    // The passes of a run that was stopped, or that has a problem of its own, are not confirmed.
    const isComplete = !report.cancelled && this.runProblems.length === 0
    for (const [test, results] of groupBy(report.tests, (result) => result.path)) {
      this.results.set(test, isComplete ? results : results.map(withoutPass))
      if (isComplete || results.every(hasFailed)) this.pending.delete(test)
    }
  }

  /** An error in the settings or the set-up would end a fresh run too, so no result stands. */
  recordError(error: unknown): void {
    this.forgetResults(this.tests)
    this.fatal = fatalReport(error, this.settings.redactor, {})
  }

  isPending(test: string): boolean {
    return this.pending.has(test)
  }

  /** The tests that failed, or have no result that can be trusted. */
  failedOrPending(): string[] {
    return this.tests.filter((test) => this.pending.has(test) || this.results.get(test)?.some(hasFailed))
  }

  /** Every test's latest result, so that a rerun of a few cannot hide other failures. Undefined before the first run. */
  report(): Report | undefined {
    if (this.fatal) return this.fatal
    if (!this.lastRun) return undefined
    const tests = this.tests.flatMap((test) => this.resultsOf(test))
    const pending = this.tests.filter((test) => this.pending.has(test)).length
    const unrun = pending > 0 ? [`No result yet for ${plural(pending, 'test')}.`] : []
    const problems = [...this.problems, ...this.runProblems, ...unrun]
    const { patterns } = this.settings
    const selection = { ...this.lastRun.selection, patterns, total: tests.length, pathsHash: hashPaths(tests) }
    return { ...this.lastRun, selection, cancelled: false, problems, tests }
  }

  /** A test that waits for a result is a skip, so that it still counts as discovered. */
  private resultsOf(test: string): TestResult[] {
    const waiting = (each: Case): TestResult =>
      hideInValue(testResult(each, 'skipped', { skipReason: 'it has no result yet' }), this.settings.redactor)
    return this.results.get(test) ?? (this.pending.has(test) ? this.casesOf([test]).map(waiting) : [])
  }
}

/** The result becomes a skip, so that the test still counts as discovered. */
function withoutPass(result: TestResult): TestResult {
  if (result.status !== 'passed') return result
  return { ...result, status: 'skipped', skipReason: 'the run was stopped', proposal: undefined }
}
