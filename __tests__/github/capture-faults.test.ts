import { beforeAll, describe, expect, it, type TestContext } from 'vitest'
import { graphqlRateLimit, type Fault, type GitHubRequest, type Pull } from '../support/loopback/github.js'
import { noticesOf } from '../support/run-action.js'
import { cloneOf, commit, git } from '../support/scratch.js'
import { EXPECTATION, host, oneTest, PASSING, printing, type Host } from './capture-support.js'

/** What a run does, and in how many requests. Every one of them is a place for a fault. */
const REQUESTS = { opens: 9, updates: 11, closes: 9 }
type Job = keyof typeof REQUESTS
const JOBS = Object.keys(REQUESTS) as Job[]

/** Stops and pushes take a run for each place, so by default they go only where their outcome changes. */
const EVERYWHERE = Boolean(process.env.GHUL_TEST_EVERY_REQUEST)
const TURNING_POINTS: Record<Job, number[]> = { opens: [6], updates: [1, 3, 9], closes: [7] }
const placesIn = (...jobs: Job[]) =>
  jobs.flatMap((job) =>
    (EVERYWHERE ? [...Array(REQUESTS[job]).keys()] : TURNING_POINTS[job]).map((place) => [job, place] as const)
  )

let workspace: string
let later: string
let earlier: { origin: string; pull: Pull } | undefined
let opening: Promise<void> | undefined

beforeAll(() => {
  workspace = oneTest()
  later = cloneOf(workspace)
  commit(later, { 'README.md': 'A later push' })
})

/** GitHub as the job finds it: with an earlier run's pull request, unless it is to open one. */
async function begin(context: TestContext, job: Job) {
  await (opening ??= host(context, workspace).then(async ({ github, origin, offer }) => {
    await offer(printing('earlier'))
    earlier = github.pulls[0] && { origin, pull: github.pulls[0] }
  }))
  if (!earlier) throw new Error('The first run opened no pull request.')
  const hosted = await host(context, workspace, job === 'opens' ? workspace : earlier.origin)
  if (job !== 'opens') hosted.github.pulls.push({ ...earlier.pull })
  const perform = () => hosted.offer(job === 'closes' ? PASSING : printing('new'))
  return { ...hosted, perform, captureBranch: earlier.pull.head }
}

function expectDone({ github, origin, show, tip, captureBranches }: Host, job: Job) {
  expect(github.pulls.map(({ state }) => state)).toEqual([job === 'closes' ? 'closed' : 'open'])

  expect(github.pulls[0]?.body).toContain(job === 'closes' ? '+earlier' : '+new')
  expect(captureBranches()).toHaveLength(job === 'closes' ? 0 : 1)
  if (job === 'closes') return
  expect([show(EXPECTATION), git(origin, 'rev-list', '--count', `main..${tip()}`)]).toEqual(['new', '1'])
}

/** Says whether a request is the first of its kind. */
function firstTries() {
  const tried = new Set<string>()
  let hasCommitted = false
  const isFirst = ({ method, path, query: search, body }: GitHubRequest) => {
    // The head is read twice: at the start, and once a branch has been created.
    const { query, state } = (body ?? {}) as { query?: string; state?: string }
    const key = `${method} ${path} ${search.state} ${query} ${state} ${path.endsWith('/main') && hasCommitted}`
    hasCommitted ||= method === 'POST' && path.endsWith('/commits')
    return !tried.has(key) && Boolean(tried.add(key))
  }
  return { tried, isFirst, nextRun: () => (hasCommitted = false) }
}

const isUpdateRefs = ({ body }: GitHubRequest) => JSON.stringify(body ?? '').includes('updateRefs')

const FAULTS: Record<string, Fault> = {
  'loses its reply': { drop: true, after: true },
  'is answered with 502': { status: 502 }
}

describe.concurrent('a run with capture: pull-request', () => {
  it.for(JOBS.flatMap((job) => Object.keys(FAULTS).map((fault) => [job, fault] as const)))(
    '%s though the first try of every request %s',
    async ([job, fault], context) => {
      const hosted = await begin(context, job)
      const { tried, isFirst } = firstTries()
      hosted.github.intercept = (request) => (isFirst(request) ? FAULTS[fault] : undefined)
      const run = await hosted.perform()
      expectDone(hosted, job)
      expect(run.outputs['pull-request-number']).toBe(job === 'closes' ? '' : '1')
      if (fault.includes('502')) expect(tried.size).toBe(REQUESTS[job])
    }
  )

  it.for([
    ['updates', 'primary'],
    ['closes', 'secondary']
  ] as const)("%s after waiting out GraphQL's %s rate limit", async ([job, kind], context) => {
    const hosted = await begin(context, job)
    const times: number[] = []
    hosted.github.intercept = (request) =>
      isUpdateRefs(request) && times.push(Date.now()) === 1 ? graphqlRateLimit(kind, 1) : undefined
    const run = await hosted.perform()
    const [limited = 0, next = 0] = times
    expect(next - limited).toBeGreaterThanOrEqual(1000)
    expect(noticesOf(run).join()).not.toContain('GitHub would not')
    expectDone(hosted, job)
  })

  it("keeps its branch and pull request when GraphQL's rate limit lasts too long", async (context) => {
    const { github, perform, captureBranch, captureBranches, states, show } = await begin(context, 'updates')
    github.intercept = (request) => (isUpdateRefs(request) ? graphqlRateLimit('primary', 3600) : undefined)
    expect(noticesOf(await perform())).toEqual([expect.stringMatching(/could not be brought up to date.*rate limit/)])
    expect([captureBranches(), states(), show(EXPECTATION)]).toEqual([[captureBranch], ['open'], 'earlier'])
    expect(github.requests.filter(isUpdateRefs)).toHaveLength(1)
  })

  it('keeps its verdict when GitHub stays down', async (context) => {
    const { github, perform } = await begin(context, 'closes')
    github.intercept = () => ({ status: 503 })
    const run = await perform()
    expect([run.exitCode, noticesOf(run)]).toEqual([0, [expect.stringContaining('503')]])
  })

  it.for(JOBS)('%s after runs that were stopped part of the way', async (job, context) => {
    const hosted = await begin(context, job)
    const { isFirst, nextRun } = firstTries()
    const isStop = ({ method, path }: GitHubRequest) =>
      EVERYWHERE || (method !== 'GET' && /refs|pulls|graphql/.test(path))
    hosted.github.intercept = (request) => (isFirst(request) && isStop(request) ? { status: 401 } : undefined)
    for (;;) {
      nextRun()
      const run = await hosted.perform()
      expect(run.exitCode).toBe(job === 'closes' ? 0 : 1)
      if (hosted.github.requests.at(-1)?.status !== 401) break
      expect(noticesOf(run)).toEqual([expect.stringContaining('401')])
    }
    expectDone(hosted, job)
  })

  it.for(placesIn(...JOBS))("that %s keeps a person's push before request %i", async ([job, place], context) => {
    const { github, perform, pushTo, captureBranch, tip } = await begin(context, job)
    let theirs: string | undefined
    github.intercept = ({ index }) => void (theirs ??= index === place ? pushTo(captureBranch) : undefined)
    const run = await perform()
    expect(tip()).toBe(theirs)
    expect(noticesOf(run).join()).not.toContain('could not')
  })

  // The last request comes after the branch has been moved.
  it.for(placesIn('updates').filter(([, place]) => place < REQUESTS.updates - 1))(
    'that %s gives way to a later push whose run ends before request %i',
    async ([job, place], context) => {
      const { github, origin, perform, offer, show, changes } = await begin(context, job)
      github.intercept = async ({ index }) => {
        if (index !== place) return
        git(later, 'push', '--quiet', origin, 'main')
        await offer(printing('latest'), {}, later)
      }
      expect(noticesOf(await perform())).toEqual([expect.stringContaining('main has moved on')])
      expect([show(EXPECTATION), changes()]).toEqual(['latest', [`M\t${EXPECTATION}`]])
    }
  )

  it.for(['/git/refs', '/pulls'])(
    'shares one pull request with a job that gets to POST %s first',
    async (endpoint, context) => {
      const hosted = await begin(context, 'opens')
      hosted.github.intercept = async ({ method, path }) => {
        if (method !== 'POST' || !path.endsWith(endpoint)) return
        hosted.github.intercept = undefined
        // Commits of the same second would be one and the same.
        await new Promise((resolve) => setTimeout(resolve, 1000))
        await hosted.perform()
      }
      const run = await hosted.perform()
      expect([run.outputs['pull-request-number'], noticesOf(run)]).toEqual(['1', []])
      expectDone(hosted, 'opens')
    }
  )
})
