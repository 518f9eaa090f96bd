import type { AttemptContext } from '../attempt/context.js'
import { combined, failed, type Outcome, stopped } from '../attempt/outcome.js'
import type { Build } from '../build/builder.js'
import { builderOf } from '../build/builders.js'
import type { Check, Observed } from '../check/check.js'
import { BUILD_CHECKS, RUN_CHECKS } from '../check/checks.js'
import { runToItsEnd } from '../check/exit-status.js'
import { messageOf, SetupError } from '../common/errors.js'
import type { FileWarning } from '../common/log.js'
import { removeArtifacts } from '../suite/artifacts.js'
import { prepareWorkFolder } from '../suite/variant-copy.js'
import { watchForLeftovers } from './leftovers.js'

/** One go at one case, and what came of it. */
export interface Attempt extends Outcome {
  context: AttemptContext
  /** Names the files of an earlier run that a pass may rest on. */
  leftovers?: FileWarning
  /** Missing when the build came to no verdict. */
  build?: Build
  /** How many of the failures came before the program was started. */
  buildFailures: number
}

/** Filled in step by step, so that a step that throws loses none of the earlier ones. */
interface Journal {
  outcomes: Outcome[]
  build?: Build
  buildFailures?: number
}

export function hasPassed({ failures }: Attempt): boolean {
  return failures.length === 0
}

/** Builds, launches and checks a case once. Throws only when cancelled. */
export async function attempt(context: AttemptContext): Promise<Attempt> {
  const journal: Journal = { outcomes: [] }
  let leftovers: FileWarning | undefined
  try {
    prepareWorkFolder(context.test)
    removeArtifacts(context.test, context.tools.runtimeDll)
    const findLeftovers = watchForLeftovers(context.test)
    await takeSteps(context, journal)
    if (journal.outcomes.every(({ failures }) => failures.length === 0)) leftovers = findLeftovers()
  } catch (error) {
    context.signal.throwIfAborted()
    const reason =
      error instanceof SetupError
        ? error.message
        : `The test cannot be run: ${messageOf(error)}. Check its files and their permissions.`
    journal.outcomes.push(failed({ kind: 'invalid', location: context.locate.top, reason, output: '' }))
  }
  const outcome = combined(...journal.outcomes)
  return {
    context,
    leftovers,
    ...outcome,
    build: journal.build,
    buildFailures: journal.buildFailures ?? outcome.failures.length
  }
}

async function takeSteps(context: AttemptContext, journal: Journal): Promise<void> {
  const { outcomes } = journal
  const judge = async (checks: Check[], observed: Omit<Observed, 'files'>): Promise<void> => {
    for (const check of checks)
      outcomes.push(await check.judge(context, { ...observed, files: combined(...outcomes).files }))
  }
  const built = await builderOf(context.test).build(context)
  outcomes.push(built.outcome)
  if (built.isStopped) return
  const build = (journal.build = built.value)
  await judge(BUILD_CHECKS, { build })
  journal.buildFailures = combined(...outcomes).failures.length

  const ran =
    build.binary === undefined || context.test.isLibrary ? stopped() : await runToItsEnd(context, build.binary)
  outcomes.push(ran.outcome)
  await judge(RUN_CHECKS, { build, run: ran.isStopped ? undefined : ran.value })
}
