import path from 'node:path'
import * as v from 'valibot'
import { groupBy, unique } from '../common/collections.js'
import { listOf } from '../common/text.js'
import { type Failure, repositoryPath } from '../model/failure.js'
import {
  type FileUpdate,
  hasFailed,
  isUnexpectedPass,
  type Proposal,
  type Report,
  type TestResult
} from '../model/report.js'
import type { Target } from '../model/target.js'
import { BUILD_MUST_FAIL, forAnyTarget, isExpectation } from '../snapshot/kinds.js'
import { isEntryFor } from '../suite/known-failure-entries.js'
import { type Group, groupChanges } from './changes/groups.js'
import { type IdentifiedGroup, identify, type Member } from './changes/ids.js'
import { headlineOf } from './describe.js'
import type { CaptureStatus, Refusal } from './markdown/acceptance.js'

export interface PlannedTest extends Pick<Proposal, 'changes' | 'linkedSources'> {
  /** The folder. */
  test: string
  /** The variants that proposed the updates. Empty for a test that is built once. */
  targets: Target[]
  /** The folder as each accepted case saw it. The updates are written only if it is still so. */
  basis?: Pick<Proposal, 'expectations' | 'inputs'>[]
  /** Set when some of the test's changes are not accepted, so that it will still fail. */
  isPartial?: boolean
}

/** What may be written, and why the rest may not. Files, patch and pull request all follow it. */
export interface CapturePlan {
  accepted: PlannedTest[]
  refusals: Refusal[]
}

const UNSAFE_PATH = /\\|(^|\/)(\.git[. ]*|git~1)(\/|$)/i
const FORCE = '`ghul-test capture --force` accepts that'

/** `force` also accepts a build that now fails, an exit status that is no longer 0, and a test that was edited since. */
export function planCapture({ tests }: Pick<Report, 'tests'>, force: boolean): CapturePlan {
  // A new test may pass and still lack the expectations that are optional.
  const changed = tests.filter((test) => hasFailed(test) || test.proposal?.age === 'new')
  const plans = [...groupBy(changed, (test) => test.path)].map(([folder, results]) =>
    planFolder(folder, results, force)
  )
  return { accepted: plans.flatMap((plan) => plan.accepted), refusals: plans.flatMap((plan) => plan.refusals) }
}

/** The plan for some groups. Its refusals are about those groups alone, and include the files that wait. */
export interface Choice {
  plan: CapturePlan
  /** Ids that no group of the report has. If there is one, the plan is empty. */
  unknown: string[]
  /** Files that are not written, because they also hold changes of the groups that are `missing`. */
  waiting: { test: string; file: string; missing: string[] }[]
}

/** The part of `planCapture` that these ids write. */
export function planForIds(report: Pick<Report, 'tests'>, ids: string[], force: boolean): Choice {
  const groups = groupChanges(report)
  const known = [...groups, ...allAsOneGroup(groups, planCapture(report, false))]
  const unknown = unique(ids).filter((id) => !known.some((group) => group.id === id))
  const chosen = unknown.length > 0 ? [] : known.filter(({ id }) => ids.includes(id))
  return { ...narrowPlan(planCapture(report, force), groups, chosen), unknown }
}

/** The part of a plan that the `chosen` write. A file is written only when all of its `groups` are accepted. */
export function narrowPlan(
  plan: CapturePlan,
  groups: IdentifiedGroup[],
  chosen: IdentifiedGroup[]
): Omit<Choice, 'unknown'> {
  const hashes = new Set(chosen.flatMap(({ members }) => members.map(({ hash }) => hash)))
  const all = groups.flatMap(({ id, members }) =>
    members.map((each) => ({ ...each, id, isChosen: hashes.has(each.hash) }))
  )
  const byTest = groupBy(all, (member) => member.path)
  const membersOf = ({ test, targets = [] }: Omit<Refusal, 'reason'>): typeof all =>
    (byTest.get(test) ?? []).filter(({ target }) => !target || targets.length === 0 || targets.includes(target))

  const waiting: Choice['waiting'] = []
  const accepted = plan.accepted.flatMap((planned) => {
    const owned = membersOf(planned).flatMap(({ files, id, isChosen }) => files.map((file) => ({ file, id, isChosen })))
    const ownersByFile = groupBy(owned, ({ file }) => file)
    const changes = planned.changes.filter(({ file }) => {
      const owners = ownersByFile.get(file)
      if (!owners?.some(({ isChosen }) => isChosen)) return false
      const missing = unique(owners.filter(({ isChosen }) => !isChosen).map(({ id }) => id))
      if (missing.length > 0) waiting.push({ test: planned.test, file, missing })
      return missing.length === 0
    })
    if (changes.length === planned.changes.length) return [planned]
    return changes.length > 0 ? [{ ...planned, changes, isPartial: true }] : []
  })
  const refusals = [
    ...plan.refusals.filter((refusal) => membersOf(refusal).some(({ isChosen }) => isChosen)),
    ...waiting.map(({ test, file, missing }) => ({
      test,
      reason: `${file} also holds ${listOf(missing)}, which must be accepted with it`
    }))
  ]
  return { plan: { accepted, refusals }, waiting }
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

/** With more ids than this, a command would be too long to read. */
const MAX_IDS = 20

/** Where the acceptable groups are many, one more id stands for all of them. */
export function allAsOneGroup(groups: Group[], plan: CapturePlan): IdentifiedGroup[] {
  const acceptable = acceptableGroups(groups, plan)
  return acceptable.length > MAX_IDS
    ? [
        identify(
          {},
          acceptable.flatMap(({ members }) => members)
        )
      ]
    : []
}

/** What accepts all of a report that can be accepted: its acceptable groups, or if they are many, one that joins them. */
export function groupsToAccept(report: Report): IdentifiedGroup[] {
  const [groups, plan] = [groupChanges(report), planCapture(report, false)]
  const joined = allAsOneGroup(groups, plan)
  return joined.length > 0 ? joined : acceptableGroups(groups, plan)
}

/** One variant may be accepted while another is refused, because a proposal never changes a file that they disagree on. */
function planFolder(test: string, results: TestResult[], force: boolean): CapturePlan {
  const targetsOf = (some: TestResult[]): Target[] => some.flatMap(({ target }) => target ?? [])
  const reasonOf = (result: TestResult): string | undefined =>
    isUnexpectedPass(result)
      ? whyRemovalIsRefused(result)
      : (whyFailureIsRefused(result, force) ?? whyProposalIsRefused(test, result.proposal))
  const acceptable = results.filter((result) => reasonOf(result) === undefined)
  const refused = results.filter((result) => !acceptable.includes(result))
  const refusals = [...groupBy(refused, (result) => reasonOf(result) ?? '')].map(([reason, alike]) => ({
    test,
    reason,
    ...(targetsOf(alike).length > 0 && {
      targets: targetsOf(alike),
      reason: `on ${listOf(targetsOf(alike))}, ${reason}`
    })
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
  const changes = byFile.map(joinEntries)
  const basis = proposals.map(({ expectations, inputs }) => ({ expectations, inputs: force ? undefined : inputs }))
  return { accepted: [{ test, targets: targetsOf(acceptable), changes, linkedSources, basis }], refusals }
}

/** Each target may have an entry of its own in the known-failures file. */
function joinEntries(alike: [FileUpdate, ...FileUpdate[]]): FileUpdate {
  const [first] = alike
  return first.entries ? { ...first, entries: unique(alike.flatMap(({ entries }) => entries ?? [])) } : first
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

/** Whether expectations can describe this failure. None can describe a crash, for example. */
export function canBeExpected(failure: Failure): boolean {
  const hasOtherCause = 'cause' in failure && failure.cause !== undefined
  return ['snapshot', 'build-succeeded', 'build-failed', 'exit-status'].includes(failure.kind) && !hasOtherCause
}

function whyFailureIsRefused(result: TestResult, force: boolean): string | undefined {
  const { failures, proposal } = result
  const unacceptable = failures.find((failure) => !canBeExpected(failure))
  if (unacceptable) return headlineOf(unacceptable)
  if (force) return undefined
  if (proposal?.age === 'new') return whyNewTestNeedsForce(result)
  const reason = failures.map(whyForceIsNeeded).find(Boolean)
  return reason && proposal?.origin ? `it may be ${proposal.origin} under a new name, so ${reason}` : reason
}

/** A new test may expect errors in its own sources. One in a library that it references shows a broken library. */
function whyNewTestNeedsForce({ path: test, failures, proposal }: TestResult): string | undefined {
  if (!failures.some(({ kind }) => kind === 'build-failed')) return undefined
  const isOwn = (file: string): boolean =>
    test === '.' || `${file}/`.startsWith(`${test}/`) || proposal?.linkedSources.includes(file) === true
  const other = failures
    .flatMap((failure) => (failure.kind === 'snapshot' && failure.file.startsWith('err.') ? failure.findings : []))
    .find(({ location }) => !isOwn(location.path))
  return other && `its build fails in ${other.location.path}, which is not part of the test; ${FORCE}`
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
  if (UNSAFE_PATH.test(test)) return 'its path is not one that can be written safely'
  const otherFile = changes.find(({ file }) => !isExpectation(file))
  if (otherFile) return `${otherFile.file} is not an expectation`
  if (!isWellFormed(proposal)) return 'its changes are malformed'
  const [linked] = linkedExpectations
  return linked && `${linked} is a link, and other tests may share what it leads to; update that file yourself`
}

/** A listed test that passes may lose its own entries, and change nothing else. */
function whyRemovalIsRefused(result: TestResult): string | undefined {
  const { path: test, proposal } = result
  if (proposal?.obstacle !== undefined) return proposal.obstacle
  const [update, ...others] = proposal?.changes ?? []
  if (!update?.entries?.length || others.length > 0 || update.before !== null || update.after !== null)
    return 'the report does not say which entry to remove'
  const file = pathOf(test, update.file)
  if (!v.is(repositoryPath, file) || UNSAFE_PATH.test(`${test}/${file}`) || isExpectation(path.posix.basename(file)))
    return `${file} is not a file that entries can be removed from`
  const other = update.entries.find((entry) => !isEntryFor(entry, result))
  return other === undefined
    ? undefined
    : `the entry '${other}' is not the test's path or the end of it; remove it yourself`
}

function isWellFormed({ changes, age }: Proposal): boolean {
  const isPossible = ({ before, after, executable, entries }: FileUpdate): boolean =>
    !entries && before !== after && (before === null ? !executable : age === 'established')
  const files = new Set(changes.map(({ file }) => file))
  return files.size > 0 && files.size === changes.length && changes.every(isPossible)
}

export function acceptanceOf({
  accepted,
  refusals
}: CapturePlan): Pick<CaptureStatus, 'accepted' | 'partial' | 'refusals'> {
  const partial = accepted.flatMap(({ test, isPartial }) => (isPartial ? [test] : []))
  return { accepted: accepted.map(({ test }) => test), partial, refusals }
}

/** The tests that a plan makes expect a failed build. Nobody should accept one without noticing. */
export function newlyFailingBuilds({ accepted }: CapturePlan): string[] {
  return accepted.flatMap(({ test, changes }) => {
    const own = changes.filter(({ file }) => forAnyTarget(file) === BUILD_MUST_FAIL)
    // A shared fail.expected that is replaced by one for each target expects nothing new.
    const isNew = own.length > 0 && own.every(({ before }) => before === null)
    return isNew ? [test] : []
  })
}
