type Access = 'none' | 'read' | 'write'

export interface Permissions {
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
}

export interface State {
  readonly checkRuns: CheckRun[]
  readonly pulls: Pull[]
  permissions: Permissions
  /** The repository setting "Allow GitHub Actions to create and approve pull requests". */
  allowPullRequests: boolean
  truncateTrees: boolean
}
