import path from 'node:path'
import type { Failure } from '../model/failure.js'
import type { FileChange, Proposal, Report, TestResult } from '../model/report.js'
import { hasFailed } from '../model/totals.js'
import { headlineOf } from '../report/describe.js'
import type { Acceptance, Refusal } from '../report/markdown/acceptance.js'
import { isExpectation } from '../snapshot/kinds.js'

export interface Accepted extends Pick<Proposal, 'changes' | 'linkedSources'> {
  test: string
}

/** What may be written, and why the rest may not. Files, patch and pull request all follow it. */
export interface CapturePlan {
  accepted: Accepted[]
  refusals: Refusal[]
}

const FORCE = '`ghul-test capture --force` accepts that'

/** `force` is a person's word that a broken build or a new exit status is intended. */
export function planCapture({ tests }: Report, force: boolean): CapturePlan {
  const plan: CapturePlan = { accepted: [], refusals: [] }
  // A new test may pass and still lack the expectations that are optional.
  for (const test of tests.filter((each) => hasFailed(each) || each.proposal?.age === 'new')) {
    const { proposal } = test
    const reason =
      objectionTo(test, force) ??
      (proposal ? flawIn(test.path, proposal) : 'the report holds no new expectation for it')
    if (reason !== undefined) plan.refusals.push({ test: test.path, reason })
    else if (proposal)
      plan.accepted.push({ test: test.path, changes: proposal.changes, linkedSources: proposal.linkedSources })
  }
  return plan
}

/** The plan without the tests that `objection` gives a reason against. */
export function narrowed(plan: CapturePlan, objection: (accepted: Accepted) => string | undefined): CapturePlan {
  const result: CapturePlan = { accepted: [], refusals: [...plan.refusals] }
  for (const accepted of plan.accepted) {
    const reason = objection(accepted)
    if (reason === undefined) result.accepted.push(accepted)
    else result.refusals.push({ test: accepted.test, reason })
  }
  return result
}

/** A file of a test, from the repository root. */
export function pathOf(test: string, file: string): string {
  return path.posix.join(test, file)
}

function objectionTo({ failures, proposal }: TestResult, force: boolean): string | undefined {
  const never = failures.find(
    ({ kind }) => !['snapshot', 'build-succeeded', 'build-failed', 'exit-status'].includes(kind)
  )
  if (never) return headlineOf(never)
  return force || proposal?.age === 'new' ? undefined : failures.map(regression).find(Boolean)
}

function regression(failure: Failure): string | undefined {
  if (failure.kind === 'build-failed') return `it is expected to build, and does not; ${FORCE}`
  const isNewlyNonZero = failure.kind === 'exit-status' && failure.expected === 0
  return isNewlyNonZero ? `it now exits with status ${failure.actual}; ${FORCE}` : undefined
}

/** A merged report comes from another job, so what it names is checked here. */
function flawIn(test: string, proposal: Proposal): string | undefined {
  const { changes, linkedExpectations } = proposal
  if (/\\|(^|\/)(\.git[. ]*|git~1)(\/|$)/i.test(test)) return 'its path is not one that can be written safely'
  const stranger = changes.find(({ file }) => !isExpectation(file))
  if (stranger) return `${stranger.file} is not an expectation`
  if (!isWellFormed(proposal)) return 'its changes are malformed'
  const [linked] = linkedExpectations
  return linked && `${linked} is a link, and other tests may share what it leads to; update that file yourself`
}

function isWellFormed({ changes, age }: Proposal): boolean {
  const isPossible = ({ before, after, executable }: FileChange): boolean =>
    before !== after && (before === null ? !executable : age === 'established')
  const files = new Set(changes.map(({ file }) => file))
  return files.size > 0 && files.size === changes.length && changes.every(isPossible)
}

export function acceptanceOf({ accepted, refusals }: CapturePlan): Pick<Acceptance, 'accepted' | 'refusals'> {
  return { accepted: accepted.map(({ test }) => test), refusals }
}
