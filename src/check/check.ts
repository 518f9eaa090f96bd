import type { AttemptContext } from '../attempt/context.js'
import type { Outcome } from '../attempt/outcome.js'
import type { Build } from '../build/builder.js'
import type { ProgramRun } from '../launch/launch.js'
import type { Case } from '../suite/case.js'
import type { Requirements } from '../toolchain/toolchain.js'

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
  needs?(test: Case): Requirements
  judge(context: AttemptContext, observed: Observed): Outcome | Promise<Outcome>
}
