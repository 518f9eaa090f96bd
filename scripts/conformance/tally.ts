import { inspect, isDeepStrictEqual } from 'node:util'

const tally = { passed: 0, failed: 0 }

export function check(claim: string, actual: unknown, expected: unknown): void {
  const holds = isDeepStrictEqual(actual, expected)
  const show = (value: unknown) => inspect(value, { maxArrayLength: 10 })
  tally[holds ? 'passed' : 'failed']++
  console.log(holds ? `  ok    ${claim}` : `  FAIL  ${claim}: expected ${show(expected)}, got ${show(actual)}`)
}

/** Runs a titled set of checks. An error in it is one more failure, and the other sets still run. */
export async function section(title: string, checks: () => void | Promise<void>): Promise<void> {
  console.log(`\n${title}`)
  try {
    await checks()
  } catch (error) {
    tally.failed++
    console.log(`  FAIL  ${inspect(error)}`)
  }
}

/** The names whose content differs between two snapshots of a folder. */
export function differences(a: Record<string, string>, b: Record<string, string>): string[] {
  return Object.keys({ ...a, ...b }).filter((name) => a[name] !== b[name])
}

export function finish(): void {
  console.log(`\n${tally.passed} passed, ${tally.failed} failed`)
  process.exitCode = tally.failed > 0 ? 1 : 0
}
