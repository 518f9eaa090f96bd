import type { Log } from '../common/log.js'
import { formatCount, plural } from '../common/text.js'
import type { ToolInfo } from '../model/report.js'
import { hasFailed } from '../model/totals.js'
import { type Case, nameOfCase } from '../suite/case.js'
import type { Server } from '../toolchain/servers/server.js'
import type { Serving } from '../toolchain/servers/serving.js'
import type { Finished } from './run-test.js'
import { sampleOf } from './sample.js'

const REMEDY = 'If this keeps happening, set compiler-server to false.'

export interface AuditListener {
  /** A later result of a test replaces the earlier one. */
  finished: (each: Finished) => void
  /** Takes back a pass that can no longer be trusted. The test runs again, unless the run is stopped first. */
  withdrawn: (test: Case) => void
  log: Log
}

type RunCold = (tests: Case[], take: (each: Finished) => void) => Promise<void>

/** Holds the passes that rest on a server's word against cold builds. */
export class Audit {
  private readonly passesOf = new Map<Server, Case[]>()
  private readonly unchecked = new Set<Case>()

  constructor(
    private readonly serving: Serving,
    private readonly likelyToFail: Set<Case>,
    private readonly listener: AuditListener
  ) {}

  note({ test, result, server }: Finished): void {
    if (!server || hasFailed(result)) return
    this.passesOf.set(server, [...(this.passesOf.get(server) ?? []), test])
    this.unchecked.add(test)
  }

  /** Builds a sample cold, and all the rest too if a server has been wrong. Returns what to tell the user. */
  async conclude(runCold: RunCold): Promise<ToolInfo[]> {
    const { serving, listener, unchecked } = this
    const served = unchecked.size
    if (serving.wrongAnswer === undefined) await this.checkSample(runCold)
    if (serving.wrongAnswer !== undefined) {
      const again = served > 0 ? `, and every served pass (${formatCount(served)}) was run again cold` : ''
      listener.log.warn(`A compiler server ${serving.wrongAnswer}. Serving was stopped${again}. ${REMEDY}`)
      for (const test of unchecked) listener.withdrawn(test)
      await runCold([...unchecked], listener.finished)
      return []
    }
    if (serving.stoppedBecause !== undefined)
      listener.log.warn(`A compiler server ${serving.stoppedBecause}. The rest was built cold. ${REMEDY}`)
    const reason = `on ${plural(this.passesOf.size, 'server')}; a sample of ${formatCount(served - unchecked.size)} also passed cold`
    return served > 0 ? [{ name: 'Served passes', value: formatCount(served), reason }] : []
  }

  private checkSample(runCold: RunCold): Promise<void> {
    const sample = [...this.passesOf.values()].flatMap((passes) =>
      sampleOf(passes, (test) => this.likelyToFail.has(test))
    )
    return runCold(sample, (each) => {
      this.unchecked.delete(each.test)
      if (!hasFailed(each.result)) return
      this.serving.distrust(`passed ${nameOfCase(each.test)}, which fails when built cold`)
      this.listener.finished(each)
    })
  }
}
