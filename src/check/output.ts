import { type AttemptContext, excerptOf, runFor } from '../attempt/context.js'
import { combined, failed, kept, NOTHING, type Outcome } from '../attempt/outcome.js'
import { statusOf } from '../attempt/process-failure.js'
import { describeTermination } from '../common/process.js'
import { SNAPSHOTS } from '../snapshot/kinds.js'
import { writeArtifacts } from '../suite/artifacts.js'
import { expects, hasNoExpectations, workFile } from '../suite/case.js'
import { has } from '../suite/folder.js'
import type { Check } from './check.js'
import { checkSnapshot, proposeSnapshot } from './snapshot.js'

/** What the program printed. A test that expects nothing yet is offered its stderr too. */
export const outputCheck: Check = {
  judge: async (context, { run, files }) => {
    const { test } = context
    const { stdout, stderr } = SNAPSHOTS
    if (!run) return NOTHING
    return combined(
      has(test, 'run.check')
        ? await askRunCheck(context, stdout.actual, files)
        : checkSnapshot(context, stdout, run.stdout),
      expects(test, stderr.expected) ? checkSnapshot(context, stderr, run.stderr) : NOTHING,
      hasNoExpectations(test) ? proposeSnapshot(test, stderr, run.stderr) : NOTHING
    )
  }
}

/** Has run.check judge an output file, which is among `files`. */
export async function askRunCheck(
  context: AttemptContext,
  outputFile: string,
  files: Outcome['files']
): Promise<Outcome> {
  writeArtifacts(context.test.workFolder, files)
  const result = await runFor(context, [workFile(context.test, 'run.check'), outputFile])
  const log = kept({ 'run.check.out': result.stdout })
  const refused = (reason: string): Outcome =>
    combined(
      log,
      failed({
        kind: 'check',
        location: context.locate.top,
        reason,
        output: excerptOf(context, result.stdout, result.stderr)
      })
    )
  const termination = describeTermination(result.termination)
  if (result.termination.how === 'not-started') {
    return refused(`run.check ${termination}. It needs the execute permission, and a #! line that ends in LF.`)
  }
  const status = statusOf(context, 'run.check', result)
  return status.isStopped || status.value === 0
    ? combined(log, status.outcome)
    : refused(`run.check refused ${outputFile}: it ${termination}.`)
}
