// The hidden first line of our comment: whose it is, and which run wrote it.
import { unique } from '../../common/collections.js'
import { shortHash } from '../../common/hash.js'

export interface Stamp {
  head: string
  runId: number
  attempt: number
  /** The jobs that failed on this head. The legs of a matrix can share a check name. */
  failing: string[]
}

const STAMP = /^<!-- ghul-test \w+ head=(\w+) run=(\d+)\.(\d+) failing=([\w,]*) -->/

export function markerFor(checkName: string): string {
  return `<!-- ghul-test ${shortHash(checkName)} `
}

export function stampLine(checkName: string, { head, runId, attempt, failing }: Stamp): string {
  return `${markerFor(checkName)}head=${head} run=${runId}.${attempt} failing=${failing.join()} -->`
}

export function stampOf(body: string): Stamp | undefined {
  const [, head, runId, attempt, failing = ''] = STAMP.exec(body) ?? []
  if (head === undefined) return undefined
  return { head, runId: Number(runId), attempt: Number(attempt), failing: failing.split(',').filter(Boolean) }
}

/** Runs are numbered in the order of their events. */
export function isOlder(own: Stamp, written: Stamp | undefined): boolean {
  return written !== undefined && (written.runId - own.runId || written.attempt - own.attempt) > 0
}

/** Adds the other jobs of the same run that have failed. */
export function withOtherJobs(own: Stamp, job: string, written: Stamp | undefined): Stamp {
  const isSameRun = written?.head === own.head && written.runId === own.runId
  const others = isSameRun ? written.failing.filter((each) => each !== job) : []
  return { ...own, failing: unique([...others, ...own.failing]) }
}
