import type { Log } from '../common/log.js'
import { formatCount } from '../common/text.js'
import type { ServerPool } from '../toolchain/servers/pool.js'
import type { ShortcutFault } from './retry.js'

const MAX_SERVER_ERRORS = 3
const MAX_TUNING_FAULTS = 3

const REMEDY = 'If this keeps happening, set compiler-server to false.'
const SERVER_ERRORS = { died: 'died', slow: 'timed out', flooded: 'wrote without end', garbled: 'gave no clear answer' }

/** Counts the faults that `decide` finds in one run, and turns off the servers or the tuned compiler. */
export class Shortcuts {
  /** How servers failed to answer, once that has turned them off, as in "hung on tests/loops". */
  private noAnswer?: string
  /** The first wrong result of a server. After one, every served pass is run again. */
  wrongResult?: string
  private serverErrors = 0
  private tuningFaults = 0

  constructor(
    private readonly pool: ServerPool,
    private readonly log: Log
  ) {}

  get servers(): ServerPool | undefined {
    return this.wrongResult || this.noAnswer ? undefined : this.pool
  }

  get isTuningOn(): boolean {
    return this.tuningFaults < MAX_TUNING_FAULTS
  }

  record(fault: ShortcutFault, name: string): void {
    if (fault === 'tuning-differs') {
      const ending = ++this.tuningFaults === MAX_TUNING_FAULTS ? ' The rest of the run does without the tuning.' : ''
      this.log.warn(
        `${name}: the tuned compiler gives another result than the original one, whose result stands.${ending}`
      )
    } else if (fault === 'server-differs') {
      this.wrongResult ??= `gave ${name} another result than a cold build`
    } else if (fault === 'server-passed-wrongly') {
      this.wrongResult ??= `passed ${name}, which fails when built cold`
    } else if (fault === 'hung') {
      this.noAnswer ??= `hung on ${name}`
    } else if (++this.serverErrors >= MAX_SERVER_ERRORS) {
      this.noAnswer ??= `${SERVER_ERRORS[fault]} on ${name}, after ${MAX_SERVER_ERRORS - 1} other builds that got no answer`
    }
  }

  /** Warns of why they are off. In watch mode the next run would otherwise reuse the faulty servers. */
  async closeServersIfOff(servedPasses: number): Promise<void> {
    if (this.servers) return
    const again = servedPasses > 0 ? `, and every served pass (${formatCount(servedPasses)}) was run again cold` : ''
    const outcome = this.wrongResult ? `Serving was stopped${again}` : 'The rest was built cold'
    this.log.warn(`A compiler server ${this.wrongResult ?? this.noAnswer}. ${outcome}. ${REMEDY}`)
    await this.pool.close()
  }
}

/**
 * Which of one server's passes to run again without it: one from each of several equal stretches, and the last.
 * A fault that grows with the server's age shows best late, so each stretch gives its last preferred pass, or its last.
 */
export function sampleOf<T>(passes: T[], isPreferred: (pass: T) => boolean): T[] {
  const stretches = Math.ceil(Math.sqrt(passes.length) / 4)
  const boundary = (index: number): number => Math.round((passes.length * index) / stretches)
  const chosen = Array.from({ length: stretches }, (_, index) => {
    const stretch = passes.slice(boundary(index), boundary(index + 1))
    return (stretch.some(isPreferred) ? stretch.filter(isPreferred) : stretch).slice(-1)
  })
  return [...new Set([...chosen.flat(), ...passes.slice(-1)])]
}
