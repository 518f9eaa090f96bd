import type { Environment } from '../common/process.js'
import type { Server } from '../toolchain/servers/server.js'
import type { Needs } from '../toolchain/toolchain.js'
import type { Progress } from '../trial/outcome.js'
import type { Trial } from '../trial/trial.js'

/** A build that came to a verdict. */
export interface Build {
  log: Buffer
  /** From the case's work folder. Missing when nothing was built. */
  binary?: string
  /** The server that built it, if one did. */
  server?: Server
}

/** What builds a case, in the parts that --commands writes. It runs in the case's work folder. */
export interface BuildCommand {
  /** The program, and any words that come before its options. */
  start: string[]
  options: string[]
  sources: string[]
  /** Null for a build that names its own. */
  output: string | null
  env: Environment
}

export function wordsOf({ start, options, sources, output }: BuildCommand): string[] {
  return [...start, ...options, ...sources, ...(output === null ? [] : ['-o', output])]
}

/** One way to build a case. */
export interface Builder {
  needs: Needs
  command(trial: Trial): BuildCommand
  build(trial: Trial): Promise<Progress<Build>>
}

export const BUILD_LOG = 'compiler.out'
