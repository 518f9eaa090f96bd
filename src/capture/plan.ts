import path from 'node:path'
import { groupBy, unique } from '../common/collections.js'
import { listOf } from '../common/text.js'
import type { Failure } from '../model/failure.js'
import { type FileUpdate, hasFailed, type Proposal, type Report, type TestResult } from '../model/report.js'
import type { Target } from '../model/target.js'
import { type Group, groupChanges } from '../report/changes/groups.js'
import type { Member } from '../report/changes/ids.js'
import { headlineOf } from '../report/describe.js'
import type { CaptureStatus, Refusal } from '../report/markdown/acceptance.js'
import { isExpectation } from '../snapshot/kinds.js'

export interface PlannedTest extends Pick<Proposal, 'changes' | 'linkedSources'> {
  /** The folder. */
  test: string
  /** The variants that proposed the updates. Empty for a test that is built once. */
  targets: Target[]
  /** Set when some of the test's changes are not accepted, so that it will still fail. */
  isPartial?: boolean
}

/** What may be written, and why the rest may not. Files, patch and pull request all follow it. */
export interface CapturePlan {
  accepted: PlannedTest[]
  refusals: Refusal[]
}

/** The plan for some groups. Its refusals are about those groups alone, and include the files that wait. */
export interface Choice {
  plan: CapturePlan
  /** Ids that no group of the report has. If there is one, the plan is empty. */
  unknown: string[]
  /** Files that are not written, because they also hold changes of the groups that are `missing`. */
  waiting: { test: string; file: string; missing: string[] }[]
}

const FORCE = '`ghul-test capture --force` accepts that'

/** `force` also accepts a build that now fails, and an exit status that is no longer 0. */
export function planCapture({ tests }: Pick<Report, 'tests'>, force: boolean): CapturePlan {
  // A new test may pass and still lack the expectations that are optional.
  const changed = tests.filter((test) => hasFailed(test) || test.proposal?.age === 'new')
  const plans = [...groupBy(changed, (test) => test.path)].map(([folder, results]) =>
    planFolder(folder, results, force)
  )
  return { accepted: plans.flatMap((plan) => plan.accepted), refusals: plans.flatMap((plan) => plan.refusals) }
}

/** The part of `planCapture` that these groups write. A file is written only when all of its groups are accepted. */
export function planForIds({ tests }: Pick<Report, 'tests'>, ids: string[], force: boolean): Choice {
  const groups = groupChanges({ tests })
  const chosen = new Set(ids)
  const unknown = [...chosen].filter((id) => !groups.some((group) => group.id === id))
  const choice: Choice = { plan: { accepted: [], refusals: [] }, unknown, waiting: [] }
  if (unknown.length > 0) return choice

  const members = groups.flatMap(({ id, members }) => members.map((member) => ({ ...member, id })))
  const results = groupBy(tests, (test) => test.path)
  for (const [test, all] of groupBy(members, (member) => member.path)) {
    const own = all.filter(({ id }) => chosen.has(id))
    if (own.length === 0) continue
    const cases = results.get(test) ?? []
    const named = cases.filter(({ target }) => own.some((member) => member.target === target))
    const whole = planCapture({ tests: cases }, force)
    const [planned] = whole.accepted
    choice.plan.refusals.push(...(planned ? planCapture({ tests: named }, force) : whole).refusals)
    if (planned) addChosen(choice, planned, all, chosen)
  }
  return choice
}

function addChosen(choice: Choice, planned: PlannedTest, all: (Member & { id: string })[], chosen: Set<string>): void {
  const { test, targets } = planned
  const members = all.filter(({ target }) => target === undefined || targets.includes(target))
  const changes = planned.changes.filter(({ file }) => {
    const ids = unique(members.filter(({ files }) => files.includes(file)).map(({ id }) => id))
    const missing = ids.filter((id) => !chosen.has(id))
    if (missing.length === ids.length) return false
    if (missing.length > 0) {
      choice.waiting.push({ test, file, missing })
      choice.plan.refusals.push({ test, reason: `${file} also holds ${listOf(missing)}, which must be accepted too` })
    }
    return missing.length === 0
  })
  const isPartial = changes.length < planned.changes.length
  if (changes.length > 0) choice.plan.accepted.push({ ...planned, changes, ...(isPartial && { isPartial }) })
}

/** The groups that a plan writes some file of. The others cannot be accepted, and get no command. */
export function acceptableGroups(groups: Group[], { accepted }: CapturePlan): Group[] {
  const planned = new Map(accepted.map((each) => [each.test, each]))
  const isWritten = ({ path: test, target, files }: Member): boolean => {
    const { targets = [], changes = [] } = planned.get(test) ?? {}
    return (target === undefined || targets.includes(target)) && changes.some(({ file }) => files.includes(file))
  }
  return groups.filter(({ members }) => members.some(isWritten))
}

/** One variant may be accepted while another is refused, because a proposal never changes a file that they disagree on. */
function planFolder(test: string, results: TestResult[], force: boolean): CapturePlan {
  const targetsOf = (some: TestResult[]): Target[] => some.flatMap(({ target }) => target ?? [])
  const reasonOf = (result: TestResult): string | undefined =>
    whyFailureIsRefused(result, force) ?? whyProposalIsRefused(test, result.proposal)
  const acceptable = results.filter((result) => reasonOf(result) === undefined)
  const refused = results.filter((result) => !acceptable.includes(result))
  const refusals = [...groupBy(refused, (result) => reasonOf(result) ?? '')].map(([reason, alike]) => ({
    test,
    reason: targetsOf(alike).length > 0 ? `on ${listOf(targetsOf(alike))}, ${reason}` : reason
  }))
  if (acceptable.length === 0) return { accepted: [], refusals }

  const proposals = acceptable.flatMap(({ proposal }) => proposal ?? [])
  const updates = proposals.flatMap(({ changes }) => changes)
  const byFile = [...groupBy(updates, ({ file }) => file).values()]
  const conflict = byFile.find(([first, ...others]) =>
    others.some(({ before, after }) => before !== first.before || after !== first.after)
  )
  if (conflict)
    return { accepted: [], refusals: [...refusals, { test, reason: `its targets disagree about ${conflict[0].file}` }] }
  const linkedSources = unique(proposals.flatMap((proposal) => proposal.linkedSources))
  const changes = byFile.map(([update]) => update)
  return { accepted: [{ test, targets: targetsOf(acceptable), changes, linkedSources }], refusals }
}

/** Refuses each accepted test for which `whyRefused` returns a reason. */
export function refuseWhere(plan: CapturePlan, whyRefused: (accepted: PlannedTest) => string | undefined): CapturePlan {
  const result: CapturePlan = { accepted: [], refusals: [...plan.refusals] }
  for (const accepted of plan.accepted) {
    const reason = whyRefused(accepted)
    if (reason === undefined) result.accepted.push(accepted)
    else result.refusals.push({ test: accepted.test, reason })
  }
  return result
}

/** A file of a test, from the repository root. */
export function pathOf(test: string, file: string): string {
  return path.posix.join(test, file)
}

function whyFailureIsRefused({ failures, proposal }: TestResult, force: boolean): string | undefined {
  const unacceptable = failures.find(
    (failure) =>
      !['snapshot', 'build-succeeded', 'build-failed', 'exit-status'].includes(failure.kind) ||
      ('cause' in failure && failure.cause !== undefined)
  )
  if (unacceptable) return headlineOf(unacceptable)
  return force || proposal?.age === 'new' ? undefined : failures.map(whyForceIsNeeded).find(Boolean)
}

function whyForceIsNeeded(failure: Failure): string | undefined {
  if (failure.kind === 'build-failed') return `it is expected to build, and does not; ${FORCE}`
  const isNewlyNonZero = failure.kind === 'exit-status' && failure.expected === 0
  return isNewlyNonZero ? `it now exits with status ${failure.actual}; ${FORCE}` : undefined
}

/** A report may come from another job, so its paths and updates are not trusted. */
function whyProposalIsRefused(test: string, proposal: Proposal | undefined): string | undefined {
  if (!proposal) return 'the report holds no new expectation for it'
  const { changes, linkedExpectations, obstacle } = proposal
  if (obstacle !== undefined) return obstacle
  if (/\\|(^|\/)(\.git[. ]*|git~1)(\/|$)/i.test(test)) return 'its path is not one that can be written safely'
  const otherFile = changes.find(({ file }) => !isExpectation(file))
  if (otherFile) return `${otherFile.file} is not an expectation`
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
