import { buildOutcomeCheck } from './build-outcome.js'
import type { Check } from './check.js'
import { diagnosticsCheck } from './diagnostics.js'
import { formattingCheck } from './formatting.js'
import { ilCheck } from './il.js'
import { imagesCheck } from './images.js'
import { outputCheck } from './output.js'

/** These come before the program, which could overwrite what the build left. Failures are listed in this order. */
export const BUILD_CHECKS: Check[] = [buildOutcomeCheck, diagnosticsCheck, ilCheck]

export const RUN_CHECKS: Check[] = [outputCheck, imagesCheck, formattingCheck]
