import type { AttemptContext } from '../attempt/context.js'
import type { Case } from '../suite/case.js'
import type { Requirements } from '../toolchain/toolchain.js'

/** All that tells one target from another, once its case is read. */
export interface Launcher {
  /** Of a binary that the compiler writes, and of ghul-cli's programs and libraries. */
  extensions: { compiler: string; cliProgram: string; cliLibrary: string }
  /** The last of the compiler's options. */
  buildOptions?(test: Case): string[]
  needs(test: Case): Requirements
  /** Puts in place what the binary needs beside it, and returns the command that starts it. */
  prepare(context: AttemptContext, binary: string): string[]
  /** Reads from stderr that the program never started, which no expected status may excuse. */
  failedToStart?(stderr: string): string | undefined
}
