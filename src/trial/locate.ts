import fs from 'node:fs'
import path from 'node:path'
import { isFile } from '../common/files.js'
import { isWithin, realPath, relativePosix } from '../common/paths.js'
import { readText } from '../common/saved-text.js'
import { splitLines } from '../common/wording.js'
import type { Location } from '../model/failure.js'
import type { Span } from '../snapshot/diagnostics.js'
import { type Case, expectationName } from '../suite/case.js'
import { fileIn } from '../suite/folder.js'

const LARGEST_SOURCE_BYTES = 8 * 1024 * 1024

/** Finds places that exist in the repository, for a test's failures to be marked on. */
export class Locator {
  private readonly lineCounts = new Map<string, number>()

  constructor(
    private readonly test: Case,
    private readonly root: string
  ) {}

  /** Where a failure of the whole test goes: the top of its main source. */
  get top(): Location {
    const { sources, marker } = this.test
    const candidates = [...sources.filter((name) => name === 'test.ghul'), ...sources]
    const found = candidates.map((name) => this.inFile(name, 1)).find((location) => location !== undefined)
    return found ?? { path: relativePosix(this.root, fileIn(this.test, marker)), line: 1 }
  }

  inExpectation(expectation: string, line = 1): Location {
    return this.inFile(expectationName(this.test, expectation), line) ?? this.top
  }

  /** Undefined for a file outside the repository, and for names such as `internal` that are no file. */
  ofSpan({ file, line, column, endLine, endColumn }: Span): Location | undefined {
    const start = this.inFile(file, line)
    if (start?.line !== line) return start
    if (endLine > line) return { ...start, endLine: this.inFile(file, endLine)?.line }
    return column < 1 ? start : { ...start, column, endColumn: Math.max(column, endColumn - 1) }
  }

  private inFile(name: string, line: number): Location | undefined {
    const spelled = path.resolve(this.test.folder, name)
    if (!isFile(spelled)) return undefined
    const file = realPath(spelled)
    const lines = isWithin(this.root, file) ? this.linesIn(file) : 0
    return lines > 0 ? { path: relativePosix(this.root, file), line: Math.max(1, Math.min(line, lines)) } : undefined
  }

  private linesIn(file: string): number {
    const count = this.lineCounts.get(file) ?? countLines(file)
    this.lineCounts.set(file, count)
    return count
  }
}

function countLines(file: string): number {
  try {
    return fs.statSync(file).size > LARGEST_SOURCE_BYTES ? 1 : splitLines(readText(file)).length
  } catch {
    // A file that cannot be read fails its own test, and must not end the run.
    return 1
  }
}
