import type { Case } from '../suite/case.js'
import type { Needs } from '../toolchain/toolchain.js'
import type { Trial } from '../trial/trial.js'

/** All that tells one target from another, once its case is read. */
export interface Launcher {
  /** Of a binary that the compiler writes, and of ghul-cli's programs and libraries. */
  extensions: { compiler: string; cliProgram: string; cliLibrary: string }
  /** The last of the compiler's options. */
  buildOptions?(test: Case): string[]
  needs(test: Case): Needs
  /** Puts in place what the binary needs beside it, and returns the command that starts it. */
  prepare(trial: Trial, binary: string): string[]
  /** Reads from stderr that the program never started, which no expected status may excuse. */
  failedToStart?(stderr: string): string | undefined
}
