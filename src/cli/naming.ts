import fs from 'node:fs'
import path from 'node:path'
import { unique } from '../common/collections.js'
import { isFile, isFolder } from '../common/files.js'
import { ancestors, findCheckout, isWithin, toPosix } from '../common/paths.js'
import { DEFAULT_TESTS } from '../model/options.js'
import { discover } from '../suite/discover.js'
import type { Marker } from '../suite/folder.js'
import { asPattern, splitTarget } from '../suite/names.js'
import { looksLikeSuite, withParents } from '../suite/suggest.js'
import { listFilesIn } from '../suite/test-lists.js'

/** Turns tests as people name them into patterns. Names are typed `here`, where `markers` make a folder a test. */
export class TestNames {
  constructor(
    private readonly here: string,
    private readonly markers: Marker[]
  ) {}

  /** A name that is a good pattern already stays as it is. */
  async patternsFor(names: string[]): Promise<string[]> {
    if (names.length === 0) return [await this.defaultPattern()]
    return unique(await Promise.all(names.map((name) => this.patternFor(name))))
  }

  /** The test, or the part of a suite, that the working directory is in. Undefined beside the default suite. */
  async enclosingTests(): Promise<string | undefined> {
    const { here } = this
    if (isFolder(path.join(here, DEFAULT_TESTS))) return undefined
    if (this.isTest(here)) return '.'
    // A checkout's root may hold several suites that need different options, and a home folder may hold anything.
    const maySearch = (findCheckout(here) ?? here) !== here || looksLikeSuite(here)
    return maySearch && (await this.testsUnder('.')).length > 0 ? '.' : this.testAbove(here)
  }

  private async defaultPattern(): Promise<string> {
    const suite = this.defaultSuite()
    return (await this.enclosingTests()) ?? (isWithin(path.resolve(this.here, suite), this.here) ? '.' : suite)
  }

  /** The nearest suite of the usual name, here or further up in the checkout. */
  private defaultSuite(): string {
    const checkout = findCheckout(this.here) ?? this.here
    const suite = ancestors(this.here)
      .filter((folder) => isWithin(checkout, folder))
      .map((folder) => path.join(folder, DEFAULT_TESTS))
      .find(isFolder)
    return suite === undefined ? DEFAULT_TESTS : asPattern(suite, this.here)
  }

  private async patternFor(name: string): Promise<string> {
    if (name.startsWith('!') || listFilesIn([name], this.here).length > 0) return name
    const { stem, target } = splitTarget(name, this.here)
    // Our own messages and editors put a line after a file's name.
    const file = [stem, stem.replace(/(:\d+)+:?$/, '')].find((each) => fs.existsSync(path.resolve(this.here, each)))
    const folder = file === undefined ? await this.folderCalled(stem) : await this.testHolding(file)
    return folder === undefined ? name : `${folder}${target ? `[${target}]` : ''}`
  }

  /** The test around a file, or around a folder that has no tests of its own. */
  private async testHolding(file: string): Promise<string | undefined> {
    const absolute = path.resolve(this.here, file)
    const test = this.isTest(absolute) ? undefined : this.testAbove(absolute)
    return test !== undefined && (await this.testsUnder(file)).length === 0 ? test : undefined
  }

  /**
   * The one folder whose path ends in `name`, among the tests around the user or else in the whole suite.
   * Several would be a guess, which capture must not make.
   */
  private async folderCalled(name: string): Promise<string | undefined> {
    const ending = `/${toPosix(name).replace(/\/$/, '')}`
    for (const area of unique([await this.defaultPattern(), this.defaultSuite()])) {
      const folders = withParents(await this.testsUnder(area), path.resolve(this.here, area))
      const [first, ...others] = folders.filter((folder) => toPosix(folder).endsWith(ending))
      if (first !== undefined) return others.length === 0 ? asPattern(first, this.here) : undefined
    }
    return undefined
  }

  private testAbove(file: string): string | undefined {
    const checkout = findCheckout(path.dirname(file))
    const test = ancestors(path.dirname(file)).find((each) => isWithin(checkout ?? each, each) && this.isTest(each))
    return test === undefined ? undefined : asPattern(test, this.here)
  }

  private isTest(folder: string): boolean {
    // A library's own ghul-project.json does not make its repository a test.
    const isLibrary = (marker: Marker): boolean => marker === 'ghul-project.json' && findCheckout(folder) === folder
    return this.markers.some((marker) => isFile(path.join(folder, marker)) && !isLibrary(marker))
  }

  private async testsUnder(pattern: string): Promise<string[]> {
    const { root } = path.parse(path.resolve(this.here, pattern))
    return (await discover([pattern], this.here, root, this.markers)).folders.map(({ folder }) => folder)
  }
}
