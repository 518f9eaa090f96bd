type Access = 'none' | 'read' | 'write'

export interface Permissions {
  /** `read` unless given. */
  actions?: Access
  contents: Access
  checks: Access
  pullRequests: Access
}

export interface Annotation {
  path: string
  start_line: number
  end_line: number
  start_column?: number
  end_column?: number
  annotation_level: 'notice' | 'warning' | 'failure'
  message: string
  title?: string
  raw_details?: string
}

export interface CheckRun {
  id: number
  name: string
  head_sha: string
  status: string
  conclusion?: string
  external_id?: string
  details_url?: string
  output: { title?: string; summary?: string; text?: string }
  annotations: Annotation[]
}

export interface Pull {
  number: number
  state: 'open' | 'closed'
  title: string
  body: string | null
  /** A branch name, as is `base`. */
  head: string
  base: string
  headSha: string
  /** `owner/name` of the fork that `head` is in. Its `headSha` then moves only when a test moves it. */
  fork?: string
  /** A login. The default token's by default. */
  author?: string
  labels?: string[]
  /** Each time that the token took a label off. */
  unlabeled?: { name: string; actor: string }[]
  createdAt?: string
  closedAt?: string
  closedBy?: string
  /** The commit that its merge left on the base. */
  mergedAs?: string
}

export interface Comment {
  id: number
  issue: number
  author: string
  body: string
  updatedAt?: string
}

export interface WorkflowJob {
  id: number
  name: string
  run_attempt: number
  /** Null while it runs. */
  conclusion: 'success' | 'failure' | 'cancelled' | 'skipped' | null
  completed_at: string | null
  /** What its steps printed. Missing if it never started, or once the log has expired. */
  log?: string
}

export interface WorkflowRun {
  id: number
  workflow_id: number
  event: string
  head_sha: string
  /** The same unless the run is for a fork's pull request. */
  repository?: { id: number }
  head_repository?: { id: number }
  run_attempt: number
  created_at: string
  run_started_at: string
  /** Of every attempt, oldest first. */
  jobs: WorkflowJob[]
}

export interface State {
  readonly workflowRuns: WorkflowRun[]
  readonly checkRuns: CheckRun[]
  readonly pulls: Pull[]
  readonly comments: Comment[]
  /** By login. */
  collaborators: Record<string, 'admin' | 'maintain' | 'write' | 'triage' | 'read'>
  /** The login that the token acts as. An app's ends in `[bot]`. */
  actor: string
  /** Branches that a protection rule keeps the token from changing. */
  protectedBranches: string[]
  /** Whether the token may use GraphQL at all. */
  allowGraphql: boolean
  permissions: Permissions
  /** The repository setting "Allow GitHub Actions to create and approve pull requests". */
  allowPullRequests: boolean
  truncateTrees: boolean
}
