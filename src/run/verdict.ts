import type { Test } from '../suite/test.js'
import type { Attempt, RunContext } from './attempt.js'
import { attemptTest } from './steps.js'

export interface Verdict {
  /** The attempt that the result describes. */
  attempt: Attempt
  /** Set when attempts on one compiler did not agree. */
  doubt?: 'flaky' | 'unstable'
  /** Set when the tuned compiler, time and again, gave another result than the untouched one. */
  tuningDisagrees?: true
}

function agree(left: Attempt, right: Attempt): boolean {
  return left.evidence.join('\n') === right.evidence.join('\n')
}

/** A new test is offered expectations that nothing compared, such as its stderr. Those must repeat too. */
function dropUnsteadyOffers(first: Attempt, second: Attempt): void {
  const compared = second.failures.flatMap((failure) => (failure.kind === 'snapshot' ? [failure.file] : []))
  for (const [file, content] of second.wanted) {
    if (content && !compared.includes(file) && !first.wanted.get(file)?.equals(content)) second.wanted.delete(file)
  }
}

/** Attempts a test as often as it takes to trust the result. */
export async function reachVerdict(test: Test, context: RunContext): Promise<Verdict> {
  const { compiler, tuned } = context.toolchain
  const first = await attemptTest(test, context, tuned ?? compiler)
  // Whatever capture might accept is seen twice, and no failure rests on the tuned compiler alone.
  const needsRepeat = first.wanted.size > 0 || (tuned !== undefined && !first.passed)
  if (!needsRepeat) return { attempt: first }

  const second = await attemptTest(test, context, compiler)
  if (agree(first, second)) {
    dropUnsteadyOffers(first, second)
    return { attempt: second }
  }
  const attempts = [first, second]
  if (tuned) {
    // In this order, a test that passes every other time cannot be mistaken for a fault of the tuning.
    const third = await attemptTest(test, context, compiler)
    const fourth = agree(second, third) ? await attemptTest(test, context, tuned) : undefined
    if (fourth && agree(first, fourth)) {
      dropUnsteadyOffers(second, third)
      return { attempt: third, tuningDisagrees: true }
    }
    attempts.push(third, ...(fourth ? [fourth] : []))
  }
  const attempt = attempts.findLast((each) => !each.passed) ?? first
  return { attempt, doubt: attempts.some((each) => each.passed) ? 'flaky' : 'unstable' }
}
