import { expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { downloaded, many, reportOf, result } from '../report/reports.js'
import type { Fault, GitHub } from '../support/loopback/github.js'
import { listen, sendJson } from '../support/loopback/server.js'
import { noticesOf, runAction, startAction } from '../support/run-action.js'
import { scratch } from '../support/scratch.js'
import { errors, hosted } from './hosting.js'

const sourcesOf = (count: number) => many(count).map((test) => `${test.path}/test.ghul`)
const marked = (github: GitHub) => github.checkRuns.map((run) => run.annotations.map(({ path }) => path).sort())
const traffic = (github: GitHub) => github.requests.map(({ method, status }) => `${method} ${status}`)
const attempt = (number: number, job = 'test') => ({ env: { GITHUB_RUN_ATTEMPT: String(number), GITHUB_JOB: job } })
const mended = (count: number) => many(count).map((test) => result(test.path))

it.concurrent('sends 50 annotations to a request', async () => {
  const { github, report } = await hosted()
  await report(many(101))
  expect(traffic(github)).toEqual(['POST 201', 'PATCH 200', 'PATCH 200'])
  expect(marked(github)).toEqual([sourcesOf(101).sort()])
})

it.concurrent.each<[string, Fault]>([
  ['its reply is lost', { drop: true, after: true }],
  ['it takes effect and answers 502', { status: 502, after: true }],
  ['it never arrives', { drop: true }]
])('sends each annotation once though every write fails at first: %s', async (_, fault) => {
  const { github, report } = await hosted()
  const seen = new Set<string>()
  github.intercept = ({ method, body }) => {
    if (method === 'GET' || seen.has(JSON.stringify(body))) return undefined
    seen.add(JSON.stringify(body))
    return fault
  }
  const run = await report(many(101))
  expect(seen.size).toBe(3)
  expect(marked(github)).toEqual([sourcesOf(101).sort()])
  expect(errors(run)).toEqual([])
})

it.concurrent('takes a reply that breaks off for a lost one', async ({ onTestFinished }) => {
  const requests: string[] = []
  let created: { external_id?: string } | undefined
  const server = await listen(({ method, url, body, response }) => {
    requests.push(`${method} ${url.pathname.split('/').at(-1)}`)
    if (created) return sendJson(response, 200, { check_runs: [{ id: 7, external_id: created.external_id }] })
    created = JSON.parse(body.toString())
    response.writeHead(201, { 'content-type': 'application/json' }).write('{"id":', () => response.destroy())
  })
  onTestFinished(server.close)
  await runAction(scratch(), { github: server, inputs: { 'merge-reports': downloaded({ a: reportOf(many(51)) }) } })
  expect(requests).toEqual(['POST check-runs', 'GET check-runs', 'PATCH 7'])
})

it.concurrent.each<[string, () => Fault]>([
  ['429 with retry-after', () => ({ status: 429, headers: { 'retry-after': '1' } })],
  ['403 with a reset time', () => ({ status: 403, headers: exhaustedFor(2) })]
])('waits as long as a %s asks', async (_, fault) => {
  const { github, report } = await hosted()
  const times: number[] = []
  github.intercept = () => (times.push(Date.now()) === 1 ? fault() : undefined)
  await report(many(11))
  const [refused = 0, next = 0] = times
  expect(next - refused).toBeGreaterThanOrEqual(1000)
  expect(marked(github)).toEqual([sourcesOf(11).sort()])
})

function exhaustedFor(seconds: number) {
  return { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(Math.floor(Date.now() / 1000) + seconds) }
}

it.concurrent.each([
  { status: 503, requests: 4 },
  { status: 401, requests: 1 },
  { status: 429, requests: 1, headers: { 'retry-after': '3600' } },
  { status: 403, requests: 1, headers: exhaustedFor(3600) }
])('keeps the verdict and falls back on the ten slots after a lasting $status', async ({ requests, ...fault }) => {
  const { github, report } = await hosted()
  github.intercept = () => fault
  const run = await report(many(11), { inputs: { 'fail-on-failure': false } })
  expect(run.exitCode).toBe(0)
  expect(errors(run)).toHaveLength(10)
  expect(noticesOf(run)).toEqual([expect.stringMatching(`1 of 11 .* GitHub answered ${fault.status}`)])
  expect(github.requests).toHaveLength(requests)
})

it.concurrent('gives the slots to what a check run that broke off lacks', async () => {
  const { github, report } = await hosted()
  github.intercept = ({ method }) => (method === 'PATCH' ? { status: 422 } : undefined)
  const run = await report(many(55))
  const files = [...marked(github).flat(), ...errors(run).map(({ properties }) => properties.file)]
  expect(files.sort()).toEqual(sourcesOf(55).sort())
  expect(github.checkRuns).toMatchObject([{ status: 'completed' }])
  expect(noticesOf(run)).toEqual([expect.stringContaining('shows 50 of the 55')])
})

it.concurrent.skipIf(isWindows)('stops waiting for a rate limit when cancelled (needs signals)', async () => {
  const { github, workspace } = await hosted()
  github.intercept = () => ({ status: 429, headers: { 'retry-after': '140' } })
  const running = startAction(workspace, {
    github,
    inputs: { 'merge-reports': downloaded({ a: reportOf(many(11)) }) }
  })
  await running.waitFor(() => github.requests[0]?.status === 429)
  running.child.kill('SIGINT')
  expect(await running.finished).toMatchObject({ exitCode: 1, summary: expect.stringContaining('11 of 11') })
  expect(github.requests).toHaveLength(1)
})

it.concurrent('replaces a red check when a later attempt passes, and only once', async () => {
  const { github, report, head } = await hosted()
  await report(many(11))
  for (const number of [2, 3]) expect((await report(mended(11), attempt(number))).exitCode).toBe(0)
  expect(github.checkRuns).toMatchObject([
    { conclusion: 'failure' },
    { conclusion: 'success', name: 'ghūl tests', head_sha: head, annotations: [] }
  ])
})

it.concurrent("never covers another suite's red check of the same name", async () => {
  const { github, report } = await hosted()
  await report(many(11))
  await report(mended(11), attempt(2, 'another-job'))
  await report(mended(12), attempt(2))
  // The legs of a matrix can be alike in all that a step sees.
  await report(many(11), attempt(2))
  await report(mended(11), attempt(2))
  expect(github.checkRuns.map((run) => run.conclusion)).toEqual(['failure', 'failure'])
})

it.concurrent('stays green, and says so, when the red check cannot be replaced', async () => {
  const { github, report } = await hosted()
  await report(many(11))
  github.permissions.checks = 'read'
  const run = await report(mended(11), attempt(2))
  expect(run.exitCode).toBe(0)
  expect(noticesOf(run)).toEqual([expect.stringContaining('is from an earlier attempt')])
})
