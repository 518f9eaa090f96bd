import path from 'node:path'
import { relativePosix } from '../../common/paths.js'
import { plural } from '../../common/text.js'
import { definesTest } from '../../suite/file-kinds.js'
import type { FileChange } from './file-record.js'
import type { WatchedFiles } from './files.js'
import type { WatchedSuite } from './suite.js'

/** The work that changes and keys have asked for. Whatever gathers during one run is done together by the next. */
export class Backlog {
  reason = 'Starting'
  /** The toolchain is to be set up anew, and every test run. */
  needsSetUp = false
  needsSearch = false
  readonly tests = new Set<string>()
  /** Tests that an error or a limit on failures kept from running. They run with the next change. */
  private unfinished: string[] = []

  constructor(
    private readonly suite: WatchedSuite,
    private readonly files: WatchedFiles
  ) {}

  get isEmpty(): boolean {
    return !this.needsSetUp && !this.needsSearch && this.tests.size === 0
  }

  add(tests: string[]): void {
    this.suite.forgetResults(tests)
    for (const test of tests) this.tests.add(test)
  }

  /** Withdraws the results that rested on these files, and queues their tests. */
  addChanges(changes: FileChange[], when = ''): void {
    const { suite } = this
    if (changes.length === 0) return
    const reached = this.reachedBy(changes)
    if (!this.needsSetUp && (reached.length > 0 || this.tests.size === 0))
      this.reason = `${this.describe(changes)} changed${when}`
    this.needsSetUp ||= changes.some(({ file }) => this.files.isOfToolchain(file))
    // What left tests unfinished may have been an error in the settings, which the search reads again.
    this.needsSearch ||= this.unfinished.length > 0 || changes.some((change) => suite.mayChangeSelection(change))
    this.add(reached)
    if (reached.length > 0 || this.needsSearch) this.add(this.unfinished.splice(0))
  }

  postpone(tests: string[]): void {
    this.unfinished = tests
  }

  takeTests(): string[] {
    const tests = this.suite.tests.filter((test) => this.tests.has(test))
    this.unfinished = this.unfinished.filter((test) => !this.tests.has(test))
    this.tests.clear()
    return tests
  }

  reachedBy(changes: FileChange[]): string[] {
    const files = changes.map(({ file }) => file)
    return files.some((file) => this.files.isOfToolchain(file)) ? this.suite.tests : this.suite.reachedBy(files)
  }

  /** Whether a program is unlikely to have written a file. */
  isLikelyEdit({ file }: FileChange): boolean {
    return definesTest(path.basename(file)) || this.files.isOfToolchain(file) || this.suite.isTracked(file)
  }

  describe(changes: FileChange[]): string {
    const first = changes.find((change) => this.isLikelyEdit(change)) ?? changes[0]
    const name = relativePosix(this.suite.settings.workingDirectory, first?.file ?? '')
    return `${name}${changes.length > 1 ? ` and ${plural(changes.length - 1, 'more file')}` : ''}`
  }
}
