import type { Test } from '../suite/test.js'
import type { Attempt, RunContext } from './attempt.js'
import { attemptTest } from './steps.js'

interface Verdict {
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
  const isTuningsFault = tuned !== undefined && (await followsTuning(attempts, first, second))
  if (isTuningsFault) {
    const untouched = attempts.findLast((each) => each.compiler === compiler) ?? second
    dropUnsteadyOffers(second, untouched)
    return { attempt: untouched, tuningDisagrees: true }
  }
  const attempt = attempts.findLast((each) => !each.passed) ?? first
  return { attempt, doubt: attempts.some((each) => each.passed) ? 'flaky' : 'unstable' }
}

/** Whether each compiler keeps giving its own result. The further attempts are added to `attempts`. */
async function followsTuning(attempts: Attempt[], tuned: Attempt, untouched: Attempt): Promise<boolean> {
  // In this order a test that passes every other time cannot look like a fault of the tuning, and one that
  // passes at random does so once in 512 failures. A compiler's crash needs less proof, and may hit every test.
  const hasCrashed = tuned.failures.some((failure) => 'step' in failure && ['compiler', 'build'].includes(failure.step))
  const order = hasCrashed
    ? [untouched, tuned]
    : [untouched, tuned, tuned, untouched, tuned, untouched, untouched, tuned]
  for (const earlier of order) {
    const again = await attemptTest(earlier.test, earlier.context, earlier.compiler)
    attempts.push(again)
    if (!agree(earlier, again)) return false
  }
  return true
}
