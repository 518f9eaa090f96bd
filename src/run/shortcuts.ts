import type { AttemptContext } from '../attempt/context.js'
import type { Log } from '../common/log.js'
import { nameOfCase } from '../suite/case.js'
import type { ServerPool } from '../toolchain/servers/pool.js'
import { Serving } from '../toolchain/servers/serving.js'
import { reachVerdict, type Verdict } from './repeat.js'

const MAX_TUNING_FAULTS = 3

/** What makes a run's builds quick: the servers and the tuned compiler. Each is dropped once it proves wrong. */
export class Shortcuts {
  readonly serving: Serving
  private tuningFaults = 0

  constructor(
    servers: ServerPool,
    private readonly log: Log
  ) {
    this.serving = new Serving(servers)
  }

  /** `plain` is the context with the compiler as it was shipped. */
  async judge(plain: AttemptContext, mayServe: boolean): Promise<Verdict> {
    const tuned = this.tuningFaults < MAX_TUNING_FAULTS ? plain.tools.compiler?.tuned : undefined
    const quick = { ...plain, compiler: tuned ?? plain.compiler, serving: mayServe ? this.serving : undefined }
    const verdict = await reachVerdict(quick, plain)
    const name = nameOfCase(plain.test)
    if (verdict.culprit === 'server') this.serving.distrust(`gave ${name} another result than a cold build`)
    if (verdict.culprit === 'tuning') {
      const sequel = ++this.tuningFaults === MAX_TUNING_FAULTS ? ' The rest of the run does without the tuning.' : ''
      this.log.warn(
        `${name}: the tuned compiler gives another result than the untouched one, whose result stands.${sequel}`
      )
    }
    return verdict
  }
}
