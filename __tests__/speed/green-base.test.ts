import { beforeAll, describe, expect, it } from 'vitest'
import { hosted } from '../github/hosting.js'
import type { GitHub } from '../support/loopback/github.js'
import { recordJob, recordRun } from '../support/loopback/github/actions.js'
import type { WorkflowJob } from '../support/loopback/github/state.js'
import { type ActionOptions, runAction } from '../support/run-action.js'
import { cloneOf, commit, git } from '../support/scratch.js'
import { SCRIPTED, scriptedRepository } from '../support/scripted.js'

type Job = Pick<WorkflowJob, 'conclusion'> & Partial<WorkflowJob>

const shard = (index: number, os = 'linux') => ({ shard: `${index}/2`, matrix: JSON.stringify({ os, shard: index }) })
const step = (workspace: string, { inputs, ...options }: ActionOptions = {}) =>
  runAction(workspace, { ...options, inputs: { ...SCRIPTED, 'only-changed': true, upload: false, ...inputs } })

// The first commit passes, the second changes a, and the third, which is being tested, changes b.
let source: string, first: string, second: string
let logs: Record<'first' | 'second' | 'failed' | 'shard1' | 'shard2', string>

beforeAll(async () => {
  source = scriptedRepository({ a: '', b: '', c: '', d: '' })
  const logOf = async (inputs = {}) => (await step(source, { inputs })).stdout
  first = git(source, 'rev-parse', 'HEAD')
  const ofFirst = await logOf()
  second = commit(source, { 'integration-tests/a/test.ghul': '//' })
  const [ofSecond, shard1, shard2] = await Promise.all([logOf(), logOf(shard(1)), logOf(shard(2))])
  const broken = cloneOf(source)
  commit(broken, { 'integration-tests/a/test.ghul': 'print new' })
  git(broken, 'reset', '--soft', second)
  const failed = await step(broken, { inputs: { 'fail-on-failure': false } })
  expect([failed.exitCode, failed.outputs.failed]).toEqual([0, '1'])
  logs = { first: ofFirst, second: ofSecond, failed: failed.stdout, shard1, shard2 }
  commit(source, { 'integration-tests/b/test.ghul': '//' })
})

/** Tests the third commit in a shallow checkout, after these jobs ran on the second. */
async function push(jobs: Job[], options: ActionOptions = {}, prepare?: (github: GitHub) => void) {
  const copy = cloneOf(source, '--origin=source')
  const { github, head } = await hosted(copy)
  recordJob(recordRun(github, { head_sha: first }), { conclusion: 'success', log: logs.first })
  const previous = recordRun(github, { head_sha: second })
  for (const job of jobs) recordJob(previous, job)
  const env = { GITHUB_RUN_ID: String(recordRun(github, { head_sha: head }).id) }
  prepare?.(github)
  const checkout = cloneOf(source, '--no-local', '--depth=1')
  const run = await step(checkout, { github, env, event: { name: 'push', before: second }, ...options })
  const since = { [first.slice(0, 7)]: 'first', [second.slice(0, 7)]: 'second' }[
    run.report.selection.changedSince ?? ''
  ]
  return { ...run, since, total: run.report.selection.total }
}

const passed = (): Job => ({ conclusion: 'success', log: logs.second })

describe.concurrent('a push is measured from', () => {
  it.for<[string, ActionOptions['event']]>([
    ['a push', { name: 'push' }],
    ['a new branch', { name: 'push', before: '0'.repeat(40) }],
    ['a force push', { name: 'push', before: '1'.repeat(40) }]
  ])('the commit before, if it passed: %s', async ([, event]) =>
    expect(await push([passed(), { name: 'lint', conclusion: 'failure' }], { event })).toMatchObject({
      since: 'second',
      total: 1
    })
  )

  it.for<[string, () => Job[]]>([
    ['was cancelled', () => [{ ...passed(), conclusion: 'cancelled' }]],
    ['was skipped', () => [{ conclusion: 'skipped' }]],
    ['is running', () => [{ ...passed(), conclusion: null }]],
    ['failed when run again', () => [passed(), { conclusion: 'failure', log: logs.failed }]],
    ['tolerated a failure', () => [{ conclusion: 'success', log: logs.failed }]],
    ['skipped the step, or lost its log', () => [{ conclusion: 'success' }]],
    ['tested another commit', () => [{ conclusion: 'success', log: logs.first }]],
    [
      'has a twin that never began',
      () => [
        { ...passed(), name: 'a / test' },
        { name: 'b / test', conclusion: 'cancelled' }
      ]
    ]
  ])('an older commit, if the job before %s', async ([, jobs]) =>
    expect(await push(jobs())).toMatchObject({ since: 'first', total: 2 })
  )

  it('a commit that passed, in a merge queue too', async () =>
    expect((await push([{ conclusion: null }], { event: { name: 'merge_group' } })).since).toBe('first'))

  it('nowhere, if only another leg of the matrix passed', async () =>
    expect((await push([passed()], { inputs: { matrix: '{"os":"windows"}' } })).total).toBe(4))

  it('nowhere without the permission or a token, and the summary says what would help', async () => {
    const forbidden = await push([passed()], {}, (github) => (github.permissions.actions = 'none'))
    for (const run of [forbidden, await push([passed()], { inputs: { token: '' } })])
      expect([run.total, run.summary]).toEqual([4, expect.stringContaining('actions: read')])
  })
})

describe.concurrent('a shard is measured from', () => {
  const leg = (index: 1 | 2): Job => ({
    name: `test (linux, ${index})`,
    conclusion: 'success',
    log: logs[`shard${index}`]
  })

  it.for([1, 2])('a commit on which every shard passed: %i', async (index) =>
    expect((await push([leg(1), leg(2)], { inputs: shard(index) })).since).toBe('second')
  )

  it('no commit on which another shard did not', async () =>
    expect((await push([leg(1), { ...leg(2), conclusion: 'cancelled' }], { inputs: shard(1) })).total).toBe(4))

  it('no commit whose shards ended after this run began', async () => {
    const endLate = (github: GitHub) => recordJob(github.workflowRuns[1]!, leg(2))
    expect((await push([leg(1)], { inputs: shard(1) }, endLate)).total).toBe(4)
  })
})
