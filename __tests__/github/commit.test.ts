import { beforeAll, describe, expect, it, type TestContext } from 'vitest'
import { ghulTest, type Wanted } from '../capture/support.js'
import { noticesOf } from '../support/run-action.js'
import { cloneOf, commit, git, scratch } from '../support/scratch.js'
import { CHANGED, scriptedRepository } from '../support/scripted.js'
import { EXPECTATION, host, outputs, PASSING, printing } from './capture-support.js'

const LABEL = 'accept/snapshots'
let workspace: string
let head: string

beforeAll(() => {
  workspace = scriptedRepository({ a: CHANGED, b: CHANGED })
  git(workspace, 'switch', '--quiet', '--create', 'feature')
  head = commit(workspace, { 'compiler.txt': 'changed' })
})

async function begin(context: TestContext) {
  const hosted = await host(context, workspace)
  hosted.github.collaborators = { writer: 'maintain', triager: 'triage' }
  const pull = hosted.buttons.open('feature', 'main', { labels: ['bug', LABEL] })
  let runId = 0
  const label = (wanted: Wanted, event: object = {}, inputs: object = {}, env: object = {}) =>
    hosted.offer(wanted, {
      env: { GITHUB_RUN_ID: String(++runId), ...env },
      event: { name: 'pull_request', label: { name: LABEL, sender: 'writer' }, ...event },
      inputs: { capture: 'none', 'capture-label': LABEL, ...inputs }
    })
  return { ...hosted, pull, label, now: () => git(hosted.origin, 'rev-parse', 'feature') }
}

describe.concurrent('capture-label', () => {
  it('commits on the tested head, takes the label off, stays red, and withdraws the capture pull request', async (context) => {
    const { github, origin, pull, label, now, states, captureBranches } = await begin(context)
    const inputs = { capture: 'pull-request', comment: true }
    await label(printing('new'), { label: { name: 'bug', sender: 'writer' } }, inputs)
    expect([now(), pull.labels]).toEqual([head, ['bug', LABEL]])
    expect(github.comments[0]?.body).toMatch(/Add the label `accept\/snapshots`.*pull\/2/s)

    const run = await label(printing('new'), {}, inputs)
    expect([run.exitCode, run.outputs.commit, pull.labels]).toEqual([1, now(), ['bug']])
    expect([git(origin, 'rev-parse', 'feature^@'), git(origin, 'show', `feature:${EXPECTATION}`)]).toEqual([
      head,
      'new'
    ])
    expect(noticesOf(run)).toEqual([expect.stringContaining('Checks will not start')])
    for (const page of [run.summary, github.comments[0]?.body]) expect(page).toContain(now().slice(0, 7))
    expect([states(), captureBranches()]).toEqual([['open', 'closed'], []])
  })

  it.for<[string, object, Wanted?]>([
    ['triager added the label, but may not write', { label: { name: LABEL, sender: 'triager' } }],
    ['in a fork', { fork: true, name: 'pull_request_target' }],
    ['is closed', { closed: true }],
    ['nothing that can be accepted', {}, PASSING]
  ])('commits nothing, and comes off: %s', async ([reason, event, wanted = printing('new')], context) => {
    const { pull, label, now } = await begin(context)
    const run = await label(wanted, event)
    expect([noticesOf(run), run.outputs.commit]).toEqual([[expect.stringContaining(reason)], ''])
    expect([now(), pull.labels]).toEqual([head, ['bug']])
  })

  it('commits only what the earlier run showed and this run confirms, and names the rest', async (context) => {
    const { github, origin, pull, label, now } = await begin(context)
    const inputs = { comment: true }
    await label(outputs({ a: 'shown', b: 'also shown' }), { label: undefined }, inputs)
    const run = await label(outputs({ a: 'shown', b: 'never seen' }), {}, inputs)
    expect(git(origin, 'diff', '--name-only', head, now())).toBe(EXPECTATION)
    expect(noticesOf(run).join()).toMatch(/left out what the earlier run did not show: \w{12} \(\S+\/b: /)
    expect(github.comments[0].body).toMatch(
      new RegExp(`${now()}, by writer: \\w{12} \\(\\S+/a: .*Accepting.*/b: `, 's')
    )
    expect(pull.labels).toEqual(['bug'])
  })

  it('commits no unseen file of a new test, though that test passes', async (context) => {
    const { origin, offer, label, now } = await begin(context)
    const inputs = { comment: true, capture: 'none', 'capture-label': LABEL }
    await label(outputs({ a: 'shown' }), { label: undefined }, inputs)
    const event = { name: 'pull_request', label: { name: LABEL, sender: 'writer' } } as const
    const wanted = { ...outputs({ a: 'shown' }), 'integration-tests/b': { 'il.expected': 'never seen\n' } }
    await offer(wanted, { event, inputs, env: { GITHUB_RUN_ID: '2' } }, undefined, ({ tests: [, added] }) => {
      Object.assign(added, { status: 'passed', failures: [], proposal: { ...added.proposal, age: 'new' } })
    })
    expect(git(origin, 'diff', '--name-only', head, now())).toBe(EXPECTATION)
  })

  it('commits for each leg of a matrix, though the first takes the label off, and says that it had no record', async (context) => {
    const { origin, label, now } = await begin(context)
    const first = await label(outputs({ a: 'new' }))
    await label(outputs({ b: 'new' }), {}, {}, { GITHUB_RUN_ID: '1', RUNNER_OS: 'Windows' })
    expect(noticesOf(first).join()).toContain('No comment records an earlier run')
    expect(git(origin, 'diff', '--name-only', head, now()).split('\n')).toHaveLength(2)
  })

  it('commits nothing once a person has taken the label off', async (context) => {
    const { github, pull, label, now } = await begin(context)
    github.intercept = ({ method, path }) => void (method === 'POST' && path.endsWith('/commits') && (pull.labels = []))
    expect([noticesOf(await label(printing('new'))), now()]).toEqual([[expect.stringContaining('was taken off')], head])
  })

  it('says that the outcome is unknown if the reply is lost and GitHub stays down', async (context) => {
    const { github, label, now } = await begin(context)
    github.intercept = ({ body }) => {
      if (!JSON.stringify(body ?? '').includes('updateRefs')) return undefined
      github.intercept = () => ({ status: 503 })
      return { drop: true, after: true }
    }
    const notice = noticesOf(await label(printing('new'))).join()
    expect(notice).toContain(`It is unknown whether commit ${now().slice(0, 7)} reached feature`)
    expect(notice).not.toContain('Nothing is committed')
  })

  it('commits nothing to a pull request that was merged while the tests ran', async (context) => {
    const { buttons, pull, label, now } = await begin(context)
    buttons.merge(pull, 'squash')
    expect([noticesOf(await label(printing('new'))), now()]).toEqual([[expect.stringContaining('is closed')], head])
  })

  it.for([
    ['a push', true],
    ['a push', false],
    ['a reset', true]
  ] as const)('gives way to %s at the last moment (GraphQL: %s)', async ([what, allowGraphql], context) => {
    const { github, origin, label, now, pushTo } = await begin(context)
    github.allowGraphql = allowGraphql
    let theirs = ''
    github.intercept = ({ path, body }) => {
      if (!(allowGraphql ? JSON.stringify(body ?? '').includes('updateRefs') : path.includes('/git/refs/'))) return
      if (what === 'a push') pushTo('feature')
      else git(origin, 'update-ref', 'refs/heads/feature', 'main')
      theirs = now()
    }
    const run = await label(printing('new'))
    expect([now(), run.outputs.commit, noticesOf(run)]).toEqual([theirs, '', [expect.stringContaining('has moved on')]])
  })
})

describe.concurrent('capture: commit', () => {
  it('commits after a merge of shards, by REST if need be, though every reply is lost once', async (context) => {
    const { github, origin, run, now } = await begin(context)
    Object.assign(github, { allowGraphql: false, actor: 'our-app[bot]' })
    const lost = new Set<string>()
    github.intercept = ({ method, path }) =>
      method === 'PATCH' && !lost.has(path) && lost.add(path) ? { drop: true, after: true } : undefined
    const [reports, checkout] = [scratch(), cloneOf(workspace)]
    for (const shard of [1, 2])
      await ghulTest(checkout, ['--shard', `${shard}/2`, '--report-dir', `${reports}/${shard}`])
    const event = { name: 'pull_request', sha: head, headSha: head } as const
    const merged = await run({ event, inputs: { capture: 'commit', 'merge-reports': reports } }, scratch())
    expect([merged.exitCode, merged.outputs.commit]).toEqual([1, now()])
    expect(git(origin, 'diff', '--name-only', head, now()).split('\n')).toHaveLength(2)
    expect(noticesOf(merged)).toEqual([expect.stringContaining('Checks will start')])
  })

  it('updates a test once, though two suites take turns', async (context) => {
    const { origin, offer } = await begin(context)
    const next = (name: string, output: string) =>
      offer(
        outputs({ [name]: output }),
        { event: { name: 'pull_request' }, inputs: { capture: 'commit', 'check-name': name } },
        cloneOf(origin)
      )
    await next('a', 'Monday')
    await next('b', 'Monday')
    expect(noticesOf(await next('a', 'Tuesday'))).toEqual([expect.stringContaining('the output varies')])
    expect(git(origin, 'rev-list', '--count', `${head}..feature`)).toBe('2')
  })

  it('commits neither for a push nor to a protected branch', async (context) => {
    const { github, offer, now } = await begin(context)
    const inputs = { capture: 'commit' }
    github.protectedBranches = ['feature']
    const pushed = await offer(printing('new'), { inputs, event: { name: 'push', ref: 'refs/heads/feature' } })
    const guarded = await offer(printing('new'), { inputs, event: { name: 'pull_request' } })
    expect([pushed, guarded].flatMap(noticesOf)).toEqual([
      expect.stringContaining('no pull request'),
      expect.stringContaining('branch protection')
    ])
    expect(now()).toBe(head)
  })
})
