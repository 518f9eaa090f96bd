import { notFound, paginate, type Endpoints } from './endpoint.js'
import type { State, WorkflowJob, WorkflowRun } from './state.js'

type Recorded = Pick<WorkflowRun, 'head_sha'> & Partial<Omit<WorkflowRun, 'jobs'>>

let lastJob = 0
let lastTime = 0

/** Each call gives a later time. */
const now = () => new Date((lastTime = Math.max(lastTime + 1000, Date.now()))).toISOString().replace(/\.\d+/, '')

/** Starts a run, by default of a push. A step belongs to it when GITHUB_RUN_ID is its `id`. */
export function recordRun(state: State, given: Recorded): WorkflowRun {
  const created_at = now()
  const defaults = { id: 1001 + state.workflowRuns.length, workflow_id: 1, event: 'push', run_attempt: 1 }
  const run = { ...defaults, created_at, run_started_at: created_at, jobs: [], ...given }
  state.workflowRuns.push(run)
  return run
}

/** Ends a job now, or with a null conclusion leaves it running. A name that the run has already is a re-run. */
export function recordJob(run: WorkflowRun, given: Pick<WorkflowJob, 'conclusion'> & Partial<WorkflowJob>): void {
  const { name = 'test', conclusion } = given
  if (run.jobs.some((job) => job.name === name && job.run_attempt === run.run_attempt))
    Object.assign(run, { run_attempt: run.run_attempt + 1, run_started_at: now() })
  run.jobs.push({ id: ++lastJob, name, run_attempt: run.run_attempt, completed_at: conclusion && now(), ...given })
}

export const findWorkflowRun = (state: State, id: string) =>
  state.workflowRuns.find((run) => run.id === Number(id)) ?? notFound()

const latestJobs = ({ jobs }: WorkflowRun) =>
  jobs.filter((job) => job === jobs.findLast(({ name }) => name === job.name))

function presentRun(run: WorkflowRun) {
  const conclusions = latestJobs(run).map((job) => job.conclusion)
  const isOver = conclusions.length > 0 && !conclusions.includes(null)
  const conclusion = conclusions.find((each) => each === 'failure' || each === 'cancelled') ?? 'success'
  return {
    repository: { id: 1 },
    head_repository: { id: 1 },
    ...run,
    jobs: undefined,
    status: isOver ? 'completed' : 'in_progress',
    conclusion: isOver ? conclusion : null
  }
}

const presentJob = (job: WorkflowJob) => ({
  ...job,
  log: undefined,
  status: job.conclusion ? 'completed' : 'in_progress'
})

export const actionEndpoints: Endpoints = {
  'GET /actions/runs/{run_id}': ({ state, subject }) => ({
    status: 200,
    body: presentRun(findWorkflowRun(state, subject))
  }),

  'GET /actions/workflows/{workflow_id}/runs': ({ state, subject, url }) => {
    const sha = url.searchParams.get('head_sha')
    const runs = state.workflowRuns.filter(
      (run) => run.workflow_id === Number(subject) && (!sha || run.head_sha === sha)
    )
    const { page, headers } = paginate(url, runs.toReversed())
    return { status: 200, headers, body: { total_count: runs.length, workflow_runs: page.map(presentRun) } }
  },

  'GET /actions/runs/{run_id}/jobs': ({ state, subject, url }) => {
    const run = findWorkflowRun(state, subject)
    const jobs = url.searchParams.get('filter') === 'all' ? run.jobs : latestJobs(run)
    const { page, headers } = paginate(url, jobs)
    return { status: 200, headers, body: { total_count: jobs.length, jobs: page.map(presentJob) } }
  },

  'GET /actions/jobs/{job_id}/logs': ({ state, subject, url }) => {
    const job = state.workflowRuns.flatMap((run) => run.jobs).find(({ id }) => id === Number(subject))
    if (!job?.conclusion || job.log === undefined) return notFound()
    return { status: 302, headers: { location: new URL(`/job-logs/${job.id}`, url).href } }
  }
}

/** The text at the address that a log's request is redirected to, which is no part of the API. */
export function storedLog(state: State, path: string): string | undefined {
  const job = state.workflowRuns.flatMap((run) => run.jobs).find(({ id }) => path === `/job-logs/${id}`)
  return job?.log?.replace(/^(?=.)/gm, `${job.completed_at} `)
}
