// What to do after each attempt at a case, and what is at fault when attempts disagree.
import type { ServerError } from '../toolchain/servers/server.js'

/** `fresh-server` is a server that does this one build. */
export type CompilerMode = 'server' | 'fresh-server' | 'tuning' | 'none'

/** All that the decision knows of an attempt. */
export interface AttemptSummary {
  shortcut: 'server' | 'tuning' | 'none'
  serverError?: ServerError
  /** Equal for attempts that failed in the same way. Empty for a pass. */
  signature: string
  /** The same, without the failures that the test's program caused. */
  buildSignature: string
  hasUpdates: boolean
  /** Whether the build succeeded or failed without a crash. */
  buildFinished: boolean
  buildMs: number
  /** Covers the binary and the other files that the build wrote into the test's folder. */
  binaryHash?: string
}

/**
 * What a shortcut did wrong. `server-differs` is a difference that a fresh server has too, and `server-state` one that
 * it has not. `slow` is a server's timeout on a build that is slow without a server too.
 */
export type ShortcutFault = ServerError | 'slow' | 'server-differs' | 'server-state' | 'tuning-differs'

export interface RetryOutcome<A> {
  /** The attempt that the result describes. */
  reportedAttempt: A
  /** An earlier attempt that agrees with it. */
  confirmedBy?: A
  /** Set when attempts disagree and no shortcut is at fault: `flaky` if one passed, else `unstable`. */
  inconsistency?: 'flaky' | 'unstable'
  /** What the first attempt's shortcut did wrong. */
  fault?: ShortcutFault
}

export type Decision<A> = { retryWith: CompilerMode } | RetryOutcome<A>

/** Takes a case's attempts so far, oldest first. A pass that has later attempts is one that the sample checks. */
export function decide<A extends AttemptSummary>([first, ...later]: [A, ...A[]]): Decision<A> {
  if (first.shortcut === 'none') return decideCold(first, later[0])
  const [cold, coldAgain, fresh] = later
  if (!cold) return isPlainPass(first) ? { reportedAttempt: first } : { retryWith: 'none' }
  if (first.serverError) return withFault(decideCold(cold, coldAgain), faultOfError(first, cold))
  if (agree(first, cold))
    return first.hasUpdates === cold.hasUpdates
      ? { reportedAttempt: cold, confirmedBy: first }
      : decideCold(cold, coldAgain)
  // The shortcut built just what the cold compiler does, so only the program can have differed.
  if (isSameBuild(first, cold)) return inconsistent(first, cold)

  if (!coldAgain) return { retryWith: 'none' }
  if (!agree(cold, coldAgain)) return inconsistent(cold, coldAgain)
  const outcome = { reportedAttempt: coldAgain, confirmedBy: cold }
  if (first.shortcut === 'tuning') return { ...outcome, fault: 'tuning-differs' }
  if (!fresh) return { retryWith: 'fresh-server' }
  if (fresh.serverError || !agree(fresh, cold)) return { ...outcome, fault: 'server-differs' }
  // A served binary may differ from a cold one by its paths alone, so it is compared with the fresh server's too.
  return isSameBuild(first, fresh) ? inconsistent(first, coldAgain) : { ...outcome, fault: 'server-state' }
}

/** An update must be seen twice. */
function decideCold<A extends AttemptSummary>(first: A, second?: A): Decision<A> {
  if (!first.hasUpdates) return { reportedAttempt: first }
  if (!second) return { retryWith: 'none' }
  return agree(first, second) ? { reportedAttempt: second, confirmedBy: first } : inconsistent(first, second)
}

/** A server's error is a fault only if a cold compiler finishes the same build. */
function faultOfError({ serverError, buildMs }: AttemptSummary, cold: AttemptSummary): ShortcutFault | undefined {
  if (!cold.buildFinished) return undefined
  return serverError === 'hung' && cold.buildMs >= buildMs / 2 ? 'slow' : serverError
}

function withFault<A>(decision: Decision<A>, fault?: ShortcutFault): Decision<A> {
  return 'retryWith' in decision ? decision : { ...decision, fault }
}

function inconsistent<A extends AttemptSummary>(first: A, second: A): RetryOutcome<A> {
  return {
    reportedAttempt: passed(second) ? first : second,
    inconsistency: passed(first) || passed(second) ? 'flaky' : 'unstable'
  }
}

function isSameBuild(left: AttemptSummary, right: AttemptSummary): boolean {
  return left.buildSignature === right.buildSignature && left.binaryHash === right.binaryHash
}

function agree(left: AttemptSummary, right: AttemptSummary): boolean {
  return left.signature === right.signature
}

function passed({ signature }: AttemptSummary): boolean {
  return signature === ''
}

function isPlainPass(attempt: AttemptSummary): boolean {
  return passed(attempt) && !attempt.hasUpdates && !attempt.serverError
}
