import { describeEnding } from '../common/process.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { writeArtifacts } from '../suite/artifacts.js'
import { expects, isBlank, workFile } from '../suite/case.js'
import { has } from '../suite/folder.js'
import { combined, failed, kept, NOTHING, type Outcome } from '../trial/outcome.js'
import { statusOf } from '../trial/process-failure.js'
import { excerptOf, runFor, type Trial } from '../trial/trial.js'
import type { Check } from './check.js'
import { checkSnapshot, proposeSnapshot } from './snapshot.js'

/** What the program printed. A test that expects nothing yet is offered its stderr too. */
export const outputCheck: Check = {
  judge: async (trial, { run, files }) => {
    const { test } = trial
    const { stdout, stderr } = SNAPSHOTS
    if (!run) return NOTHING
    return combined(
      has(test, 'run.check')
        ? await askRunCheck(trial, stdout.actual, files)
        : checkSnapshot(trial, stdout, run.stdout),
      expects(test, stderr.expected) ? checkSnapshot(trial, stderr, run.stderr) : NOTHING,
      isBlank(test) ? proposeSnapshot(test, stderr, run.stderr) : NOTHING
    )
  }
}

/** Has run.check judge an output file, which is among `files`. */
export async function askRunCheck(trial: Trial, outputFile: string, files: Outcome['files']): Promise<Outcome> {
  writeArtifacts(trial.test.workFolder, files)
  const result = await runFor(trial, [workFile(trial.test, 'run.check'), outputFile])
  const log = kept({ 'run.check.out': result.stdout })
  const refused = (reason: string): Outcome =>
    combined(
      log,
      failed({
        kind: 'check',
        location: trial.locate.top,
        reason,
        output: excerptOf(trial, result.stdout, result.stderr)
      })
    )
  const ending = describeEnding(result.ending)
  if (result.ending.how === 'not-started') {
    return refused(`run.check ${ending}. It needs the execute permission, and a #! line that ends in LF.`)
  }
  const status = statusOf(trial, 'run.check', result)
  return status.isStopped || status.value === 0
    ? combined(log, status.outcome)
    : refused(`run.check refused ${outputFile}: it ${ending}.`)
}
