import { sum } from '../common/collections.js'
import type { Log } from '../common/log.js'
import { formatCount } from '../common/text.js'
import type { ToolInfo } from '../model/report.js'
import { COLD_REASONS, type ColdReason } from '../toolchain/servers/cold-reasons.js'
import type { ServerPool } from '../toolchain/servers/pool.js'
import type { ShortcutFault } from './retry.js'

const MAX_ERRORS_IN_A_ROW = 3
/** Each hang costs a worker up to a minute. */
const MAX_HANGS = 2
const MAX_TUNING_FAULTS = 3

/** Counts the faults that `decide` finds in one run, and turns off the servers or the tuned compiler. */
export class Shortcuts {
  /** How many tests each shortcut got wrong with no state to blame. The sample grows with it. */
  readonly differences = { server: 0, tuning: 0 }
  /** Once a server has kept state between builds, no served pass is believed. */
  hasServerState = false
  isServing = true
  private errorsInARow = 0
  private hangs = 0
  private readonly coldBuilds = new Map<ColdReason, number>()

  constructor(
    readonly pool: ServerPool,
    private readonly log: Log
  ) {}

  get isTuningOn(): boolean {
    return this.differences.tuning < MAX_TUNING_FAULTS
  }

  recordAnswer(): void {
    this.errorsInARow = 0
  }

  recordFault(fault: ShortcutFault): void {
    if (fault === 'tuning-differs') {
      if (++this.differences.tuning === MAX_TUNING_FAULTS)
        this.log.warn(`The rest of the run does without the tuning, since it changed ${MAX_TUNING_FAULTS} results.`)
    } else if (fault === 'server-differs') {
      this.differences.server++
    } else if (fault === 'server-state') {
      this.hasServerState = true
      this.stopServing('a server kept state between builds, and no served pass stands until it is built again cold')
    } else if (fault === 'hung' && ++this.hangs >= MAX_HANGS) {
      this.stopServing(`servers hung on ${MAX_HANGS} builds, and the rest is built cold`)
    } else if (++this.errorsInARow >= MAX_ERRORS_IN_A_ROW) {
      this.stopServing(`${MAX_ERRORS_IN_A_ROW} builds in a row got no answer, and the rest is built cold`)
    }
  }

  recordColdBuild(reason: ColdReason): void {
    this.coldBuilds.set(reason, (this.coldBuilds.get(reason) ?? 0) + 1)
  }

  /** The report's row of cold builds, with the commonest reason first. */
  coldBuildRows(): ToolInfo[] {
    const counts = [...this.coldBuilds].sort(([a, ofA], [b, ofB]) => ofB - ofA || a.localeCompare(b))
    const reason = counts.map(([each, count]) => `${formatCount(count)} for ${COLD_REASONS[each]}`).join('; ')
    const value = formatCount(sum([...this.coldBuilds.values()]))
    return counts.length > 0 ? [{ name: 'Cold builds', value, reason }] : []
  }

  /** In watch mode the next run would otherwise reuse faulty servers. */
  async closeServersIfOff(): Promise<void> {
    if (!this.isServing) await this.pool.close()
  }

  private stopServing(why: string): void {
    if (this.isServing)
      this.log.warn(`Serving stopped because ${why}. If this keeps happening, set compiler-server to false.`)
    this.isServing = false
  }
}
