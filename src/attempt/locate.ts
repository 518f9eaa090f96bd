import fs from 'node:fs'
import path from 'node:path'
import { memoise } from '../common/collections.js'
import { isFile } from '../common/files.js'
import { isWithin, realPath, relativePosix } from '../common/paths.js'
import { readText } from '../common/read-file.js'
import type { Redactor } from '../common/redactor.js'
import { splitLines, truncate } from '../common/text.js'
import type { DiagnosticChange, Location } from '../model/failure.js'
import type { Settings } from '../model/settings.js'
import type { Span } from '../snapshot/diagnostics.js'
import { type Case, expectationName } from '../suite/case.js'
import { fileIn } from '../suite/folder.js'

const LARGEST_SOURCE_BYTES = 8 * 1024 * 1024
const CONTEXT_LINES = 2
const MAX_LINES_SHOWN = 10
const MAX_CHARACTERS_SHOWN = 300

/** Finds the file and line in the repository at which to annotate a test's failure. */
export class Locator {
  private readonly linesIn = memoise((file: string) => readLines(file, this.settings.redactor))

  constructor(
    private readonly testCase: Case,
    private readonly settings: Settings
  ) {}

  /** Where a failure of the whole test goes: the top of its main source. */
  get top(): Location {
    const { sources, marker } = this.testCase
    const candidates = [...sources.filter((name) => name === 'test.ghul'), ...sources, 'src/main.ghul']
    const found = candidates.map((name) => this.inFile(name)).find((location) => location !== undefined)
    return found ?? { path: relativePosix(this.settings.root, fileIn(this.testCase, marker)), line: 1 }
  }

  inExpectation(expectation: string, line = 1): Location {
    return this.inFile(expectationName(this.testCase, expectation), line) ?? this.top
  }

  /** Undefined for a file outside the repository, and for names such as `internal` that are no file. */
  ofSpan({ file: printed, line, column, endLine, endColumn }: Span): Location | undefined {
    const { workFolder } = this.testCase
    const absolute = path.resolve(workFolder, printed)
    // A file in a variant's copy is annotated in the original folder.
    const file = isWithin(workFolder, absolute) ? path.relative(workFolder, absolute) : absolute
    const start = this.inFile(file, line)
    if (start?.line !== line) return start
    if (endLine > line) return { ...start, endLine: this.inFile(file, endLine)?.line }
    return column < 1 ? start : { ...start, column, endColumn: Math.max(column, endColumn - 1) }
  }

  /** The lines around a place, for a report to show where there is no checkout. */
  sourceAround({ path: file, line, endLine = line }: Location): DiagnosticChange['source'] {
    const first = Math.max(1, line - CONTEXT_LINES)
    const last = Math.min(endLine + CONTEXT_LINES, first + MAX_LINES_SHOWN - 1)
    const lines = this.linesIn(path.join(this.settings.root, file)).slice(first - 1, last)
    return { line: first, lines: lines.map((text) => truncate(text, MAX_CHARACTERS_SHOWN)) }
  }

  inFile(name: string, line = 1): Location | undefined {
    const spelled = path.resolve(this.testCase.folder, name)
    if (!isFile(spelled)) return undefined
    const file = realPath(spelled)
    const lines = isWithin(this.settings.root, file) ? this.linesIn(file).length : 0
    return lines > 0
      ? { path: relativePosix(this.settings.root, file), line: Math.max(1, Math.min(line, lines)) }
      : undefined
  }
}

/** A file that is too large or cannot be read counts as one empty line. */
function readLines(file: string, redactor: Redactor): string[] {
  try {
    return fs.statSync(file).size > LARGEST_SOURCE_BYTES ? [''] : splitLines(redactor.hide(readText(file)))
  } catch {
    // Such a file fails its own test, and must not end the run.
    return ['']
  }
}
