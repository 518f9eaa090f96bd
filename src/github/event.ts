import * as v from 'valibot'
import { isFile } from '../common/files.js'
import { COMMIT_SHA } from '../common/git.js'
import { readJson } from '../common/json.js'

const commit = v.pipe(v.string(), v.regex(COMMIT_SHA))
const side = v.object({
  sha: commit,
  ref: v.optional(v.string()),
  repo: v.nullish(v.object({ full_name: v.optional(v.string()) }))
})

// Payloads differ between events, so a field that does not match its schema is treated as missing.
function lenient<T>(schema: v.GenericSchema<unknown, T>): v.GenericSchema<unknown, T | undefined> {
  return v.fallback(v.optional(schema), undefined)
}

const payloadSchema = v.object({
  before: lenient(commit),
  repository: lenient(v.object({ default_branch: v.string() })),
  action: lenient(v.string()),
  label: lenient(v.object({ name: v.string() })),
  sender: lenient(v.object({ login: v.string() })),
  issue: lenient(v.object({ number: v.number(), pull_request: v.object({}) })),
  comment: lenient(v.object({ id: v.number(), body: v.string(), updated_at: lenient(v.string()) })),
  changes: lenient(v.object({ body: v.object({ from: v.string() }) })),
  pull_request: lenient(
    v.object({ number: lenient(v.number()), state: lenient(v.string()), head: side, base: lenient(side) })
  ),
  merge_group: lenient(v.object({ base_sha: commit })),
  workflow_run: lenient(
    v.object({
      head_sha: commit,
      id: lenient(v.number()),
      run_attempt: lenient(v.number()),
      event: lenient(v.string()),
      name: lenient(v.string()),
      path: lenient(v.string()),
      head_branch: lenient(v.string()),
      head_repository: lenient(v.object({ full_name: v.string() }))
    })
  )
})

type Payload = v.InferOutput<typeof payloadSchema>

/** The run that a workflow_run event follows. */
interface Upstream {
  runId: number
  attempt: number
  /** Its workflow's name and file. */
  workflow: string[]
  /** Where the pull request comes from, if the run was for one. */
  source?: { repository: string; branch: string }
}

/** A label that was just added to a pull request, and by whom. */
export interface Label {
  name: string
  sender: string
}

/** An edit of a comment, with its text before and after. */
export interface CommentEdit {
  id: number
  sender: string
  before: string
  after: string
  updatedAt?: string
}

/** The event that triggered this run. */
export interface RunEvent {
  name: string
  owner: string
  repo: string
  repositoryUrl: string
  defaultBranch?: string
  runId: number
  runUrl: string
  /** From 1. */
  attempt: number
  /** Names this step of this run, and is the same in each attempt. */
  step: string
  /** What a checkout gets by default: for a pull request, the merge commit. */
  commit: string
  /** The commit that check runs attach to: for a pull request, its head. */
  head: string
  /** A commit or branch from before the change under test. */
  base?: string
  /** Missing for a tag. */
  branch?: string
  /** Where the branch was before the push that triggered this run. */
  before?: string
  pullRequest?: { number?: number; isFork: boolean; isClosed: boolean }
  label?: Label
  /** The number of the pull request that an issue_comment event is about. */
  commentedPull?: number
  commentEdit?: CommentEdit
  upstream?: Upstream
}

function variable(name: string): string {
  return process.env[`GITHUB_${name}`] ?? ''
}

/** The names that the workflow file gives this step. They are the same in each run. */
export function readStepNames(): Record<'workflow' | 'file' | 'job' | 'step', string> {
  const file = variable('WORKFLOW_REF').replace(/@.*/, '')
  return { workflow: variable('WORKFLOW'), file, job: variable('JOB'), step: variable('ACTION') }
}

export function readEvent(): RunEvent {
  const file = variable('EVENT_PATH')
  const payload: Partial<Payload> = isFile(file) ? readJson(file, payloadSchema) : {}
  const { action, label, sender, pull_request: pull } = payload
  const [owner = '', repo = ''] = variable('REPOSITORY').split('/')
  const repositoryUrl = `${variable('SERVER_URL')}/${variable('REPOSITORY')}`
  const before = payload.before?.replace(/^0+$/, '') ? payload.before : undefined
  const defaultBranch = payload.repository?.default_branch
  return {
    name: variable('EVENT_NAME'),
    owner,
    repo,
    repositoryUrl,
    defaultBranch,
    runId: Number(variable('RUN_ID')),
    runUrl: `${repositoryUrl}/actions/runs/${variable('RUN_ID')}`,
    attempt: Number(variable('RUN_ATTEMPT')) || 1,
    step: [...['RUN_ID', 'JOB', 'ACTION'].map(variable), process.env.RUNNER_OS, process.env.RUNNER_ARCH].join('/'),
    commit: variable('SHA'),
    head: pull?.head.sha ?? payload.workflow_run?.head_sha ?? variable('SHA'),
    base: pull?.base?.sha ?? payload.merge_group?.base_sha ?? before ?? defaultBranch,
    before,
    branch: pull ? pull.head.ref : /^refs\/heads\/(.+)/.exec(variable('REF'))?.[1],
    pullRequest: pull && {
      number: pull.number,
      isFork: pull.head.repo?.full_name?.toLowerCase() !== variable('REPOSITORY').toLowerCase(),
      isClosed: pull.state === 'closed'
    },
    label: pull && action === 'labeled' && label && sender ? { name: label.name, sender: sender.login } : undefined,
    commentedPull: payload.issue?.number,
    commentEdit: commentEditOf(payload),
    upstream: payload.workflow_run && upstreamOf(payload.workflow_run)
  }
}

function commentEditOf({ action, comment, changes, sender }: Partial<Payload>): CommentEdit | undefined {
  if (action !== 'edited' || !comment || !changes || !sender) return undefined
  const { id, body: after, updated_at: updatedAt } = comment
  return { id, sender: sender.login, before: changes.body.from, after, updatedAt }
}

function upstreamOf(run: NonNullable<Payload['workflow_run']>): Upstream {
  const { head_branch: branch, head_repository: repository } = run
  const isForPull = run.event?.startsWith('pull_request') && repository && branch !== undefined
  return {
    runId: run.id ?? 0,
    attempt: run.run_attempt ?? 1,
    workflow: [run.name ?? '', run.path ?? ''],
    source: isForPull ? { repository: repository.full_name, branch } : undefined
  }
}

export function isForPullRequest({ pullRequest, commentedPull, upstream }: RunEvent): boolean {
  return (pullRequest ?? commentedPull ?? upstream?.source) !== undefined
}

/** A fork's `pull_request` run gets a token that may only read. */
export function isReadOnly({ name, pullRequest }: RunEvent): boolean {
  return name === 'pull_request' && pullRequest?.isFork === true
}

/** The commit that a report's tests ran on. */
export function testedCommit(event: RunEvent, report: { commit?: string }): string {
  return report.commit ?? event.commit
}
