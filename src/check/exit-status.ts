import { type AttemptContext, excerptOf } from '../attempt/context.js'
import { programCrash } from '../attempt/crash.js'
import { failed, type Progress, reached, stopped, wished } from '../attempt/outcome.js'
import { crashed } from '../attempt/process-failure.js'
import { toUtf8 } from '../common/read-file.js'
import { truncate } from '../common/text.js'
import { launch, type ProgramRun } from '../launch/launch.js'
import type { Location } from '../model/failure.js'
import { expectationFor } from '../snapshot/compare.js'
import { EXIT_STATUS } from '../snapshot/kinds.js'
import { savedExpectation } from '../suite/case.js'

/** Runs the program and checks how it ended. After a crash its output is not worth comparing, so that stops. */
export async function runToItsEnd(context: AttemptContext, binary: string): Promise<Progress<ProgramRun>> {
  const saved = savedExpectation(context.test, EXIT_STATUS)
  const text = saved ? toUtf8(saved).toString().trim() : '0'
  const location = (): Location => context.locate.inExpectation(EXIT_STATUS)
  if (!/^[+-]?\d{1,10}$/.test(text)) {
    const reason = `${EXIT_STATUS} holds '${truncate(context.redactor.hide(text), 40)}', which is not an exit status. Write one whole number in it.`
    return stopped(failed({ kind: 'invalid', location: location(), reason, output: '' }))
  }
  const launched = await launch(context, binary, 'run')
  if (launched.isStopped) return launched

  const run = launched.value
  const [expected, actual] = [Number(text), run.status]
  // Windows has 32-bit statuses, which .NET writes signed and Node unsigned.
  if ((actual | 0) === (expected | 0)) return launched
  const crash = programCrash(run.termination, run.stderr)
  if (crash !== undefined) return stopped(launched.outcome, crashed(context, 'program', crash, run))
  const content = actual === 0 ? null : expectationFor(Buffer.from(`${actual}\n`), saved, 'exact')
  return reached(
    run,
    launched.outcome,
    wished({ expectation: EXIT_STATUS, content, neutral: '0\n' }),
    failed(
      { kind: 'exit-status', location: location(), expected, actual, output: excerptOf(context, run.stderr) },
      String(actual)
    )
  )
}
