// `capture-checkboxes` on issue_comment: commits the groups whose boxes were ticked, from the uploaded report.
import * as core from '@actions/core'
import { unique } from '../common/collections.js'
import { SetupError } from '../common/errors.js'
import { listOf } from '../common/text.js'
import { commitPlan, type CommitResult, explainCommitError } from '../github/capture/commit.js'
import { type Consent, mayWrite } from '../github/capture/consent.js'
import { skip } from '../github/capture/request.js'
import { commentMarker } from '../github/comment/body.js'
import {
  type CommentState,
  type JobResult,
  jobsByBox,
  type RecordedCapture,
  withCapture
} from '../github/comment/state.js'
import { boxesTickedBy, isCaptured, type TickNote, withNotes, withTicks } from '../github/comment/ticks.js'
import { type CommentAddress, readComment, updateComment } from '../github/comment/update.js'
import { explainApiError } from '../github/errors.js'
import type { CommentEdit } from '../github/event.js'
import { type CapturePlan, type Choice, narrowPlan } from '../report/capture-plan.js'
import { type Group, groupChanges } from '../report/changes/groups.js'
import type { CommittedGroups } from '../report/markdown/acceptance.js'
import { describeCommitted } from './accepted-groups.js'
import type { Job } from './job.js'
import { contextOfReport } from './shown-report.js'

const NO_LONGER_SHOWN = 'the latest results no longer have this change.'

/** One edit of our comment, in which a person ticked boxes. */
interface Tick {
  job: Job
  address: CommentAddress
  /** What the comment records once the ticks are in it. */
  state: CommentState
}

interface TickResult {
  capture?: RecordedCapture
  notes: TickNote[]
}

export function isCheckboxJob({ settings, github }: Job): boolean {
  return settings.captureCheckboxes && github.event.name === 'issue_comment'
}

/** Returns the step's exit status. Any event but a tick in our own comment does nothing. */
export async function commitTickedBoxes(job: Job): Promise<number> {
  const { settings, github, log, inputErrors } = job
  const { commentEdit: edit, commentedPull: pull } = github.event
  const ids = edit?.after.startsWith(commentMarker(settings.checkName)) ? boxesTickedBy(edit) : []
  if (!edit || pull === undefined || ids.length === 0) return 0
  if (inputErrors.length > 0) throw inputErrors[0]
  if (!github.api) throw new SetupError('A ticked box cannot be committed without a token.')
  const address = { api: github.api, pull, checkName: settings.checkName }
  try {
    if ((await readComment(address)).id !== edit.id) return 0
    const results = await commitTicks(job, address, edit, ids)
    const notes = results.flatMap((result) => result.notes)
    const captures = results.flatMap(({ capture }) => capture ?? [])
    if (notes.length + captures.length === 0) return 0
    core.setOutput('commit', captures.at(-1)?.commit ?? '')
    const state = await updateComment(address, (now) => withNotes(captures.reduce(withCapture, now), notes))
    // Another job may have committed a group meanwhile.
    const open = notes.filter(({ id }) => !isCaptured(state, id))
    for (const { id, text, isWaiting } of open) log.annotate(isWaiting ? 'notice' : 'error', `${id}: ${text}`)
    return open.every(({ isWaiting }) => isWaiting) ? 0 : 1
  } catch (error) {
    throw new SetupError(`The comment may be out of date. ${explainApiError(error, 'pull-requests: write')}`)
  }
}

async function commitTicks(job: Job, address: CommentAddress, edit: CommentEdit, ids: string[]): Promise<TickResult[]> {
  if (!(await mayWrite(address.api, edit.sender)))
    return [refusal(ids, `${edit.sender} ticked the box, but may not write to this repository.`)]
  // The ticks are recorded first. Of two jobs whose groups share a file, at least one then knows of both.
  const state = await updateComment(address, (now) => withTicks(now, edit, ids))
  const boxes = jobsByBox(state)
  const results = [
    refusal(
      ids.filter((id) => !boxes.has(id)),
      NO_LONGER_SHOWN
    )
  ]
  const ticked = ids.filter((id) => boxes.has(id) && state.ticked.includes(id))
  for (const source of unique(ticked.flatMap((id) => boxes.get(id) ?? []))) {
    const own = ticked.filter((id) => boxes.get(id) === source)
    const failed = (error: unknown): TickResult => failure(own, job.settings.redactor.hide(explainCommitError(error)))
    results.push(await commitFromReport({ job, address, state }, source, own).catch(failed))
  }
  return results
}

function refusal(ids: string[], reason: string): TickResult {
  return failure(ids, `Nothing is committed: ${reason}`)
}

function failure(ids: string[], text: string): TickResult {
  return { notes: ids.map((id) => ({ id, text, isWaiting: false })) }
}

async function commitFromReport(tick: Tick, source: JobResult, ids: string[]): Promise<TickResult> {
  const { job, address } = tick
  const context = await contextOfReport(job, address, source)
  const groups = groupChanges(context.report)
  const [unknown] = ids.filter((id) => !groups.some((group) => group.id === id))
  if (unknown !== undefined) skip(`the run's report has no change ${unknown}.`)

  const chosen = await withTickedPartners(tick, context.plan, groups, ids)
  const { plan, waiting } = narrowPlan(context.plan, groups, chosen)
  const consent = tickConsent(
    tick,
    chosen.map(({ id }) => id)
  )
  const result: CommitResult =
    plan.accepted.length > 0 ? await commitPlan({ ...context, plan }, consent) : { plan, notices: [] }
  const { commit } = result
  if (result.notices.length > 0) job.log.annotate('notice', result.notices.join('\n'))

  const committed = describeCommitted(groups, context.plan, result.plan)
  const unfinished = chosen.filter(({ id }) => commit === undefined || !committed.ids.includes(id))
  const by = listOf(consent.people)
  return {
    capture:
      commit === undefined ? undefined : { commit, head: source.head, by, checksWait: result.checksWait, ...committed },
    notes: unfinished.map((group) => noteOn(group, waiting, result.plan, committed))
  }
}

/** The groups with these ids, and those that share a file with them and that a writer has ticked too. */
async function withTickedPartners(tick: Tick, plan: CapturePlan, groups: Group[], ids: string[]): Promise<Group[]> {
  const { ticked, tickedBy } = tick.state
  const chosen = groups.filter(({ id }) => ids.includes(id))
  const partners: string[] = []
  for (const id of unique(narrowPlan(plan, groups, chosen).waiting.flatMap(({ missing }) => missing))) {
    const person = tickedBy[id]
    if (ticked.includes(id) && person !== undefined && (await mayWrite(tick.address.api, person))) partners.push(id)
  }
  return partners.length > 0 ? withTickedPartners(tick, plan, groups, [...ids, ...partners]) : chosen
}

function tickConsent({ job, address, state }: Tick, ids: string[]): Consent {
  const sender = job.github.event.commentEdit?.sender ?? ''
  return {
    people: unique([...ids.flatMap((id) => state.tickedBy[id] ?? []), sender]),
    action: 'ticked the box',
    remedy: 'Tick it again once that has been tested.',
    whyWithdrawn: async () => {
      const { state: now } = await readComment(address)
      const unticked = ids.find((id) => !now.ticked.includes(id) && !isCaptured(now, id))
      return unticked && `${unticked} is no longer ticked.`
    }
  }
}

/** Why a ticked group is not in a new commit, or only in part. */
function noteOn(group: Group, waiting: Choice['waiting'], plan: CapturePlan, committed: CommittedGroups): TickNote {
  const { id, members, tests } = group
  if (committed.ids.includes(id)) return { id, text: 'The branch has it already.', isWaiting: true }
  const own = waiting.filter(({ test, file }) =>
    members.some(({ path, files }) => path === test && files.includes(file))
  )
  const missing = unique(own.flatMap((each) => each.missing))
  if (missing.length > 0)
    return { id, text: `It shares a file with ${listOf(missing)}, which must be ticked too.`, isWaiting: true }
  const reasons = plan.refusals
    .filter(({ test }) => tests.includes(test))
    .map(({ test, reason }) => `${test}: ${reason}`)
  return { id, text: `Not committed: ${reasons.join('; ') || 'it cannot be accepted'}.`, isWaiting: false }
}
