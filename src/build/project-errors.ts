import { unique } from '../common/collections.js'
import { hide } from '../common/secrets.js'
import { clip, splitLines } from '../common/wording.js'
import { parseDiagnostic, withoutRecap } from '../snapshot/diagnostics.js'
import { combined, failed, type Outcome } from '../trial/outcome.js'
import { portable, type Trial } from '../trial/trial.js'

const MOST_ERRORS = 10
const LONGEST_LINE = 10_000
/** MSB3073 says only that a command failed, which for the compiler with no word of its own is a crash. */
const ERROR =
  /^\s*(?<origin>\S.*?) ?: error (?<words>(?!MSB3073)[A-Z]+\d+: .*?)(?: \[(?<project>[^[\]]*proj)(?:::[^[\]]*)?\])?$/

/** The errors of MSBuild, NuGet or another language's compiler, each on its own line. Undefined when there is none. */
export function errorsAroundCompiler(trial: Trial, log: Buffer): Outcome | undefined {
  const { locate } = trial
  const topOf = (file = ''): ReturnType<typeof locate.ofSpan> =>
    locate.ofSpan({ file, line: 1, column: 0, endLine: 1, endColumn: 0 })
  const lines = unique(splitLines(withoutRecap(log).toString())).filter((line) => line.length <= LONGEST_LINE)
  const outcomes = lines
    .filter((line) => ERROR.test(line))
    .slice(0, MOST_ERRORS)
    .map((line) => {
      const { origin, words = '', project } = ERROR.exec(line)?.groups ?? {}
      const { span } = parseDiagnostic(line)
      // An error in one of the SDK's own files is marked on the project that it was building.
      const location = (span && locate.ofSpan(span)) ?? topOf(origin) ?? topOf(project) ?? locate.top
      const cause = clip(hide(portable(trial, Buffer.from(words))).toString(), 500)
      return failed({ kind: 'build-failed', location, cause, output: '' }, cause)
    })
  return outcomes.length > 0 ? combined(...outcomes) : undefined
}
