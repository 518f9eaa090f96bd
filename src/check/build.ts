import type { Attempt } from '../attempt/attempt.js'
import type { Build } from '../build/builders.js'
import { splitLines, truncate } from '../common/text.js'
import { selectDiagnostics, withoutRecap } from '../snapshot/diagnostics.js'
import { BUILD_MUST_FAIL, SNAPSHOTS } from '../snapshot/kinds.js'
import { expects } from '../suite/case.js'
import { checkSnapshot } from './snapshot.js'

/** The build must fail if the test has fail.expected, and succeed otherwise. */
export function checkBuildStatus(attempt: Attempt, { binary, log }: Build): void {
  const hasFailed = binary === undefined
  if (hasFailed) attempt.refusalReason = unrecordedCause(attempt, withoutRecap(log))
  if (expects(attempt.testCase, BUILD_MUST_FAIL) === hasFailed) return
  const location = attempt.locate.top
  attempt.updates.push({ expectation: BUILD_MUST_FAIL, content: hasFailed ? Buffer.alloc(0) : null })
  if (hasFailed) attempt.fail({ kind: 'build-failed', location, output: attempt.excerpt(withoutRecap(log)) })
  else attempt.fail({ kind: 'build-succeeded', location })
}

export function checkDiagnostics(attempt: Attempt, { log }: Build, severity: 'errors' | 'warnings'): void {
  const kind = SNAPSHOTS[severity]
  const sorted = selectDiagnostics(withoutRecap(log), severity, attempt.testCase.rules.bareErrors)
  attempt.files.set(kind.actual.replace(/sort$/, 'grep'), sorted)
  checkSnapshot(attempt, kind, attempt.withRelativePaths(sorted))
}

/**
 * Under some rules err.expected leaves out an `error:` that has no position. A build that fails with only such an
 * error must not be captured: a mistyped option or a missing loader would then pass for ever.
 */
function unrecordedCause({ testCase, redactor }: Attempt, log: Buffer): string | undefined {
  if (selectDiagnostics(log, 'errors', testCase.rules.bareErrors).length > 0) return undefined
  const [cause] = splitLines(selectDiagnostics(log, 'errors', true).toString())
  if (!cause) return undefined
  return `the build fails only with "${truncate(redactor.hide(cause), 200)}", which err.expected cannot hold; mend that, or write the expectations yourself`
}
