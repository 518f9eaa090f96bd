import { expect, it } from 'vitest'
import { rendered } from '../report/rendered.js'
import { crash, differs, many, result } from '../report/reports.js'
import { noticesOf, runAction } from '../support/run-action.js'
import { SCRIPTED, scriptedRepository } from '../support/scripted.js'
import { errors, hosted } from './hosting.js'

it.concurrent('makes no request and no annotation for a green run', async () => {
  const { github, report } = await hosted()
  expect(await report([result('t/a')])).toMatchObject({ exitCode: 0, annotations: [] })
  expect(github.requests).toEqual([])
})

it.concurrent('gives ten annotations through the job itself, with no request', async () => {
  const { github, report } = await hosted()
  const run = await report(many(10))
  expect(errors(run)).toHaveLength(10)
  expect(noticesOf(run)).toEqual([])
  expect(github.requests).toEqual([])
})

it.concurrent.each(['push', 'merge_group', 'pull_request'] as const)(
  'puts eleven in one check run on a %s',
  async (name) => {
    const { github, report, head } = await hosted()
    const run = await report(many(11), { event: { name }, inputs: { 'check-name': 'parser tests' } })
    expect(run.exitCode).toBe(1)
    expect(errors(run)).toEqual([])
    expect(noticesOf(run)).toEqual(['The check run "parser tests" shows the 11 annotations.'])
    expect(github.checkRuns).toMatchObject([
      {
        name: 'parser tests',
        head_sha: head,
        conclusion: 'failure',
        details_url: `${github.url}/ghul/sample/actions/runs/1001`,
        output: { title: '11 of 11 parser tests failed' },
        annotations: Array(11).fill({ annotation_level: 'failure', message: 'New warning: unused' })
      }
    ])
  }
)

it.concurrent("keeps a slot for the run's own problems", async () => {
  const { report } = await hosted()
  const run = await report(many(10), { inputs: { token: '' } }, { problems: ['One.', 'Two.'] })
  expect(errors(run)).toHaveLength(10)
  expect(errors(run)[0]?.message).toBe('One.\nTwo.')
  expect(noticesOf(run)).toEqual([expect.stringContaining('1 of 10 annotations is left out')])
})

it.concurrent.each([
  { without: 'a token', token: '', fork: false, requests: 0 },
  { without: 'the permission', token: 'read-only', fork: false, requests: 1 },
  { without: 'the permission, in a fork', token: 'read-only', fork: true, requests: 1 }
])('spends the ten slots well without $without', async ({ token, fork, requests }) => {
  const { github, report } = await hosted()
  github.permissions = { contents: 'read', checks: 'read', pullRequests: 'read' }
  const tests = [...many(58), result('t/output', differs(['-a', '+b'])), result('t/crashes', crash())]
  const run = await report(tests, { inputs: { token }, event: { name: 'pull_request', fork } })
  const files = errors(run).map(({ properties }) => properties.file)
  expect(files).toHaveLength(10)
  expect(files.slice(0, 3)).toEqual(['t/crashes/test.ghul', 't/output/run.expected', 't/n0/test.ghul'])
  expect(noticesOf(run)).toEqual([expect.stringMatching(/50 of 60 annotations are left out.*`checks: write`/)])
  expect(noticesOf(run)[0]?.includes('fork')).toBe(fork)
  expect(github.requests).toHaveLength(requests)
  const { words } = rendered(run.summary)
  expect(words).toContain('50 of 60 annotations are left out')
  expect(new Set(words.match(/\bn\d+\b/g)).size).toBe(58)
})

it.concurrent('gives a fork one notice for the annotations and the pull request that it cannot have', async () => {
  const warnings = Array(11).fill('warn unused').join('\n')
  const workspace = scriptedRepository({ a: { source: warnings, 'run.expected': '' } })
  const { github } = await hosted(workspace)
  github.permissions = { contents: 'read', checks: 'read', pullRequests: 'read' }
  const inputs = { ...SCRIPTED, capture: 'pull-request' }
  const run = await runAction(workspace, { github, inputs, event: { name: 'pull_request', fork: true } })
  expect(run.outputs).toMatchObject({ failed: '1', conclusion: 'failure' })
  expect(errors(run)).toHaveLength(10)
  expect(noticesOf(run)).toEqual([expect.stringMatching(/ghul-test capture.*1 of 11 annotations/s)])
})

it.concurrent("leaves the check run to the job that merges a shard's report", async () => {
  const workspace = scriptedRepository({ a: Array(11).fill('error no').join('\n') })
  const { github } = await hosted(workspace)
  const run = await runAction(workspace, { github, inputs: { ...SCRIPTED, shard: '1/2' } })
  expect(errors(run)).toHaveLength(10)
  expect(noticesOf(run)).toEqual([expect.stringContaining('the job that merges the shards')])
  expect(github.checkRuns).toEqual([])
})

it.concurrent('makes the check neutral when failures are forgiven, but not for an incomplete run', async () => {
  const { github, report } = await hosted()
  const inputs = { 'fail-on-failure': false }
  expect(await report(many(11), { inputs })).toMatchObject({ exitCode: 0, outputs: { conclusion: 'failure' } })
  expect(await report(many(11), { inputs }, { cancelled: true })).toMatchObject({ exitCode: 1 })
  expect(github.checkRuns.map((run) => run.conclusion)).toEqual(['neutral', 'failure'])
})

it.concurrent("keeps within the API's limits whatever the report holds", async () => {
  const { github, report } = await hosted()
  const ranges = [
    { endLine: 2 },
    { endLine: 9, column: 3, endColumn: 1 },
    { column: 7, endColumn: 2 },
    { endColumn: 4 }
  ]
  const tests = Array.from({ length: 12 }, (_, index) =>
    result(`t/${index}${'😀'.repeat(200)}`, {
      ...crash(`${index}${'漢'.repeat(30_000)}`),
      location: { path: 'test.ghul', line: 5, ...ranges[index % ranges.length] }
    })
  )
  await report(tests)
  expect(github.checkRuns[0]?.annotations).toHaveLength(12)
})

it.concurrent('stops at 3,000 annotations, and says so', async () => {
  const { github, report } = await hosted()
  const run = await report(many(3100))
  expect(github.requests).toHaveLength(60)
  expect(noticesOf(run)).toEqual([expect.stringMatching(/shows 3,000 of the 3,100.*90 of 3,100 annotations are left/s)])
})
