import * as path from 'node:path'
import { expect, it } from 'vitest'
import { crash, reportOf, result, shardOf } from '../report/reports.js'
import { hostOnGitHub } from '../support/hosted.js'
import type { Artifacts } from '../support/loopback/artifacts.js'
import { type ActionOptions, runAction } from '../support/run-action.js'
import { git, scratch, scratchRepository } from '../support/scratch.js'
import { artifactOf, serviceFor, zipOf } from './support.js'

const TESTS = ['a', 'b', 'c', 'd', 'e'].map((name) => result(`t/${name}`))
const shard = (index: number, attempt: number) => shardOf(TESTS, index, 5, { attempt })
const only = (attempt: number, ...failures: Parameters<typeof result>[1][]) =>
  shardOf([result('t/a', ...failures)], 1, 1, { attempt })

const merge = (service: Artifacts, { inputs, env, github }: ActionOptions = {}) =>
  runAction(scratch(), {
    inputs: { 'merge-shards': true, upload: false, 'fail-on-failure': false, ...inputs },
    env: { ...service.env(), ...env },
    github
  })

it.concurrent('names each damaged artifact, and lets no older attempt stand in for it', async (context) => {
  const service = await serviceFor(context)
  const damage = [
    { digest: `sha256:${'0'.repeat(64)}` },
    { digest: undefined },
    { content: Buffer.from('not a zip') },
    { content: await zipOf({ other: '' }) }
  ]
  for (const index of [1, 2, 3, 4, 5]) service.add(await artifactOf(shard(index, 1)))
  for (const [index, fields] of damage.entries()) service.add({ ...(await artifactOf(shard(index + 1, 2))), ...fields })
  const run = await merge(service)
  expect(run.exitCode).toBe(1)
  expect(run.report.problems).toEqual(
    [
      /shard-1-of-5-attempt-2.* does not match its digest/,
      /shard-2-of-5-attempt-2.* no digest/,
      /shard-3-of-5-attempt-2.* cannot be unpacked/,
      /not valid.*shard-4-of-5-attempt-2.*report.json does not exist/,
      ...[1, 2, 3, 4].map((index) => `Shard ${index}/5 is missing`)
    ].map((problem) => expect.stringMatching(problem))
  )
})

it.concurrent("lets no re-run of one matrix leg hide another's failure", async (context) => {
  const service = await serviceFor(context)
  service.add(await artifactOf(only(1, crash()), { leg: 'windows' }))
  service.add(await artifactOf(only(2), { leg: 'linux' }))
  const run = await merge(service)
  expect(run.exitCode).toBe(1)
  expect(run.report.problems).toEqual([expect.stringMatching(/windows.* repeats .*linux.* its own check-name/)])
})

it.concurrent('takes nothing of another suite, another run or a step that is no shard', async (context) => {
  const service = await serviceFor(context)
  service.add(await artifactOf(only(1), { checkName: 'ghul tests' }))
  service.add({ ...(await artifactOf(only(1))), runId: '7' })
  service.add(await artifactOf(reportOf(TESTS)))
  const run = await merge(service)
  expect(run.exitCode).toBe(1)
  expect(run.summary).toContain('This run has no valid shard')
})

it.concurrent('refuses an oversized artifact before downloading it', async (context) => {
  const service = await serviceFor(context)
  service.add({ ...(await artifactOf(only(1))), size: 2 ** 31 })
  const calls: string[] = []
  service.intercept = (call) => void calls.push(call)
  expect((await merge(service)).log).toContain('2,048 MiB is over the limit of 1,024 MiB')
  expect(calls).toEqual(['ListArtifacts'])
})

it.concurrent("fetches the triggering run's report from workflow_run, or names the permission", async (context) => {
  const repository = scratchRepository()
  const github = await hostOnGitHub(repository)
  context.onTestFinished(() => github.close())
  const service = await serviceFor(context, github)
  const runId = '77'
  for (let index = 0; index < 100; index++) service.add({ name: `other-${index}`, content: Buffer.alloc(1), runId })
  service.add({ ...(await artifactOf(reportOf(TESTS, { attempt: 2 }))), runId })
  service.add({ ...(await artifactOf(reportOf([result('t/a', crash())], { attempt: 1 }))), runId })
  service.add(await artifactOf(only(3, crash())))
  const event = JSON.stringify({ workflow_run: { id: Number(runId), head_sha: git(repository, 'rev-parse', 'HEAD') } })
  const env = { GITHUB_EVENT_NAME: 'workflow_run', GITHUB_EVENT_PATH: path.join(scratch({ event }), 'event') }
  expect((await merge(service, { env, github })).outputs).toMatchObject({ conclusion: 'success', total: '5' })

  service.intercept = () => 403
  expect((await merge(service, { env, github })).log).toContain('the permission actions: read')
})

it.concurrent.for([
  { inputs: {}, remedy: /no artifact service.* merge-reports/ },
  { inputs: { 'merge-reports': 'reports' }, remedy: /Keep one of them/ }
])('says what to do where merge-shards cannot work: $remedy', async ({ inputs, remedy }) => {
  const run = await runAction(scratch(), { inputs: { 'merge-shards': true, ...inputs } })
  expect(run.exitCode).toBe(1)
  expect(run.log).toMatch(remedy)
})
