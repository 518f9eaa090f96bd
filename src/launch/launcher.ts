import type { Case } from '../suite/case.js'
import type { Needs } from '../toolchain/toolchain.js'
import type { Trial } from '../trial/trial.js'

/** How the programs of one target are started. */
export interface Launcher {
  needs(test: Case): Needs
  /** Puts in place what the binary needs beside it, and returns the command that starts it. */
  prepare(trial: Trial, binary: string): string[]
}
