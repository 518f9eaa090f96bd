import { isDeepStrictEqual } from 'node:util'

/** A whole run of a suite. */
export interface Run {
  seconds: number
  /** The names of the tests that did not pass, in order. */
  failed: string[]
  total: number
}

export async function timed<T>(work: () => Promise<T>): Promise<T & { seconds: number }> {
  const started = performance.now()
  const result = await work()
  return { ...result, seconds: (performance.now() - started) / 1000 }
}

export function ratio(slow: { seconds: number }, fast: { seconds: number }, digits = 1): string {
  return `${(slow.seconds / fast.seconds).toFixed(digits)}x`
}

export function row(label: string, { seconds }: { seconds: number }, remark = ''): void {
  console.log(`  ${label.padEnd(52)}${seconds.toFixed(2).padStart(8)} s  ${remark}`.trimEnd())
}

/** A time counts only when the run came to the verdicts that it should. */
export function checked<T extends Run>(label: string, run: T, { failed, total }: Omit<Run, 'seconds'>): T {
  if (run.total === total && isDeepStrictEqual(run.failed, failed)) return run
  throw new Error(`${label}: of ${run.total} tests [${run.failed}] failed, but of ${total} it should be [${failed}]`)
}
