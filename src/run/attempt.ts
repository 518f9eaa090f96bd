import { builderOf } from '../build/builders.js'
import type { Check, Observed } from '../check/check.js'
import { BUILD_CHECKS, RUN_CHECKS } from '../check/checks.js'
import { runToItsEnd } from '../check/exit-status.js'
import { messageOf, SetupError } from '../common/errors.js'
import type { Advice } from '../common/log.js'
import { removeArtifacts } from '../suite/artifacts.js'
import { prepareWorkFolder } from '../suite/variant-copy.js'
import { combined, failed, type Outcome, stopped } from '../trial/outcome.js'
import type { Trial } from '../trial/trial.js'
import { watchForLeftovers } from './leftovers.js'

/** One go at one case, and what came of it. */
export interface Attempt extends Outcome {
  trial: Trial
  /** Names the files of an earlier run that a pass may rest on. */
  leftovers?: Advice
}

export function hasPassed({ failures }: Attempt): boolean {
  return failures.length === 0
}

/** Builds, launches and checks a case once. Throws only when cancelled. */
export async function attempt(trial: Trial): Promise<Attempt> {
  const outcomes: Outcome[] = []
  let leftovers: Advice | undefined
  try {
    prepareWorkFolder(trial.test)
    removeArtifacts(trial.test, trial.tools.runtimeDll)
    const findLeftovers = watchForLeftovers(trial.test)
    await takeSteps(trial, outcomes)
    if (outcomes.every(({ failures }) => failures.length === 0)) leftovers = findLeftovers()
  } catch (error) {
    trial.signal.throwIfAborted()
    const reason =
      error instanceof SetupError
        ? error.message
        : `The test cannot be run: ${messageOf(error)}. Check its files and their permissions.`
    outcomes.push(failed({ kind: 'invalid', location: trial.locate.top, reason, output: '' }))
  }
  return { trial, leftovers, ...combined(...outcomes) }
}

/** Adds each step's outcome as it comes, so that a step that throws loses none of the earlier ones. */
async function takeSteps(trial: Trial, outcomes: Outcome[]): Promise<void> {
  const judge = async (checks: Check[], observed: Omit<Observed, 'files'>): Promise<void> => {
    for (const check of checks)
      outcomes.push(await check.judge(trial, { ...observed, files: combined(...outcomes).files }))
  }
  const built = await builderOf(trial.test).build(trial)
  outcomes.push(built.outcome)
  if (built.isStopped) return
  const build = built.value
  await judge(BUILD_CHECKS, { build })

  const ran = build.binary === undefined || trial.test.isLibrary ? stopped() : await runToItsEnd(trial, build.binary)
  outcomes.push(ran.outcome)
  await judge(RUN_CHECKS, { build, run: ran.isStopped ? undefined : ran.value })
}
