import { type AttemptContext, withRelativePaths } from '../attempt/context.js'
import { combined, failed, type Outcome } from '../attempt/outcome.js'
import { unique } from '../common/collections.js'
import { splitLines, truncate } from '../common/text.js'
import { parseDiagnostic, withoutRecap } from '../snapshot/diagnostics.js'

const MAX_ERRORS = 10
const LONGEST_LINE = 10_000
/** MSB3073 says only that a command failed, which for the compiler with no word of its own is a crash. */
const ERROR =
  /^\s*(?<origin>\S.*?) ?: error (?<words>(?!MSB3073)[A-Z]+\d+: .*?)(?: \[(?<project>[^[\]]*proj)(?:::[^[\]]*)?\])?$/

/** The errors of MSBuild, NuGet or another language's compiler, each on its own line. Undefined when there is none. */
export function errorsAroundCompiler(context: AttemptContext, log: Buffer): Outcome | undefined {
  const { locate } = context
  const topOf = (file = ''): ReturnType<typeof locate.ofSpan> =>
    locate.ofSpan({ file, line: 1, column: 0, endLine: 1, endColumn: 0 })
  const lines = unique(splitLines(withoutRecap(log).toString())).filter((line) => line.length <= LONGEST_LINE)
  const outcomes = lines
    .filter((line) => ERROR.test(line))
    .slice(0, MAX_ERRORS)
    .map((line) => {
      const { origin, words = '', project } = ERROR.exec(line)?.groups ?? {}
      const { span } = parseDiagnostic(line)
      // An error in one of the SDK's own files is marked on the project that it was building.
      const location = (span && locate.ofSpan(span)) ?? topOf(origin) ?? topOf(project) ?? locate.top
      const cause = truncate(context.redactor.hide(withRelativePaths(context, Buffer.from(words))).toString(), 500)
      return failed({ kind: 'build-failed', location, cause, output: '' }, cause)
    })
  return outcomes.length > 0 ? combined(...outcomes) : undefined
}
