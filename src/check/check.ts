import type { Build } from '../build/builder.js'
import type { ProgramRun } from '../launch/launch.js'
import type { Case } from '../suite/case.js'
import type { Needs } from '../toolchain/toolchain.js'
import type { Outcome } from '../trial/outcome.js'
import type { Trial } from '../trial/trial.js'

/** What an attempt has seen, for the checks to judge. */
export interface Observed {
  build: Build
  /** Missing when no program ran, or it crashed. */
  run?: ProgramRun
  /** The intermediate files so far. */
  files: Outcome['files']
}

/** One thing that is asked of a test. */
export interface Check {
  needs?(test: Case): Needs
  judge(trial: Trial, observed: Observed): Outcome | Promise<Outcome>
}
