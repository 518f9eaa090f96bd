import { excerptOf } from '../attempt/context.js'
import { combined, failed, NOTHING, wished } from '../attempt/outcome.js'
import { withoutRecap } from '../snapshot/diagnostics.js'
import { BUILD_MUST_FAIL } from '../snapshot/kinds.js'
import { expects } from '../suite/case.js'
import type { Check } from './check.js'

/** The build fails exactly when fail.expected says that it must. */
export const buildOutcomeCheck: Check = {
  judge: (context, { build: { binary, log } }) => {
    const location = context.locate.top
    const expectation = BUILD_MUST_FAIL
    if (expects(context.test, expectation) === (binary === undefined)) return NOTHING
    return binary === undefined
      ? combined(
          wished({ expectation, content: Buffer.alloc(0) }),
          failed({ kind: 'build-failed', location, output: excerptOf(context, withoutRecap(log)) })
        )
      : combined(wished({ expectation, content: null }), failed({ kind: 'build-succeeded', location }))
  }
}
