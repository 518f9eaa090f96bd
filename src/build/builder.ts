import type { Needs } from '../toolchain/toolchain.js'
import type { Progress } from '../trial/outcome.js'
import type { Trial } from '../trial/trial.js'

/** A build that came to a verdict. */
export interface Build {
  log: Buffer
  /** From the case's work folder. Missing when nothing was built. */
  binary?: string
}

/** One way to build a case. */
export interface Builder {
  needs: Needs
  build(trial: Trial): Promise<Progress<Build>>
}

export const BUILD_LOG = 'compiler.out'
