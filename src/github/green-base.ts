// Finds the newest earlier commit on which a step's tests passed.
// A job's conclusion cannot show that: it is also `success` when the step was skipped, and when its tests failed
// under `continue-on-error` or `fail-on-failure: false`. So each step writes marks in its log, which later runs read.
import { text } from 'node:stream/consumers'
import type { Shard } from '../model/report.js'
import type { Api, Rest } from './api.js'
import type { GitHub } from './connection.js'
import { describeApiError, isForbidden } from './errors.js'

/** How many first parents are tried. */
const MAX_COMMITS = 20
/** How many runs have their logs read. */
const MAX_RUNS = 8

/** One step of a workflow, in one leg of its matrix, with the same inputs. Its shards count as one. */
export interface TestStep {
  key: string
  /** The job's id in the workflow file. */
  job: string
  shard?: Shard
}

type WorkflowRun = Awaited<ReturnType<Rest['actions']['getWorkflowRun']>>['data']
type WorkflowJob = Awaited<ReturnType<Rest['actions']['getJobForWorkflowRun']>>['data']

// Later releases read these two lines in the logs of earlier ones.
export function startMark({ key }: TestStep): string {
  return `Test step ${key} started`
}

export function passMark({ key, shard }: TestStep, commit: string): string {
  return `Test step ${key} passed part ${shard?.index ?? 1} of ${shard?.count ?? 1} on ${commit}`
}

/** The commit, or why there is none. */
export async function findGreenBase(github: GitHub, step: TestStep): Promise<{ name: string } | { unknown: string }> {
  const { api, event } = github
  const unknown = 'no earlier commit is known to have passed'
  if (!api) return { unknown: `${unknown}. A token with \`actions: read\` would find one, and save time` }
  try {
    const query = { ...api.repository, run_id: event.runId }
    const { data: current } = await api.call(({ rest }) => rest.actions.getWorkflowRun(query))
    // Shards start at different times and must choose alike, so they count only what ended before their run began.
    const until = step.shard ? Date.parse(current.created_at) : Infinity
    let runs = 0
    for await (const commit of earlierCommits(github)) {
      const run = await newestRun(api, current, commit, until)
      if (run && (await hasPassed(api, run, step, until))) return { name: commit }
      if (run && ++runs === MAX_RUNS) break
    }
    return { unknown: 'this step has passed on none of the latest commits before this one' }
  } catch (error) {
    const remedy = isForbidden(error) ? '. The permission `actions: read` would find one, and save time' : ''
    return { unknown: `${unknown} (${describeApiError(error)})${remedy}` }
  }
}

/** Newest first. After a long push the commit before it comes last, unless the push was forced. */
async function* earlierCommits({ event, objects }: GitHub): AsyncGenerator<string> {
  const seen = [event.commit]
  for (let commit = event.commit; seen.length <= MAX_COMMITS; seen.push(commit)) {
    const [parent] = (await objects.commit(commit)).parents
    if (parent === undefined) break
    yield (commit = parent)
  }
  const { before } = event
  if (before !== undefined && !seen.includes(before) && (await objects.contains(event.commit, before))) yield before
}

/** The run of this workflow on the commit that started last. A pull request's run tests another commit, its merge. */
async function newestRun(api: Api, current: WorkflowRun, sha: string, until: number): Promise<WorkflowRun | undefined> {
  const query = { ...api.repository, workflow_id: current.workflow_id, head_sha: sha, per_page: 100 }
  const { data } = await api.call(({ rest }) => rest.actions.listWorkflowRuns(query))
  const startOf = (run: WorkflowRun): number => Date.parse(run.run_started_at ?? run.created_at)
  return data.workflow_runs
    .filter((run) => !run.event.startsWith('pull_request') && Date.parse(run.created_at) <= until)
    .sort((a, b) => startOf(b) - startOf(a))[0]
}

/** Whether, in the newest attempt of each job, every shard of the step passed, and it failed nowhere. */
async function hasPassed(api: Api, run: WorkflowRun, step: TestStep, until: number): Promise<boolean> {
  const query = { ...api.repository, run_id: run.id, filter: 'latest', per_page: 100 } as const
  const all = await api.call(({ paginate, rest }) => paginate(rest.actions.listJobsForWorkflowRun, query))
  // A job of a reusable workflow is called `caller / job`, and a leg of a matrix `job (values)`.
  const ownName = (job: WorkflowJob): string => job.name.replace(/^.* \/ /, '')
  const named = all.filter(
    (job) => ownName(job).replace(/ \(.*/, '') === step.job || job.name.startsWith(`${step.job} (`)
  )
  const isGreen = (job: WorkflowJob): boolean =>
    job.conclusion === 'success' && Date.parse(job.completed_at ?? '') <= until
  const jobs = (named.length > 0 ? named : all).filter((job) => job.conclusion !== 'skipped')
  if (!jobs.some(isGreen)) return false

  const count = step.shard?.count ?? 1
  const marks = Array.from({ length: count }, (_, at) =>
    passMark({ ...step, shard: { index: at + 1, count } }, run.head_sha)
  )
  const missing = new Set(marks)
  for (const job of jobs) {
    const lines = await logLines(api, job)
    const started = lines.filter((line) => line === startMark(step))
    const passed = lines.filter((line) => marks.includes(line))
    if (started.length === 0) continue
    // Two calls of a reusable workflow look alike to a step, and one may have been cancelled before it began.
    const alike = all.filter((other) => ownName(other) === ownName(job))
    if (passed.length < started.length || !alike.every(isGreen)) return false
    for (const mark of passed) missing.delete(mark)
  }
  return missing.size === 0
}

/** The lines without their times. A job that has not ended, or never began, has no log. */
async function logLines(api: Api, job: WorkflowJob): Promise<string[]> {
  if (job.status !== 'completed') return []
  const query = { ...api.repository, job_id: job.id, request: { parseSuccessResponseBody: false } }
  const reply = await api.find(({ rest }) => rest.actions.downloadJobLogsForWorkflowRun(query))
  const log = reply?.data ? await text(reply.data as AsyncIterable<Uint8Array>) : ''
  return log.match(/(?<=^\ufeff?\S+ )Test step .*/gm) ?? []
}
