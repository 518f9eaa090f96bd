import type { AttemptContext } from '../attempt/context.js'
import type { Progress } from '../attempt/outcome.js'
import type { Environment } from '../common/environment.js'
import type { Server } from '../toolchain/servers/server.js'
import type { Requirements } from '../toolchain/toolchain.js'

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
  needs: Requirements
  command(context: AttemptContext): BuildCommand
  build(context: AttemptContext): Promise<Progress<Build>>
}

export const BUILD_LOG = 'compiler.out'
