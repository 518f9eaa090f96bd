import { forAnyTarget } from '../snapshot/kinds.js'
import type { Wish } from '../trial/outcome.js'
import type { Trial } from '../trial/trial.js'
import { type Attempt, attempt, hasPassed } from './attempt.js'

interface Verdict {
  /** The attempt that the result describes. */
  attempt: Attempt
  /** Set when attempts on one compiler did not agree. */
  doubt?: 'flaky' | 'unstable'
  /** Set when the tuned compiler, time and again, gave another result than the untouched one. */
  tuningDisagrees?: true
}

function agree(left: Attempt, right: Attempt): boolean {
  const evidenceOf = ({ failures }: Attempt): string => failures.map(({ evidence }) => evidence).join('\n')
  return evidenceOf(left) === evidenceOf(right)
}

/** A new test is offered expectations that nothing compared, such as its stderr. Those must repeat too. */
function withSteadyOffers(first: Attempt, second: Attempt): Attempt {
  const compared = second.failures.flatMap(({ failure }) =>
    failure.kind === 'snapshot' ? [forAnyTarget(failure.file)] : []
  )
  const isSteady = ({ expectation, content }: Wish): boolean =>
    !content ||
    compared.includes(expectation) ||
    first.wishes.some((wish) => wish.expectation === expectation && wish.content?.equals(content))
  return { ...second, wishes: second.wishes.filter(isSteady) }
}

/** Attempts a test as often as it takes to trust the result. */
export async function reachVerdict(trial: Trial): Promise<Verdict> {
  const tuned = trial.tools.compiler?.tuned
  const first = await attempt({ ...trial, compiler: tuned ?? trial.compiler })
  // Whatever capture might accept is seen twice, and no failure rests on the tuned compiler alone.
  const needsRepeat = first.wishes.length > 0 || (tuned !== undefined && !hasPassed(first))
  if (!needsRepeat) return { attempt: first }

  const second = await attempt(trial)
  if (agree(first, second)) return { attempt: withSteadyOffers(first, second) }
  const attempts = [first, second]
  const isTuningsFault = tuned !== undefined && (await followsTuning(attempts, first, second))
  if (isTuningsFault) {
    const untouched = attempts.findLast((each) => each.trial === trial) ?? second
    return { attempt: withSteadyOffers(second, untouched), tuningDisagrees: true }
  }
  const shown = attempts.findLast((each) => !hasPassed(each)) ?? first
  return { attempt: shown, doubt: attempts.some(hasPassed) ? 'flaky' : 'unstable' }
}

/** Whether each compiler keeps giving its own result. The further attempts are added to `attempts`. */
async function followsTuning(attempts: Attempt[], tuned: Attempt, untouched: Attempt): Promise<boolean> {
  // In this order a test that passes every other time cannot look like a fault of the tuning, and one that
  // passes at random does so once in 512 failures. A compiler's crash needs less proof, and may hit every test.
  const hasCrashed = tuned.failures.some(
    ({ failure }) => 'step' in failure && ['compiler', 'build'].includes(failure.step)
  )
  const order = hasCrashed
    ? [untouched, tuned]
    : [untouched, tuned, tuned, untouched, tuned, untouched, untouched, tuned]
  for (const earlier of order) {
    const again = await attempt(earlier.trial)
    attempts.push(again)
    if (!agree(earlier, again)) return false
  }
  return true
}
