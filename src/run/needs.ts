import { builderOf } from '../build/builders.js'
import { BUILD_CHECKS, RUN_CHECKS } from '../check/checks.js'
import { LAUNCHERS } from '../launch/launchers.js'
import type { Case } from '../suite/case.js'
import type { Requirements } from '../toolchain/toolchain.js'

/** All that a case's builder, launcher and checks ask of set-up. */
export function needsOf(test: Case): Requirements {
  const parts = [
    builderOf(test).needs,
    LAUNCHERS[test.target].needs(test),
    ...[...BUILD_CHECKS, ...RUN_CHECKS].map((check) => check.needs?.(test))
  ]
  return parts.reduce<Requirements>((all, part) => ({ ...all, ...part }), {})
}
