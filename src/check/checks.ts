import type { Attempt } from '../attempt/attempt.js'
import type { Build } from '../build/builders.js'
import type { ProgramRun } from '../launch/launch.js'
import type { SnapshotName } from '../snapshot/kinds.js'
import type { Case } from '../suite/case.js'
import type { Requirements } from '../toolchain/toolchain.js'
import { checkBuildStatus, checkDiagnostics } from './build.js'
import { checkFormatting } from './formatting.js'
import { checkIl, ilNeeds } from './il.js'
import { checkImages, checkStderr, checkStdout } from './program.js'

/** One comparison in an attempt. It records its failures and updates on the attempt. */
interface Check {
  needs?(testCase: Case): Requirements
  /** Comes before the program, which could overwrite what the build left. */
  ofBuild?(attempt: Attempt, build: Build): void | Promise<void>
  /** Left out if no program has run, or if it crashed. */
  ofProgram?(attempt: Attempt, program: ProgramRun): void | Promise<void>
  /** Comes after the program, whether or not there was one. */
  ofBoth?(attempt: Attempt, build: Build, program?: ProgramRun): Promise<void>
}

/** Every kind of snapshot must have an entry. Checks run, and list their failures, in this order. */
export const CHECKS: Check[] = Object.values({
  buildStatus: { ofBuild: checkBuildStatus },
  errors: { ofBuild: (attempt, build) => checkDiagnostics(attempt, build, 'errors') },
  warnings: { ofBuild: (attempt, build) => checkDiagnostics(attempt, build, 'warnings') },
  il: { ofBuild: checkIl, needs: ilNeeds },
  stdout: { ofProgram: checkStdout },
  stderr: { ofProgram: checkStderr },
  images: { ofProgram: checkImages },
  format: { ofBoth: checkFormatting }
} satisfies Record<SnapshotName | 'buildStatus' | 'images', Check>)
