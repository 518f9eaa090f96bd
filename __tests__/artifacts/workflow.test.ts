import * as fs from 'node:fs'
import * as path from 'node:path'
import { expect, it } from 'vitest'
import { parse } from 'yaml'
import { PROJECT } from '../support/cached-build.js'
import { withoutDotnet } from '../support/dotnet.js'
import { runAction } from '../support/run-action.js'
import { cloneOf, git, scratch } from '../support/scratch.js'
import { SCRIPTED, scriptedRepository } from '../support/scripted.js'
import { serviceFor } from './support.js'

interface Job {
  strategy?: { matrix: { index: number[] } }
  steps: { uses: string; with?: Record<string, string> }[]
}

const page = fs.readFileSync(path.join(PROJECT, 'docs/shards.md'), 'utf8')
const jobs: Record<'shard' | 'tests', Job> = parse(/```yaml\n([^]*?)```/.exec(page)?.[1] ?? '').jobs
const indices = jobs.shard.strategy?.matrix.index ?? []

it('documents a sharded workflow with no step that uploads or downloads', () => {
  const actions = Object.values(jobs).map(({ steps }) => steps.map(({ uses }) => uses.replace(/@.*/, '')))
  expect(actions).toEqual([['actions/checkout', 'ghul/test-action'], ['ghul/test-action']])
})

it('plays that workflow against the loopback service, and a re-run of its one failed shard', async (context) => {
  const service = await serviceFor(context)
  const steady = { source: 'print up', 'run.expected': 'up\n' }
  const weather = { source: 'js console.log(process.env.WEATHER)', 'run.expected': 'up\n' }
  // With three tests, the fourth shard has none.
  const repository = scriptedRepository({ a: steady, b: weather, c: steady })
  const event = { name: 'push' as const, sha: git(repository, 'rev-parse', 'HEAD') }
  const envOf = (job: string, attempt: number) => ({
    ...service.env(),
    GITHUB_JOB: job,
    GITHUB_RUN_ATTEMPT: `${attempt}`
  })
  const shard = (index: number, attempt: number, WEATHER: string) => {
    const given = JSON.stringify(jobs.shard.steps[1]?.with)
      .replace('${{ matrix.index }}', `${index}`)
      .replace('${{ strategy.job-total }}', `${indices.length}`)
    const inputs = { ...SCRIPTED, ...JSON.parse(given), matrix: JSON.stringify({ index }, undefined, 2) }
    return runAction(cloneOf(repository), { inputs, event, env: { ...envOf('shard', attempt), WEATHER } })
  }
  const merge = (attempt: number, result: string) =>
    runAction(scratch(), {
      inputs: JSON.parse(JSON.stringify(jobs.tests.steps[0]?.with).replace('${{ needs.shard.result }}', result)),
      event,
      env: { ...withoutDotnet(), ...envOf('tests', attempt) }
    })

  const shards = await Promise.all(indices.map((index) => shard(index, 1, 'down')))
  expect(shards.map((run) => run.exitCode)).toEqual([0, 1, 0, 0])
  const red = await merge(1, 'failure')
  expect(red.exitCode).toBe(1)
  expect(red.outputs).toMatchObject({ total: '3', failed: '1' })
  expect(red.report.problems).toEqual([])
  git(repository, 'apply', '--check', red.outputs.patch ?? '')

  const [folder, html] = ['application/zip', 'text/html'].map((type) =>
    service.stored.find(({ name, mimeType }) => name.includes('-merged-') && mimeType === type)
  )
  const urlOf = (id?: number) => `http://github.localhost/ghul/sample/actions/runs/1001/artifacts/${id}`
  for (const each of [html?.content, fs.readFileSync(red.outputs.html ?? '')])
    expect(`${each}`).toContain('b/run.expected')
  expect(red.outputs['report-url']).toBe(urlOf(html?.id))
  for (const id of [html?.id, folder?.id]) expect(red.summary).toContain(urlOf(id))

  expect((await shard(2, 2, 'up')).exitCode).toBe(0)
  const green = await merge(2, 'success')
  expect(green.report.problems).toEqual([])
  expect(green.exitCode).toBe(0)
  expect(green.outputs).toMatchObject({ total: '3', passed: '3', 'report-url': '' })
  expect(green.report.attempt).toBe(2)
  expect(green.annotations).toEqual([])
  expect(service.stored.map(({ name }) => name.replace(/-[0-9a-f]{20}/, '')).sort()).toEqual([
    'ghul-tests-index-1-shard-1-of-4-attempt-1',
    'ghul-tests-index-2-shard-2-of-4-attempt-1',
    'ghul-tests-index-2-shard-2-of-4-attempt-1.html',
    'ghul-tests-index-2-shard-2-of-4-attempt-2',
    'ghul-tests-index-2-shard-2-of-4-started-attempt-2',
    'ghul-tests-index-3-shard-3-of-4-attempt-1',
    'ghul-tests-index-4-shard-4-of-4-attempt-1',
    'ghul-tests-merged-attempt-1',
    'ghul-tests-merged-attempt-1.html'
  ])
})
