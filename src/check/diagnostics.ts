import { selectDiagnostics, withoutRecap } from '../snapshot/diagnostics.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { combined, kept } from '../trial/outcome.js'
import { portable } from '../trial/trial.js'
import type { Check } from './check.js'
import { checkSnapshot } from './snapshot.js'

export const diagnosticsCheck: Check = {
  judge: (trial, { build }) => {
    const log = withoutRecap(build.log)
    const outcomes = (['errors', 'warnings'] as const).flatMap((severity) => {
      const kind = SNAPSHOTS[severity]
      const sorted = selectDiagnostics(log, severity, trial.test.rules.bareErrors)
      return [
        kept({ [kind.actual.replace(/sort$/, 'grep')]: sorted }),
        checkSnapshot(trial, kind, portable(trial, sorted))
      ]
    })
    return combined(...outcomes)
  }
}
