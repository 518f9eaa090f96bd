import { type Attempt, fail, withRelativePaths } from '../attempt/attempt.js'
import { unique } from '../common/collections.js'
import { toUtf8 } from '../common/read-file.js'
import { splitLines, truncate } from '../common/text.js'
import type { Location } from '../model/failure.js'
import { parseDiagnostic, withoutRecap } from '../snapshot/diagnostics.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { type Case, savedExpectation } from '../suite/case.js'

const DIAGNOSTIC = /^.*\(\d+,\d+(?:,\d+,\d+)?\): (?:error|warning|info|message)(?: [a-z0-9-]+)?: .*$/gm
const WITHOUT_SLUG = /(?<=\(\d+,\d+(?:,\d+,\d+)?\): (?:error|warning))( ?):/g
// eslint-disable-next-line no-control-regex -- A colour code starts with ESC.
const COLOUR = /\x1b\[[\d;]*m/g

/** A response file or a flag can turn MSBuild's colours on, whatever its environment says. */
export function withoutColours(log: Buffer): Buffer {
  return Buffer.from(log.toString('latin1').replace(COLOUR, ''), 'latin1')
}

/** MSBuild ends each diagnostic with its project, so a direct build does too. */
export function withProjectNamed(log: Buffer, project: string): Buffer {
  const suffix = Buffer.from(` [${project}]`).toString('latin1')
  return Buffer.from(
    log.toString('latin1').replace(DIAGNOSTIC, (line) => line + suffix),
    'latin1'
  )
}

/**
 * Where a diagnostic has no slug, MSBuild writes `error :` and the compiler `error:`. Following the test's
 * expectations in that lets a project pass whichever way it is built.
 */
export function spelledAsExpected(test: Case, log: Buffer): Buffer {
  const [space] = [SNAPSHOTS.errors, SNAPSHOTS.warnings]
    .flatMap((kind) => [
      ...toUtf8(savedExpectation(test, kind.expected) ?? Buffer.alloc(0))
        .toString()
        .matchAll(WITHOUT_SLUG)
    ])
    .map((match) => match[1])
  return space === undefined ? log : Buffer.from(log.toString('latin1').replace(WITHOUT_SLUG, `${space}:`), 'latin1')
}

const MAX_ERRORS = 10
const LONGEST_LINE = 10_000
/** MSB3073 is left out: it says only that a command failed, and a compiler that fails without an error has crashed. */
const ERROR =
  /^\s*(?<origin>\S.*?) ?: error (?<words>(?!MSB3073)[A-Z]+\d+: .*?)(?: \[(?<project>[^[\]]*proj)(?:::[^[\]]*)?\])?$/

/** Records a failure for each error of MSBuild, NuGet or another language's compiler. Returns whether there was any. */
export function failWithProjectErrors(attempt: Attempt, log: Buffer): boolean {
  const { locate, redactor } = attempt
  const topOf = (file = ''): Location | undefined =>
    locate.ofSpan({ file, line: 1, column: 0, endLine: 1, endColumn: 0 })
  const lines = unique(splitLines(withoutRecap(log).toString()))
  const errors = lines.filter((line) => line.length <= LONGEST_LINE && ERROR.test(line))
  for (const line of errors.slice(0, MAX_ERRORS)) {
    const { origin, words = '', project } = ERROR.exec(line)?.groups ?? {}
    const { span } = parseDiagnostic(line)
    // An error in one of the SDK's own files is annotated on the project that it was building.
    const location = (span && locate.ofSpan(span)) ?? topOf(origin) ?? topOf(project) ?? locate.top
    const cause = truncate(redactor.hide(withRelativePaths(attempt, Buffer.from(words))).toString(), 500)
    fail(attempt, { kind: 'build-failed', location, cause, output: '' }, cause)
  }
  return errors.length > 0
}
