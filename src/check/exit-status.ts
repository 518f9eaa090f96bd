import { cleanBytes } from '../common/saved-text.js'
import { hideAndClip } from '../common/secrets.js'
import { launch, type ProgramRun } from '../launch/launch.js'
import type { Location } from '../model/failure.js'
import { expectationFor } from '../snapshot/compare.js'
import { EXIT_STATUS } from '../snapshot/kinds.js'
import { savedExpectation } from '../suite/case.js'
import { programCrash } from '../trial/crash.js'
import { failed, type Progress, reached, stopped, wished } from '../trial/outcome.js'
import { crashed } from '../trial/process-failure.js'
import { excerptOf, type Trial } from '../trial/trial.js'

/** Runs the program and checks how it ended. After a crash its output is not worth comparing, so that stops. */
export async function runToItsEnd(trial: Trial, binary: string): Promise<Progress<ProgramRun>> {
  const saved = savedExpectation(trial.test, EXIT_STATUS)
  const text = saved ? cleanBytes(saved).toString().trim() : '0'
  const location = (): Location => trial.locate.inExpectation(EXIT_STATUS)
  if (!/^[+-]?\d{1,10}$/.test(text)) {
    const reason = `${EXIT_STATUS} holds '${hideAndClip(text, 40)}', which is not an exit status. Write one whole number in it.`
    return stopped(failed({ kind: 'invalid', location: location(), reason, output: '' }))
  }
  const launched = await launch(trial, binary, 'run')
  if (launched.isStopped) return launched

  const run = launched.value
  const [expected, actual] = [Number(text), run.status]
  // Windows has 32-bit statuses, which .NET writes signed and Node unsigned.
  if ((actual | 0) === (expected | 0)) return launched
  const crash = programCrash(run.ending, run.stderr)
  if (crash !== undefined) return stopped(launched.outcome, crashed(trial, 'program', crash, run))
  const content = actual === 0 ? null : expectationFor(Buffer.from(`${actual}\n`), saved, 'exact')
  return reached(
    run,
    launched.outcome,
    wished({ expectation: EXIT_STATUS, content, neutral: '0\n' }),
    failed(
      { kind: 'exit-status', location: location(), expected, actual, output: excerptOf(trial, run.stderr) },
      String(actual)
    )
  )
}
