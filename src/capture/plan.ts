import path from 'node:path'
import { groupBy, unique } from '../common/collections.js'
import { listOf } from '../common/text.js'
import type { Failure } from '../model/failure.js'
import type { FileUpdate, Proposal, Report, TestResult } from '../model/report.js'
import type { Target } from '../model/target.js'
import { hasFailed } from '../model/totals.js'
import { headlineOf } from '../report/describe.js'
import type { CaptureStatus, Refusal } from '../report/markdown/acceptance.js'
import { isExpectation } from '../snapshot/kinds.js'

export interface PlannedTest extends Pick<Proposal, 'changes' | 'linkedSources'> {
  /** The folder. */
  test: string
  /** The variants whose changes these are. Empty for a test that is built once. */
  targets: Target[]
}

/** What may be written, and why the rest may not. Files, patch and pull request all follow it. */
export interface CapturePlan {
  accepted: PlannedTest[]
  refusals: Refusal[]
}

const FORCE = '`ghul-test capture --force` accepts that'

/** `force` is a person's word that a broken build or a new exit status is intended. */
export function planCapture({ tests }: Report, force: boolean): CapturePlan {
  // A new test may pass and still lack the expectations that are optional.
  const changed = tests.filter((test) => hasFailed(test) || test.proposal?.age === 'new')
  const plans = [...groupBy(changed, (test) => test.path)].map(([folder, results]) =>
    planFolder(folder, results, force)
  )
  return { accepted: plans.flatMap((plan) => plan.accepted), refusals: plans.flatMap((plan) => plan.refusals) }
}

/** One variant may be accepted while another is refused, since neither writes a file that the other disagrees with. */
function planFolder(test: string, results: TestResult[], force: boolean): CapturePlan {
  const judged = results.map((result) => ({
    ...result,
    reason:
      objectionTo(result, force) ??
      (result.proposal ? flawIn(test, result.proposal) : 'the report holds no new expectation for it')
  }))
  const targetsOf = (some: TestResult[]): Target[] => some.flatMap(({ target }) => target ?? [])
  const refusals = [
    ...groupBy(
      judged.filter(({ reason }) => reason !== undefined),
      ({ reason }) => reason ?? ''
    )
  ].map(([reason, alike]) => ({
    test,
    reason: targetsOf(alike).length > 0 ? `on ${listOf(targetsOf(alike))}, ${reason}` : reason
  }))
  const sound = judged.filter(({ reason }) => reason === undefined)
  const proposals = sound.flatMap(({ proposal }) => proposal ?? [])
  const byFile = [
    ...groupBy(
      proposals.flatMap(({ changes }) => changes),
      ({ file }) => file
    ).values()
  ]
  const disputed = byFile.find(([first, ...others]) =>
    others.some(({ before, after }) => before !== first.before || after !== first.after)
  )
  if (disputed)
    return { accepted: [], refusals: [...refusals, { test, reason: `its targets disagree about ${disputed[0].file}` }] }
  const linkedSources = unique(proposals.flatMap((proposal) => proposal.linkedSources))
  const accepted = { test, targets: targetsOf(sound), changes: byFile.map(([change]) => change), linkedSources }
  return { accepted: sound.length > 0 ? [accepted] : [], refusals }
}

/** The plan without the tests that `objection` gives a reason against. */
export function refuseWhere(plan: CapturePlan, objection: (accepted: PlannedTest) => string | undefined): CapturePlan {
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
    (failure) =>
      !['snapshot', 'build-succeeded', 'build-failed', 'exit-status'].includes(failure.kind) ||
      ('cause' in failure && failure.cause !== undefined)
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
  const { changes, linkedExpectations, obstacle } = proposal
  if (obstacle !== undefined) return obstacle
  if (/\\|(^|\/)(\.git[. ]*|git~1)(\/|$)/i.test(test)) return 'its path is not one that can be written safely'
  const stranger = changes.find(({ file }) => !isExpectation(file))
  if (stranger) return `${stranger.file} is not an expectation`
  if (!isWellFormed(proposal)) return 'its changes are malformed'
  const [linked] = linkedExpectations
  return linked && `${linked} is a link, and other tests may share what it leads to; update that file yourself`
}

function isWellFormed({ changes, age }: Proposal): boolean {
  const isPossible = ({ before, after, executable }: FileUpdate): boolean =>
    before !== after && (before === null ? !executable : age === 'established')
  const files = new Set(changes.map(({ file }) => file))
  return files.size > 0 && files.size === changes.length && changes.every(isPossible)
}

export function acceptanceOf({ accepted, refusals }: CapturePlan): Pick<CaptureStatus, 'accepted' | 'refusals'> {
  return { accepted: accepted.map(({ test }) => test), refusals }
}
