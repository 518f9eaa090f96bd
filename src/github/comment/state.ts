// What the pull request's comment records, and how a job's result or a capture changes that.
import * as v from 'valibot'
import { unique } from '../../common/collections.js'
import { COMMIT_SHA } from '../../common/git.js'

const commit = v.pipe(v.string(), v.regex(COMMIT_SHA))
const id = v.pipe(v.string(), v.regex(/^[0-9a-f]{1,64}$/))
const number = v.pipe(v.number(), v.safeInteger())
const group = v.object({ id, title: v.string() })

/** The groups of a job that can be accepted. */
const acceptable = v.object({
  /** The first of them, less those that have been committed. */
  groups: v.array(group),
  /** How many more there are. */
  unlisted: number,
  /** A hash of all their ids. */
  hash: v.string(),
  /** The first run that showed these groups. */
  since: number,
  /** Accepts a group when `--accept <id>` is added. */
  command: v.string(),
  /** The other ways to accept, as Markdown. The patch no longer applies once a part is committed. */
  ways: v.array(v.string()),
  patch: v.optional(v.string()),
  /** The uploaded report. It is set only if the groups have boxes. */
  artifactId: v.optional(number)
})

const jobResult = v.object({
  /** The same for one step of one matrix leg of one workflow, in every run. */
  key: id,
  /** As `key`, but whatever the step's inputs are. */
  step: v.optional(id),
  name: v.string(),
  head: commit,
  runId: number,
  attempt: number,
  /** A hash of the runner's name. */
  runner: v.optional(v.string()),
  url: v.string(),
  /** `inconclusive`: nothing failed, but the head is not known to pass. `awaited`: it failed before the last push. */
  status: v.picklist(['passed', 'inconclusive', 'failed', 'awaited', 'cancelled']),
  /** The result in one line of plain text. */
  headline: v.string(),
  acceptable: v.optional(acceptable)
})

/** A commit of ours, which holds the groups `ids` of a run of `head`. */
const capture = v.object({
  commit,
  head: commit,
  by: v.optional(v.string()),
  checksWait: v.optional(v.boolean()),
  ids: v.array(id),
  /** The groups, in plain text. */
  description: v.string()
})

/** One edit of ours. It replaced the version of the comment from `replaced`, which had these boxes ticked. */
const edit = v.object({ id, replaced: v.optional(v.string()), ticked: v.array(id) })

/** Anyone who may write can edit the comment, so this only says where to look, and never what may be committed. */
export const storedState = v.object({
  head: v.string(),
  /** The first run that reported on this head. */
  firstRun: v.optional(number),
  jobs: v.array(jobResult),
  captures: v.array(capture),
  /** Who ticked each box, by its id. */
  tickedBy: v.record(id, v.string()),
  /** Why each box is not committed, by its id. */
  notes: v.record(id, v.string()),
  edits: v.array(edit)
})

export type ListedGroup = v.InferOutput<typeof group>
export type AcceptableGroups = v.InferOutput<typeof acceptable>
export type RecordedCapture = v.InferOutput<typeof capture>

export interface JobResult extends v.InferOutput<typeof jobResult> {
  /** The job's own part of the comment, as Markdown. It is dropped if the comment has no room for it. */
  details?: string
}

export interface CommentState extends v.InferOutput<typeof storedState> {
  jobs: JobResult[]
  /** The ids of the boxes that are ticked. */
  ticked: string[]
}

export const EMPTY_STATE: CommentState = {
  head: '',
  jobs: [],
  captures: [],
  tickedBy: {},
  notes: {},
  edits: [],
  ticked: []
}

/** Whether the results of `tested` apply to `tip`, which is that commit or a capture of ours on top of it. */
export function appliesTo({ captures }: CommentState, tested: string, tip: string): boolean {
  if (tested === tip) return true
  return captures.some((each) => each.commit === tip) && captures.some((each) => each.head === tested)
}

/**
 * Records a job's result, and the capture that the job has made, for a pull request whose head is `now`.
 * Undefined if the result is out of date.
 */
export function withResult(
  state: CommentState,
  job: JobResult,
  now: string,
  made?: RecordedCapture
): CommentState | undefined {
  const tip = now === made?.commit ? job.head : now
  // The head may have moved since it was read, and its run have reported already.
  const isOvertaken = state.jobs.some(
    (other) => other.runId > job.runId && other.head === state.head && !appliesTo(state, other.head, tip)
  )
  const isCurrent = appliesTo(state, job.head, tip) && !isOvertaken
  // A new run finds the branch back under our captures, so a forced push has undone them.
  const isReset = !made && now === job.head && state.jobs.every(({ runId }) => runId < job.runId)
  const captures = state.captures.filter(({ head }) => !isReset || head !== now)
  const current = state.head === tip ? { ...state, captures } : withHead(state, tip)
  const next = isCurrent ? withJob(current, asResultOf(tip, job)) : undefined
  return made ? withCapture(next ?? state, made) : next
}

/** A capture can break a job that passed under it, as when matrix legs disagree about an expectation. */
function asResultOf(tip: string, job: JobResult): JobResult {
  if (job.head === tip || job.status !== 'passed') return job
  const headline = `It passed on ${job.head.slice(0, 7)}, and has not tested what was accepted since`
  return { ...job, status: 'inconclusive', headline, details: undefined }
}

/** A job that failed is awaited for one push, because it may have been renamed or removed. */
function withHead(state: CommentState, head: string): CommentState {
  const unsettled = state.jobs.filter(({ status }) => status === 'failed' || status === 'awaited')
  if (state.captures.some((each) => each.commit === head)) return { ...state, head, jobs: unsettled }
  const jobs = unsettled
    .filter(({ status }) => status === 'failed')
    .map((job): JobResult => ({ ...job, status: 'awaited', acceptable: undefined, details: undefined }))
  return { ...EMPTY_STATE, head, jobs, edits: state.edits }
}

function withJob(state: CommentState, job: JobResult): CommentState {
  const earlier = state.jobs.find(({ key }) => key === job.key)
  if (earlier && !replaces(job, earlier)) return state
  const shown = earlier?.acceptable
  const isUnchanged = shown !== undefined && shown.hash === job.acceptable?.hash
  const dated = isUnchanged && job.acceptable ? { ...job, acceptable: { ...job.acceptable, since: shown.since } } : job
  const own = state.captures.reduce(withoutCaptured, dated)
  // A push may change the step's inputs, such as the compiler's version, and its key with them.
  const isBeforePush = ({ step, head, runId }: JobResult): boolean =>
    step !== undefined && step === job.step && head !== job.head && runId < job.runId
  const all = earlier ? state.jobs.map((each) => (each === earlier ? own : each)) : [...state.jobs, own]
  const jobs = all.filter((each) => !isBeforePush(each))
  return { ...state, jobs, firstRun: Math.min(state.firstRun ?? Infinity, job.runId) }
}

function replaces(job: JobResult, earlier: JobResult): boolean {
  // A cancelled job only keeps the comment from being green for a head that the job has no result of.
  if (job.status === 'cancelled') return false
  if (earlier.status === 'awaited' || earlier.status === 'cancelled') return true
  // Run ids increase in the order of their events.
  const order = job.runId - earlier.runId || job.attempt - earlier.attempt
  // Two calls of a reusable workflow can be alike in all but their runners. The one that failed is kept.
  const isTwin = order === 0 && job.runner !== earlier.runner
  return order >= 0 && !(isTwin && earlier.status === 'failed')
}

export function withCapture(state: CommentState, added: RecordedCapture): CommentState {
  const same = (each: RecordedCapture): boolean => each.commit === added.commit && each.ids.join() === added.ids.join()
  if (state.captures.some(same)) return state
  return {
    ...state,
    captures: [...state.captures, added],
    jobs: state.jobs.map((job) => withoutCaptured(job, added)),
    tickedBy: omit(state.tickedBy, added.ids),
    notes: omit(state.notes, added.ids)
  }
}

function withoutCaptured(job: JobResult, { head, ids }: RecordedCapture): JobResult {
  if (!job.acceptable) return job
  const groups = job.acceptable.groups.filter((each) => !ids.includes(each.id))
  const patch = head === job.head ? undefined : job.acceptable.patch
  return { ...job, acceptable: { ...job.acceptable, groups, patch } }
}

/** Adds what another version of the comment knows: a duplicate, or one that an edit overwrote. */
export function mergeStates(state: CommentState, other: CommentState): CommentState {
  const newest = ({ jobs }: CommentState): number => Math.max(0, ...jobs.map(({ runId }) => runId))
  if (other.head !== state.head) return newest(other) > newest(state) ? other : state
  const merged = other.captures.reduce(withCapture, other.jobs.reduce(withJob, state))
  return {
    ...merged,
    ticked: unique([...state.ticked, ...other.ticked]),
    tickedBy: { ...other.tickedBy, ...state.tickedBy }
  }
}

/** For each group that has a box, the first job whose uploaded report holds it. */
export function jobsByBox({ jobs }: CommentState): Map<string, JobResult> {
  const withBoxes = jobs.filter(({ acceptable }) => acceptable?.artifactId !== undefined).reverse()
  return new Map(withBoxes.flatMap((job) => (job.acceptable?.groups ?? []).map((each) => [each.id, job] as const)))
}

export function omit(record: Record<string, string>, ids: string[]): Record<string, string> {
  return Object.fromEntries(Object.entries(record).filter(([key]) => !ids.includes(key)))
}
