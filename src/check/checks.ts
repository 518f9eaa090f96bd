import type { Attempt } from '../attempt/attempt.js'
import type { Build } from '../build/builders.js'
import type { ProgramRun } from '../launch/launch.js'
import type { SnapshotName } from '../snapshot/kinds.js'
import type { Case } from '../suite/case.js'
import type { Requirements } from '../toolchain/toolchain.js'
import { checkBuildStatus, checkErrors, checkWarnings } from './build.js'
import { checkFormatting } from './formatting.js'
import { checkIl, ilNeeds } from './il.js'
import { checkImages } from './images.js'
import { checkStderr, checkStdout } from './program.js'

/** One comparison in an attempt. It records its failures and updates on the attempt. */
export interface Check {
  /** A check of the build comes before the program, which could overwrite what the build left. */
  after: 'build' | 'program'
  needs?(test: Case): Requirements
  /** `program` is missing if none has run, or if it crashed. */
  run(attempt: Attempt, build: Build, program?: ProgramRun): void | Promise<void>
}

/** Every kind of snapshot must have an entry. Checks run, and list their failures, in this order. */
export const CHECKS: Record<SnapshotName | 'buildStatus' | 'images', Check> = {
  buildStatus: { after: 'build', run: checkBuildStatus },
  errors: { after: 'build', run: checkErrors },
  warnings: { after: 'build', run: checkWarnings },
  il: { after: 'build', run: checkIl, needs: ilNeeds },
  stdout: { after: 'program', run: checkStdout },
  stderr: { after: 'program', run: checkStderr },
  images: { after: 'program', run: checkImages },
  format: { after: 'program', run: checkFormatting }
}
