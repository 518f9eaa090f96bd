import fs from 'node:fs'
import type { AttemptContext } from '../attempt/context.js'
import type { ExpectationUpdate, Outcome } from '../attempt/outcome.js'
import { isFile } from '../common/files.js'
import { sha256 } from '../common/hash.js'
import { forAnyTarget } from '../snapshot/kinds.js'
import { workFile } from '../suite/case.js'
import { type Attempt, attempt, hasPassed } from './attempt.js'

export interface Verdict {
  /** The attempt that the result describes. */
  attempt: Attempt
  /** Set when attempts did not agree, and no shortcut is to blame. */
  doubt?: 'flaky' | 'unstable'
  /** The shortcut that gave another result than the untouched compiler, started cold. */
  culprit?: 'server' | 'tuning'
}

/** An attempt, with a hash of the binary that the next attempt replaces. */
interface Remembered extends Attempt {
  binaryHash?: string
}

/**
 * Attempts a test as often as it takes to trust the result, which is four times at most.
 * `quick` takes every shortcut there is, and `plain` none.
 */
export async function reachVerdict(quick: AttemptContext, plain: AttemptContext): Promise<Verdict> {
  const firstAttempt = await attempt(quick)
  const isTuned = quick.compiler !== plain.compiler
  const shortcut = firstAttempt.build?.server ? 'server' : isTuned ? 'tuning' : undefined
  // Whatever capture might accept is seen twice, and no failure rests on a shortcut alone.
  if (firstAttempt.wishes.length === 0 && (!shortcut || hasPassed(firstAttempt))) return { attempt: firstAttempt }

  const first = remembered(firstAttempt)
  const second = remembered(await attempt(plain))
  if (agree(first, second)) return { attempt: withSteadyOffers(first, second) }
  const isSameBuild = agree(compilersPart(first), compilersPart(second))
  // One binary that behaves in two ways is the program's own doing.
  if (!shortcut || (isSameBuild && first.binaryHash === second.binaryHash)) return doubted(first, second)

  const third = await attempt(plain)
  if (!agree(second, third)) return doubted(first, second, third)
  const blamed: Verdict = { attempt: withSteadyOffers(second, third), culprit: shortcut }
  // What a server made of its earlier builds need not come again.
  if (shortcut === 'server' && !isSameBuild) return blamed
  // In this order, a test that passes every other time cannot look like the shortcut's fault.
  const fourth = await attempt(quick)
  return agree(first, fourth) ? blamed : doubted(first, second, third, fourth)
}

function remembered(done: Attempt): Remembered {
  const binary = workFile(done.context.test, done.build?.binary ?? '')
  return { ...done, binaryHash: isFile(binary) ? sha256(fs.readFileSync(binary)) : undefined }
}

function agree(left: Pick<Outcome, 'failures'>, right: Pick<Outcome, 'failures'>): boolean {
  const evidenceOf = ({ failures }: typeof left): string => failures.map(({ evidence }) => evidence).join('\n')
  return evidenceOf(left) === evidenceOf(right)
}

/** The failures that the test's program had no hand in. */
function compilersPart({ failures, buildFailures }: Attempt): Pick<Outcome, 'failures'> {
  return {
    failures: failures.filter(
      ({ failure }, index) => index < buildFailures || ('step' in failure && failure.step !== 'program')
    )
  }
}

function doubted(first: Attempt, ...later: Attempt[]): Verdict {
  const shown = later.findLast((each) => !hasPassed(each)) ?? first
  return { attempt: shown, doubt: [first, ...later].some(hasPassed) ? 'flaky' : 'unstable' }
}

/** A new test is offered expectations that nothing compared, such as its stderr. Those must repeat too. */
function withSteadyOffers(first: Attempt, second: Attempt): Attempt {
  const compared = second.failures.flatMap(({ failure }) =>
    failure.kind === 'snapshot' ? [forAnyTarget(failure.file)] : []
  )
  const isSteady = ({ expectation, content }: ExpectationUpdate): boolean =>
    !content ||
    compared.includes(expectation) ||
    first.wishes.some((wish) => wish.expectation === expectation && wish.content?.equals(content))
  return { ...second, wishes: second.wishes.filter(isSteady) }
}
