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

// Each event has its own shape, and a part that is not as expected is simply not there for us.
function part<T>(schema: v.GenericSchema<unknown, T>): v.GenericSchema<unknown, T | undefined> {
  return v.fallback(v.optional(schema), undefined)
}

const payloadSchema = v.object({
  before: part(commit),
  repository: part(v.object({ default_branch: v.string() })),
  pull_request: part(v.object({ number: v.optional(v.number()), head: side, base: part(side) })),
  merge_group: part(v.object({ base_sha: commit })),
  workflow_run: part(v.object({ head_sha: commit }))
})

/** What set this run off. */
export interface RunEvent {
  name: string
  owner: string
  repo: string
  repositoryUrl: string
  runUrl: string
  /** From 1. */
  attempt: number
  /** Names this step of this run, and is the same in each attempt. */
  step: string
  /** What a checkout gets by default: for a pull request, the merge commit. */
  commit: string
  /** The commit that people see checks on. */
  head: string
  /** A commit or branch from before the change under test. */
  base?: string
  /** Missing for a tag. */
  branch?: string
  pullRequest?: { number?: number; isFork: boolean }
}

export function readEvent(): RunEvent {
  const variable = (name: string): string => process.env[`GITHUB_${name}`] ?? ''
  const payload = isFile(variable('EVENT_PATH')) ? readJson(variable('EVENT_PATH'), payloadSchema) : undefined
  const pull = payload?.pull_request
  const [owner = '', repo = ''] = variable('REPOSITORY').split('/')
  const repositoryUrl = `${variable('SERVER_URL')}/${variable('REPOSITORY')}`
  const before = payload?.before?.replace(/^0+$/, '') ? payload.before : payload?.repository?.default_branch
  return {
    name: variable('EVENT_NAME'),
    owner,
    repo,
    repositoryUrl,
    runUrl: `${repositoryUrl}/actions/runs/${variable('RUN_ID')}`,
    attempt: Number(variable('RUN_ATTEMPT')) || 1,
    step: [...['RUN_ID', 'JOB', 'ACTION'].map(variable), process.env.RUNNER_OS, process.env.RUNNER_ARCH].join('/'),
    commit: variable('SHA'),
    head: pull?.head.sha ?? payload?.workflow_run?.head_sha ?? variable('SHA'),
    base: pull?.base?.sha ?? payload?.merge_group?.base_sha ?? before,
    branch: pull ? pull.head.ref : /^refs\/heads\/(.+)/.exec(variable('REF'))?.[1],
    pullRequest: pull && {
      number: pull.number,
      isFork: pull.head.repo?.full_name?.toLowerCase() !== variable('REPOSITORY').toLowerCase()
    }
  }
}
