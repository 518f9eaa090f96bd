import * as fs from 'node:fs'
import * as path from 'node:path'
import { expect, it, type TestContext } from 'vitest'
import { newArtifactName } from '../../src/pipeline/artifact-names.js'
import { downloaded, reportOf, result, shardOf } from '../report/reports.js'
import { runAction, startAction } from '../support/run-action.js'
import { runCli } from '../support/run-cli.js'
import { git, scratch } from '../support/scratch.js'
import { SCRIPTED, scriptedRepository } from '../support/scripted.js'
import { serviceFor } from './support.js'

/** A workflow run of one shard, whose first attempt has passed. */
async function afterGreenAttempt(context: TestContext) {
  const service = await serviceFor(context)
  const repository = scriptedRepository({ a: '' })
  const event = { name: 'push' as const, sha: git(repository, 'rev-parse', 'HEAD') }
  const start = (attempt: number, inputs = {}, env = {}) =>
    startAction(repository, {
      inputs: { ...SCRIPTED, shard: '1/1', ...inputs },
      env: { ...service.env(), GITHUB_RUN_ATTEMPT: `${attempt}`, ...env }
    })
  const merge = (inputs = {}) =>
    runAction(scratch(), { event, inputs: { 'merge-shards': true, upload: false, ...inputs }, env: service.env() })
  expect((await start(1).finished).exitCode).toBe(0)
  return { service, start, merge }
}

it.concurrent.for([
  [{ compiler: 'missing/ghul.dll' }, /^Shard 1\/1 .* has no results. .*does not exist/],
  [{ shard: '2/1' }, /has no results. the shard input must be/]
] as const)('is red after a re-run with %j, and green after the next', async ([inputs, problem], context) => {
  const { start, merge } = await afterGreenAttempt(context)
  await start(2, inputs).finished
  const red = await merge()
  expect([red.exitCode, red.report.problems]).toEqual([1, [expect.stringMatching(problem)]])
  await start(3).finished
  expect((await merge({ 'shard-result': 'success' })).exitCode).toBe(0)
})

it.concurrent('is red after a re-run that was killed', async (context) => {
  const { start, merge } = await afterGreenAttempt(context)
  const running = start(2)
  await running.waitFor('Find the tests')
  running.child.kill('SIGKILL')
  await running.finished
  const red = await merge()
  expect([red.exitCode, red.report.problems]).toEqual([1, [expect.stringContaining('has not finished')]])
})

it.concurrent('is red after a re-run that failed once its green report was uploaded', async (context) => {
  const { start, merge } = await afterGreenAttempt(context)
  const failed = await start(2, {}, { GITHUB_STEP_SUMMARY: scratch() }).finished
  expect([failed.exitCode, failed.outputs.conclusion]).toEqual([1, 'failure'])
  expect((await merge()).report.problems).toEqual([expect.stringContaining('EISDIR')])
})

it.concurrent('is red by shard-result after a re-run that could upload nothing', async (context) => {
  const { service, start, merge } = await afterGreenAttempt(context)
  service.intercept = (call) => (call === 'CreateArtifact' ? 403 : undefined)
  expect((await start(2).finished).exitCode).toBe(1)
  const red = await merge({ 'shard-result': 'failure', 'fail-on-failure': false })
  expect([red.exitCode, red.outputs.conclusion]).toEqual([1, 'failure'])
  expect(red.summary).toMatch(/^## ❌.*job ended as/s)
})

it.concurrent('lets no downloaded report stand for a later attempt that the action uploaded', async () => {
  const green = shardOf([result('t/a')], 1, 1, { attempt: 1 })
  const started = reportOf([], { shard: green.shard, attempt: 2, fatal: true, problems: ['Not finished.'] })
  const upload = { checkName: 'x', leg: '', step: 's', isMerged: false, shard: green.shard }
  const own = newArtifactName({ ...upload, attempt: 1 })
  const folder = downloaded({ [own]: green, [newArtifactName({ ...upload, attempt: 2, stage: 'started' })]: started })
  expect((await runCli(folder, ['merge', '.'])).report.problems).toEqual([expect.stringContaining('Not finished.')])
  fs.renameSync(path.join(folder, own), path.join(folder, 'by-hand'))
  expect((await runCli(folder, ['merge', '.'])).report.problems).toEqual([
    expect.stringContaining('ran again in attempt 2')
  ])
})
