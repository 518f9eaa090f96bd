import type { ServerPool } from './pool.js'

/** Servers may fail to answer this often before a run stops paying for them. */
const STRIKES = 3

/** One run's use of the servers, for as long as they deserve it. */
export class Serving {
  /** What a server did that ended the serving, as in "hung on tests/loops". */
  stoppedBecause?: string
  /** Set once a server has been caught in a wrong answer, which casts doubt on all that they gave. */
  wrongAnswer?: string
  private strikes = 0

  constructor(private readonly servers: ServerPool) {}

  get pool(): ServerPool | undefined {
    return this.stoppedBecause === undefined ? this.servers : undefined
  }

  /** For a build that a server gave no answer to, and a cold compiler did. */
  strike(what: string): void {
    if (++this.strikes >= STRIKES) this.stop(`${what}, after ${STRIKES - 1} other builds that got no answer`)
  }

  stop(what: string): void {
    this.stoppedBecause ??= what
  }

  distrust(what: string): void {
    this.wrongAnswer ??= what
    this.stop(what)
  }
}
