import type { Attempt } from '../attempt/attempt.js'
import type { Case } from '../suite/case.js'
import type { Requirements } from '../toolchain/toolchain.js'
import type { BuildCommand } from './command.js'
import { compilerBuilder } from './compiler.js'
import { ghulCliBuilder } from './ghul-cli.js'
import { msbuildBuilder } from './msbuild.js'

/** A build that succeeded or failed without a crash. */
export interface Build {
  log: Buffer
  /** Relative to the case's work folder. Missing when nothing was built. */
  binary?: string
}

/** One way to build a case. */
export interface Builder {
  needs: Requirements
  command(attempt: Attempt): BuildCommand
  build(attempt: Attempt, command: BuildCommand): Promise<Build>
}

export function builderOf(testCase: Case): Builder {
  const { build } = testCase
  switch (build.by) {
    case 'compiler':
      return compilerBuilder(testCase)
    case 'msbuild':
      return msbuildBuilder
    case 'direct':
      return compilerBuilder(testCase, build.project)
    case 'ghul-cli':
      return ghulCliBuilder(testCase, build)
  }
}
