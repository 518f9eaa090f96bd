import * as path from 'node:path'
import { expect, it } from 'vitest'
import { newArtifactName, parseArtifactName } from '../../src/pipeline/artifact-names.js'
import { unzip } from '../../src/pipeline/read-report.js'
import { crash, downloaded, reportOf, result } from '../report/reports.js'
import type { Artifacts } from '../support/loopback/artifacts.js'
import { type ActionOptions, type ActionRun, runAction, startAction } from '../support/run-action.js'
import { scratch, snapshot } from '../support/scratch.js'
import { SCRIPTED, scriptedRepository } from '../support/scripted.js'
import { serviceFor } from './support.js'

const GREEN = reportOf([result('t/a')])
const RED = reportOf([result('t/a', crash())])
const messages = (run: ActionRun, level: string) =>
  run.annotations.filter((annotation) => annotation.level === level).map(({ message }) => message)

const conclude = (report: object, service: Artifacts, { inputs, env }: ActionOptions = {}) =>
  runAction(downloaded({ a: report }), {
    inputs: { 'merge-reports': 'a', ...inputs },
    env: { ...service.env(), ...env }
  })

/** The second shard of one test has nothing to run. */
const startShard = (service: Artifacts, env = {}) =>
  startAction(scriptedRepository({ a: '' }), {
    inputs: { ...SCRIPTED, shard: '2/2', 'fail-on-failure': false },
    env: { ...service.env(), ...env }
  })

it.concurrent("uploads a green run only when told to, without the folder's other files", async (context) => {
  const service = await serviceFor(context)
  await Promise.all([conclude(GREEN, service), conclude(RED, service, { inputs: { upload: false } })])
  expect(service.stored).toEqual([])

  const run = await conclude(GREEN, service, { inputs: { upload: true, 'report-dir': scratch({ private: '' }) } })
  const zip = service.stored.find(({ mimeType }) => mimeType === 'application/zip')?.content ?? ''
  const unpacked = scratch()
  await unzip(path.join(scratch({ zip }), 'zip'), unpacked)
  expect(Object.keys(snapshot(unpacked))).toEqual([
    'junit.xml',
    'report.html',
    'report.json',
    'summary.md',
    'timings.json'
  ])
  expect(run.commands).toContainEqual(expect.objectContaining({ name: 'add-mask', message: 'signed' }))
})

it.concurrent.for([
  { fault: 503, cause: '(503)' },
  { fault: 'hang' as const, cause: 'did not finish within 10 s' }
])('warns once and keeps the verdict when the service answers $fault', async ({ fault, cause }, context) => {
  const service = await serviceFor(context)
  const calls: string[] = []
  service.intercept = (call) => (calls.push(call), fault)
  const run = await conclude(GREEN, service, { inputs: { upload: true } })
  expect(run.exitCode).toBe(0)
  expect(run.annotations).toMatchObject([{ level: 'warning', message: expect.stringContaining(cause) }])
  expect(run.outputs['report-url']).toBe('')
  expect(run.report.warnings).toEqual([expect.stringContaining(cause)])
  expect(calls).toEqual(['CreateArtifact', 'CreateArtifact'])
})

it.concurrent('links to the folder when only the page is refused', async (context) => {
  const service = await serviceFor(context)
  service.intercept = (_, { name }) => (name?.endsWith('.html') ? 400 : undefined)
  const run = await conclude(RED, service)
  expect(messages(run, 'warning')).toEqual([expect.stringContaining('The page was not uploaded')])
  expect(run.outputs['report-url']).toMatch(new RegExp(`/artifacts/${service.stored[0]?.id}$`))
})

it.concurrent('fails a shard whose upload is refused, whatever fail-on-failure says', async (context) => {
  const service = await serviceFor(context)
  service.intercept = () => 403
  const run = await startShard(service).finished
  expect([run.exitCode, run.outputs.conclusion]).toEqual([1, 'failure'])
  expect(messages(run, 'error')).toEqual([expect.stringMatching(/not uploaded.*403/s)])
  expect(run.summary).toContain('was not uploaded')
  expect(run.report.problems).toEqual([expect.stringContaining('was not uploaded')])
  for (const file of ['report.html', 'junit.xml']) expect(snapshot(run.reportDir)[file]).toContain('was not uploaded')
})

it.concurrent("retries a shard's upload", async (context) => {
  const service = await serviceFor(context)
  const faults = [503]
  service.intercept = () => faults.pop()
  expect((await startShard(service).finished).exitCode).toBe(0)
  expect(service.stored).toHaveLength(1)
})

it.concurrent.skipIf(process.platform === 'win32')('stops waiting for an upload when cancelled', async (context) => {
  // Skipped on Windows, where a child cannot be sent a signal that it can handle.
  const service = await serviceFor(context)
  const running = startShard(service)
  service.intercept = () => (running.child.kill('SIGINT'), 'hang')
  const run = await running.finished
  expect(run.exitCode).toBe(1)
  expect(run.summary).toContain('the run was cancelled')
})

it.concurrent(
  'works without uploads on GitHub Enterprise Server, and says so only when they were asked for',
  async (context) => {
    const service = await serviceFor(context)
    const env = { GITHUB_SERVER_URL: service.url }
    const shard = await startShard(service, env).finished
    expect([shard.exitCode, shard.annotations]).toEqual([0, []])
    const asked = await conclude(GREEN, service, { inputs: { upload: true }, env })
    expect([asked.exitCode, messages(asked, 'warning')]).toEqual([0, [expect.stringContaining('Enterprise Server')]])
    expect(service.stored).toEqual([])
  }
)

it('gives every upload a valid name of its own, which says what it is', () => {
  const upload = {
    checkName: 'a/b: "ü" *?',
    leg: '{\n"os": "x-shard-1-of-2"}',
    step: 's',
    attempt: 12,
    isMerged: false
  }
  const names = [{}, {}, { leg: 'y' }, { step: 't' }, { checkName: 'a b u' }, { checkName: '試験'.repeat(200) }].map(
    (fields) => newArtifactName({ ...upload, ...fields })
  )
  expect(new Set(names).size).toBe(names.length)
  for (const name of names) expect(name).toMatch(/^ghul-[a-z0-9-]{1,170}$/)
  const parsed = names.map(parseArtifactName)
  for (const each of parsed) expect(each).toMatchObject({ kind: 'report', attempt: 12 })
  expect(new Set(parsed.map((each) => each?.origin)).size).toBe(3)
  expect(new Set(parsed.map((each) => each?.suite)).size).toBe(3)
  expect(parseArtifactName(`${names[0]}.html`)).toBeUndefined()
})
