import * as fs from 'node:fs'
import * as path from 'node:path'
import { git } from './scratch.js'

export const REPOSITORY = 'ghul/sample'

interface PullRequestEvent {
  name: 'pull_request' | 'pull_request_target'
  /** 1 by default. */
  number?: number
  /** `feature` by default, to be merged into `main`. */
  branch?: string
  base?: string
  /** By default the second parent of a checked-out merge commit, else the checked-out commit. */
  headSha?: string
  /** The head before the push that set it off. */
  before?: string
  fork?: boolean
  /** Makes it the event of a label being added. */
  label?: { name: string; sender: string }
  closed?: boolean
}

interface WorkflowRunEvent {
  name: 'workflow_run'
  /** Of the run that has ended, which by default was for a pull request from the fork's `feature`. */
  headSha: string
  id?: number
  attempt?: number
  event?: string
  branch?: string
  repository?: string
}

/** What started the workflow. `sha` is GITHUB_SHA, by default the checked-out commit. */
export type WorkflowEvent = { sha?: string } & (
  | {
      name: 'push' | 'workflow_dispatch' | 'schedule' | 'repository_dispatch'
      /** `refs/heads/main` by default. */ ref?: string
      /** By default the checked-out commit's first parent. */
      before?: string
    }
  | { name: 'merge_group' }
  | { name: 'issue_comment'; number: number; /** What the event of an edit adds. */ edit?: object }
  | PullRequestEvent
  | WorkflowRunEvent
)

export const FORK = 'fork/sample'
const NO_COMMIT = '0'.repeat(40)

function repository(fullName: string) {
  const [login, name] = fullName.split('/')
  return { full_name: fullName, name, owner: { login }, default_branch: 'main', fork: fullName !== REPOSITORY }
}

/** The checked-out commit, then its parents. */
function checkedOut(workspace: string): string[] {
  if (!fs.existsSync(path.join(workspace, '.git'))) return []
  return git(workspace, 'rev-list', '--ignore-missing', '--parents', '--max-count=1', 'HEAD').split(' ').filter(Boolean)
}

interface Described {
  ref: string
  branch?: string
  base?: string
  payload: object
}

function describe(event: WorkflowEvent, sha: string, [head = sha, ...parents]: string[]): Described {
  const [previous = head, merged = head] = parents
  switch (event.name) {
    case 'push':
    case 'workflow_dispatch':
    case 'schedule':
    case 'repository_dispatch': {
      const { ref = 'refs/heads/main', before = previous } = event
      const payloads = {
        push: { ref, before, after: sha },
        workflow_dispatch: { ref, inputs: {} },
        schedule: { schedule: '0 3 * * *' },
        repository_dispatch: { action: 'compiler-released', branch: 'main', client_payload: {} }
      }
      return { ref, payload: payloads[event.name] }
    }
    case 'merge_group': {
      const ref = `refs/heads/gh-readonly-queue/main/pr-1-${previous}`
      const merge_group = { head_ref: ref, head_sha: sha, base_ref: 'refs/heads/main', base_sha: previous }
      return { ref, payload: { action: 'checks_requested', merge_group } }
    }
    case 'issue_comment':
      return {
        ref: 'refs/heads/main',
        payload: { action: 'created', issue: { number: event.number, pull_request: {} }, ...event.edit }
      }
    case 'workflow_run':
      return { ref: 'refs/heads/main', payload: { action: 'completed', workflow_run: describeRun(event) } }
    default:
      return describePullRequest({ headSha: merged, ...event }, previous)
  }
}

function describeRun({
  headSha,
  id = 900,
  attempt = 1,
  event = 'pull_request',
  branch = 'feature',
  ...rest
}: WorkflowRunEvent) {
  const head_repository = repository(rest.repository ?? FORK)
  return { id, run_attempt: attempt, event, head_sha: headSha, head_branch: branch, head_repository, pull_requests: [] }
}

function describePullRequest(event: PullRequestEvent, baseSha: string) {
  const { number = 1, branch = 'feature', base = 'main', headSha, before, fork, label, closed } = event
  const pull_request = {
    number,
    state: closed ? 'closed' : 'open',
    head: { ref: branch, sha: headSha, repo: repository(fork ? FORK : REPOSITORY) },
    base: { ref: base, sha: baseSha, repo: repository(REPOSITORY) }
  }
  const ref = event.name === 'pull_request' ? `refs/pull/${number}/merge` : `refs/heads/${base}`
  const labeled = label && { action: 'labeled', label: { name: label.name }, sender: { login: label.sender } }
  return { ref, branch, base, payload: { action: 'synchronize', number, before, pull_request, ...labeled } }
}

/** The payload and the variables that a runner gives a step for this event. */
export function eventContext(event: WorkflowEvent, workspace: string) {
  const commits = checkedOut(workspace)
  const sha = event.sha ?? commits[0] ?? NO_COMMIT
  const { ref, branch = '', base = '', payload } = describe(event, sha, commits)
  return {
    payload: { ...payload, repository: repository(REPOSITORY) },
    variables: {
      GITHUB_EVENT_NAME: event.name,
      GITHUB_SHA: sha,
      GITHUB_REF: ref,
      GITHUB_REF_NAME: ref.replace(/^refs\/\w+\//, ''),
      GITHUB_REF_TYPE: ref.startsWith('refs/tags/') ? 'tag' : 'branch',
      GITHUB_HEAD_REF: branch,
      GITHUB_BASE_REF: base
    }
  }
}
