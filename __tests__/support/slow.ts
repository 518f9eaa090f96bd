import type { TestContext } from 'vitest'

/** For the few tests that take half a minute or more. CI runs them, and `npm test` names them as skipped. */
export function skipUnlessSlow({ skip }: TestContext): void {
  skip(!process.env.GHUL_TEST_SLOW, 'it is slow; set GHUL_TEST_SLOW=1, as CI does')
}
