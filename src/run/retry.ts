// What to do after each attempt at a case, and what is at fault when attempts disagree.
import type { ServerError } from '../toolchain/servers/server.js'

export type CompilerMode = 'server' | 'tuning' | 'none'

/** All that the decision knows of an attempt. */
export interface AttemptSummary {
  shortcut: CompilerMode
  serverError?: ServerError
  /** Equal for attempts that failed in the same way. Empty for a pass. */
  signature: string
  /** The same, without the failures that the test's program caused. */
  buildSignature: string
  hasUpdates: boolean
  /** Whether the build succeeded or failed without a crash. */
  buildFinished: boolean
  buildMs: number
  binaryHash?: string
}

/** What a shortcut did wrong. `slow` is a server's timeout on a build that is slow without a server too. */
export type ShortcutFault =
  Exclude<ServerError, 'needs-folder'> | 'slow' | 'server-differs' | 'server-passed-wrongly' | 'tuning-differs'

export interface RetryOutcome<A> {
  /** The attempt that the result describes. */
  reportedAttempt: A
  /** An earlier attempt that agrees with it. */
  confirmedBy?: A
  /** Set when attempts disagree and no shortcut is at fault: `flaky` if one passed, else `unstable`. */
  inconsistency?: 'flaky' | 'unstable'
  faults: ShortcutFault[]
}

export type Decision<A> = { retryWith: CompilerMode } | RetryOutcome<A>

/** Takes a case's attempts so far, oldest first. There is at least one. */
export function decide<A extends AttemptSummary>(attempts: A[]): Decision<A> {
  const [first, ...later] = attempts.filter((each) => !each.serverError)
  if (!first || attempts.at(-1)?.serverError) return { retryWith: 'tuning' }

  // If the first attempt passed, the later ones are a recheck of a served pass, and they alone give the result.
  const [recheck, ...afterRecheck] = isPlainPass(first) ? later : []
  const decision = recheck ? compare(recheck, ...afterRecheck) : compare(first, ...later)
  if ('retryWith' in decision) return decision
  const faults = [...serverErrorsIn(attempts), ...decision.faults]
  if (recheck && !passed(decision.reportedAttempt)) faults.push('server-passed-wrongly')
  return { ...decision, faults }
}

function compare<A extends AttemptSummary>(first: A, ...[second, third, fourth]: A[]): Decision<A> {
  const { shortcut } = first
  // An update must be seen twice, and a failure must be seen without a shortcut.
  if (isPlainPass(first) || (shortcut === 'none' && !first.hasUpdates)) return { reportedAttempt: first, faults: [] }

  if (!second) return { retryWith: 'none' }
  if (agree(first, second)) return { reportedAttempt: second, confirmedBy: first, faults: [] }
  const isSameBuild = first.buildSignature === second.buildSignature
  // If the same binary behaved in two ways, the program is the cause.
  if (shortcut === 'none' || (isSameBuild && first.binaryHash === second.binaryHash)) return inconsistent(first, second)

  if (!third) return { retryWith: 'none' }
  if (!agree(second, third)) return inconsistent(first, second, third)
  const shortcutDiffers: RetryOutcome<A> = {
    reportedAttempt: third,
    confirmedBy: second,
    faults: [`${shortcut}-differs`]
  }
  // A server's state depends on earlier builds, so its wrong result may not repeat.
  if (shortcut === 'server' && !isSameBuild) return shortcutDiffers

  // The order is shortcut, cold, cold, shortcut, so that a test which passes every other time cannot match it.
  if (!fourth) return { retryWith: shortcut }
  return agree(first, fourth) ? shortcutDiffers : inconsistent(first, second, third, fourth)
}

/** A server's error is a fault only if the next attempt, which has no server, finishes the same build. */
function serverErrorsIn(attempts: AttemptSummary[]): ShortcutFault[] {
  return attempts.flatMap(({ serverError, buildMs }, index) => {
    const next = attempts[index + 1]
    if (!serverError || serverError === 'needs-folder' || !next?.buildFinished) return []
    return serverError === 'hung' && next.buildMs >= buildMs / 2 ? 'slow' : serverError
  })
}

function inconsistent<A extends AttemptSummary>(first: A, ...later: A[]): RetryOutcome<A> {
  const reportedAttempt = later.findLast((each) => !passed(each)) ?? first
  return { reportedAttempt, inconsistency: [first, ...later].some(passed) ? 'flaky' : 'unstable', faults: [] }
}

function agree(left: AttemptSummary, right: AttemptSummary): boolean {
  return left.signature === right.signature
}

function passed({ signature }: AttemptSummary): boolean {
  return signature === ''
}

function isPlainPass(attempt: AttemptSummary): boolean {
  return passed(attempt) && !attempt.hasUpdates
}
