import pLimit from 'p-limit'
import type { ToolInfo } from '../model/report.js'
import type { Case } from '../suite/case.js'
import type { ServerPool } from '../toolchain/servers/pool.js'
import type { Tools } from '../toolchain/toolchain.js'
import { Audit, type AuditListener } from './audit.js'
import { inStartingOrder } from './order.js'
import { type Finished, type Reporting, type RunContext, runTest } from './run-test.js'
import { Shortcuts } from './shortcuts.js'

export interface Work {
  tools: Map<Case, Tools>
  /** Those that failed last time, or that the change touches. */
  likelyToFail: Set<Case>
  workers: number
  servers: ServerPool
}

/**
 * Runs tests side by side, and hands over each result as it comes. Cancelled tests have none.
 * Returns what to tell the user of the servers.
 */
export async function runTests(
  { tools, likelyToFail, workers, servers }: Work,
  context: RunContext,
  listener: Reporting & AuditListener
): Promise<ToolInfo[]> {
  const shortcuts = new Shortcuts(servers, listener.log)
  const runAll = async (tests: Case[], mayServe: boolean, take: (each: Finished) => void): Promise<void> => {
    const faults: unknown[] = []
    // Even after a fault the tests in progress are awaited, so that none outlives the run.
    await pLimit(workers).map(tests, async (test) => {
      const own = tools.get(test)
      if (!own || context.signal.aborted || faults.length > 0) return
      try {
        take(await runTest(test, own, context, listener, (context) => shortcuts.judge(context, mayServe)))
      } catch (error) {
        faults.push(error)
      }
    })
    if (faults.length > 0 && !context.signal.aborted) throw faults[0]
  }

  const audit = new Audit(shortcuts.serving, likelyToFail, listener)
  await runAll(inStartingOrder([...tools.keys()], likelyToFail), true, (each) => {
    audit.note(each)
    listener.finished(each)
  })
  const choices = await audit.conclude((tests, take) => runAll(tests, false, take))
  // In watch mode the next run would otherwise find them again.
  if (shortcuts.serving.stoppedBecause !== undefined) await servers.close()
  return choices
}
