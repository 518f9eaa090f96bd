import { type AttemptContext, withRelativePaths } from '../attempt/context.js'
import { combined, kept } from '../attempt/outcome.js'
import { splitLines, truncate } from '../common/text.js'
import { selectDiagnostics, withoutRecap } from '../snapshot/diagnostics.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import type { Check } from './check.js'
import { checkSnapshot } from './snapshot.js'

export const diagnosticsCheck: Check = {
  judge: (context, { build }) => {
    const log = withoutRecap(build.log)
    const outcomes = (['errors', 'warnings'] as const).flatMap((severity) => {
      const kind = SNAPSHOTS[severity]
      const sorted = selectDiagnostics(log, severity, context.test.rules.bareErrors)
      return [
        kept({ [kind.actual.replace(/sort$/, 'grep')]: sorted }),
        checkSnapshot(context, kind, withRelativePaths(context, sorted))
      ]
    })
    return {
      ...combined(...outcomes),
      obstacle: build.binary === undefined ? unrecordedCause(context, log) : undefined
    }
  }
}

/**
 * Where a bare `error:` is no diagnostic, a build that fails by that alone leaves no error to expect. Once captured,
 * a mistyped option or a missing loader would pass for ever, and the errors that the test was about would be gone.
 */
function unrecordedCause({ test, redactor }: AttemptContext, log: Buffer): string | undefined {
  if (selectDiagnostics(log, 'errors', test.rules.bareErrors).length > 0) return undefined
  const [cause] = splitLines(selectDiagnostics(log, 'errors', true).toString())
  return (
    cause &&
    `the build fails only with "${truncate(redactor.hide(cause), 200)}", which err.expected cannot hold; mend that, or write the expectations yourself`
  )
}
