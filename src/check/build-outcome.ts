import { withoutRecap } from '../snapshot/diagnostics.js'
import { BUILD_MUST_FAIL } from '../snapshot/kinds.js'
import { expects } from '../suite/case.js'
import { combined, failed, NOTHING, wished } from '../trial/outcome.js'
import { excerptOf } from '../trial/trial.js'
import type { Check } from './check.js'

/** The build fails exactly when fail.expected says that it must. */
export const buildOutcomeCheck: Check = {
  judge: (trial, { build: { binary, log } }) => {
    const location = trial.locate.top
    const expectation = BUILD_MUST_FAIL
    if (expects(trial.test, expectation) === (binary === undefined)) return NOTHING
    return binary === undefined
      ? combined(
          wished({ expectation, content: Buffer.alloc(0) }),
          failed({ kind: 'build-failed', location, output: excerptOf(trial, withoutRecap(log)) })
        )
      : combined(wished({ expectation, content: null }), failed({ kind: 'build-succeeded', location }))
  }
}
