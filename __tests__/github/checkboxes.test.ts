import { beforeAll, describe, expect, it, type TestContext } from 'vitest'
import { boxesIn, formatBody, parseBody } from '../../src/github/comment/body.js'
import { serviceFor } from '../artifacts/support.js'
import { ghulTest, SUITE } from '../capture/support.js'
import type { WorkflowEvent } from '../support/events.js'
import { recordRun } from '../support/loopback/github/actions.js'
import { type ActionOptions, runAction } from '../support/run-action.js'
import { runCli } from '../support/run-cli.js'
import { cloneOf, commit, git, scratch } from '../support/scratch.js'
import { SCRIPTED, scriptedRepository } from '../support/scripted.js'
import { host } from './capture-support.js'
import { boxesOf, editAs, runCheckboxJob, tickBoxes, withTicks } from './ticks.js'

const sources = (tests: Record<string, string>) =>
  Object.fromEntries(Object.entries(tests).map(([name, source]) => [`${SUITE}/${name}/test.ghul`, source]))

let workspace: string
let head: string
let reports: string

beforeAll(async () => {
  const before = { worded: 'warn the variable x is never used', broken: 'print right', both: 'warn first thing' }
  workspace = scriptedRepository(before)
  await ghulTest(workspace, ['capture'])
  git(workspace, 'add', '*.expected')
  commit(workspace, {})
  git(workspace, 'switch', '--quiet', '--create', 'feature')
  head = commit(
    workspace,
    sources({
      worded: 'warn the variable x is never read',
      broken: 'print wrong',
      both: '\n\nwarn something else entirely'
    })
  )
  reports = scratch()
  await ghulTest(cloneOf(workspace), ['--report-dir', reports])
})

async function begin(context: TestContext, event: object = {}) {
  const hosted = await host(context, workspace)
  const { github, origin } = hosted
  const service = await serviceFor(context, github)
  github.collaborators = { writer: 'write', other: 'admin', triager: 'triage' }
  const pull = hosted.buttons.open('feature')
  const now = () => git(origin, 'rev-parse', 'feature')
  const test = (folder: string, inputs: ActionOptions['inputs']) => {
    const { id } = recordRun(github, { event: 'pull_request', head_sha: now() })
    return runAction(folder, {
      github,
      event: { name: 'pull_request', sha: now(), headSha: now(), ...event },
      inputs: { 'capture-checkboxes': true, ...inputs },
      env: service.env(String(id))
    })
  }
  await test(scratch(), { 'merge-reports': reports })
  const idsOf = (name: string) => boxesOf(github).flatMap(({ id, text }) => (text.includes(`/${name}:`) ? id : []))
  const [[worded], [broken], both] = ['worded', 'broken', 'both'].map(idsOf)
  return {
    ...{ ...hosted, service, pull, now, test, worded, broken, both },
    tick: (ids: string[], sender?: string) => tickBoxes(github, service, ids, sender),
    job: (edit: WorkflowEvent) => runCheckboxJob(github, service, edit),
    box: (id: string) => boxesOf(github).find((each) => each.id === id),
    changed: () => git(origin, 'diff', '--name-only', head, 'feature').match(/(?<=\/)\w+(?=\/)/g) ?? []
  }
}

type Begun = Awaited<ReturnType<typeof begin>>

describe.concurrent('a ticked box', () => {
  it('commits a rewording, and the pull request stays red for the regression alone', async (context) => {
    const { github, origin, tick, test, now, worded, broken, both, changed } = await begin(context)
    expect(boxesOf(github)[0].id).toBe(broken)
    const run = await tick([worded, ...both])
    expect([run.exitCode, run.outputs.commit, changed()]).toEqual([0, now(), ['both', 'worded']])
    expect(github.comments[0].body).toMatch(new RegExp(`❌.*Accepted.*${now()}, by writer: .*${worded}`, 's'))
    expect(github.comments[0].body).toMatch(new RegExp(`capture --from \\S+/runs/1001 --accept ${broken}\n`))

    const next = await test(cloneOf(origin, '--branch', 'feature'), SCRIPTED)
    expect(next.outputs).toMatchObject({ conclusion: 'failure', failed: '1', passed: '2' })
    expect(boxesOf(github)).toMatchObject([{ id: broken, isTicked: false }])
    expect(github.comments[0].body).toMatch(/## ❌ 1 of 3.*by writer/s)
  })

  it('lands with every other that is ticked at the same time, though an edit of ours loses one', async (context) => {
    const { github, job, worded, broken, both, changed } = await begin(context)
    const events = [worded, ...both].map((id) => editAs(github, 'writer', withTicks([id])))
    const late = new Promise<WorkflowEvent>((resolve) => {
      github.intercept = ({ method }) => {
        if (method !== 'PATCH') return
        github.intercept = undefined
        resolve(editAs(github, 'other', withTicks([broken])))
      }
    })
    const runs = await Promise.all([...events.map(job), late.then(job)])
    expect([runs.map(({ exitCode }) => exitCode), changed()]).toEqual([
      [0, 0, 0, 0],
      ['both', 'broken', 'worded']
    ])
    expect([boxesOf(github), github.comments[0].body]).toEqual([[], expect.stringContaining(`by other: ${broken}`)])
  })

  it('waits for the other groups of its file, and commits no box that another edit ticked', async (context) => {
    const { github, tick, box, worded, both, changed } = await begin(context)
    editAs(github, 'triager', withTicks([worded]))
    expect((await tick([both[0]])).exitCode).toBe(0)
    expect([changed(), box(both[0])]).toMatchObject([[], { isTicked: true, text: expect.stringContaining(both[1]) }])
    await tick([both[1]], 'other')
    expect([changed(), box(both[0]), box(both[1])]).toEqual([['both'], undefined, undefined])
  })

  /** Acts once the commit exists, just before the branch is moved. */
  const atTheLastMoment = (act: (begun: Begun) => unknown) => (begun: Begun) => {
    begun.github.intercept = ({ method, path }) => void (method === 'POST' && path.endsWith('/commits') && act(begun))
  }

  it.for<[string, (begun: Begun) => unknown]>([
    ['may not write', atTheLastMoment(({ github }) => (github.collaborators.writer = 'triage'))],
    ['is closed', atTheLastMoment(({ buttons, pull }) => buttons.close(pull))],
    [
      'no longer ticked',
      atTheLastMoment(({ github }) => editAs(github, 'other', (body) => body.replace('[x]', '[ ]')))
    ],
    ['has moved on', ({ pushTo }) => pushTo('feature')],
    ['has expired', ({ service }) => service.stored.splice(0)],
    ['not a run of this pull request', ({ github }) => (github.workflowRuns[0].head_repository = { id: 2 })]
  ])('is unticked, with the reason: %s', async ([reason, prepare], context) => {
    const begun = await begin(context)
    prepare(begun)
    const run = await begun.tick([begun.worded])
    expect([run.exitCode, begun.changed()]).toEqual([1, []])
    expect(begun.box(begun.worded)).toMatchObject({ isTicked: false, text: expect.stringContaining(reason) })
  })

  it('commits nothing for a reader, or for an id that was written into the comment', async (context) => {
    const { github, tick, box, worded, changed } = await begin(context)
    await tick([worded], 'triager')
    expect(box(worded)).toMatchObject({ isTicked: false, text: expect.stringContaining('may not write') })
    editAs(github, 'writer', (body) => {
      const state = parseBody(body)
      state.jobs[0].acceptable?.groups.push({ id: 'abcdefabcdef', title: 'Made up' })
      return formatBody('ghūl tests', state)
    })
    await tick(['abcdefabcdef'])
    expect([changed(), box('abcdefabcdef')?.text]).toEqual([[], expect.stringContaining('has no change')])
  })
})

it.concurrent('gives boxes to a merge of shards, and each leg of a run a command that works', async (context) => {
  const { github, origin, buttons } = await host(context, workspace)
  const service = await serviceFor(context, github)
  github.collaborators = { writer: 'write' }
  buttons.open('feature')
  const { id: runId } = recordRun(github, { event: 'pull_request', head_sha: head })
  const step = (folder: string, inputs: ActionOptions['inputs']) =>
    runAction(folder, {
      github,
      event: { name: 'pull_request', sha: head, headSha: head },
      inputs: { 'capture-checkboxes': true, ...inputs },
      env: service.env(String(runId))
    })
  const tests = (names: string[]) => ({ ...SCRIPTED, tests: names.map((name) => `${SUITE}/${name}`).join('\n') })
  await Promise.all([
    ...[1, 2].map((index) => step(cloneOf(workspace), { ...tests(['worded', 'both']), shard: `${index}/2` })),
    step(cloneOf(workspace), { ...tests(['broken']), matrix: '{ "leg": "other" }' })
  ])
  await step(scratch(), { 'merge-shards': true })

  const clone = cloneOf(workspace)
  const env = { GITHUB_SERVER_URL: service.url, GITHUB_API_URL: service.url, GH_TOKEN: 'token-of-the-reviewer' }
  for (const [, run, flags] of github.comments[0].body.matchAll(/^ghul-test capture --from \w+:\/\/[^/]+(\S+) (.*)/gm))
    await runCli(clone, ['capture', '--from', service.url + run, ...flags.split(' ')], { env, report: false })
  const foldersIn = (listing: string) => listing.match(/(?<=\/)\w+(?=\/)/g)
  expect(foldersIn(git(clone, 'diff', '--name-only'))).toEqual(['both', 'broken', 'worded'])

  const boxes = boxesOf(github).filter(({ text }) => !text.includes('/both:'))
  await tickBoxes(
    github,
    service,
    boxes.map(({ id }) => id)
  )
  expect(foldersIn(git(origin, 'diff', '--name-only', head, 'feature'))).toEqual(['broken', 'worded'])
})

it.concurrent('does nothing for any other comment event', async (context) => {
  const { github, job, worded, writes, changed } = await begin(context)
  const [ours] = github.comments
  const events: WorkflowEvent[] = [
    { name: 'issue_comment', number: 1 },
    editAs(github, 'writer', (body) => `${body}Hello`)
  ]
  // A box that was unticked before its job started.
  events.push(editAs(github, 'writer', withTicks([worded])))
  editAs(github, 'writer', (body) => body.replace('[x]', '[ ]'))
  github.comments.unshift({ ...ours, id: 1, author: 'copycat' })
  events.push(editAs(github, 'writer', withTicks([worded])))
  const before = writes().length
  const runs = await Promise.all(events.map(job))
  expect(runs.map(({ exitCode, annotations, summary }) => [exitCode, annotations, summary])).toEqual(
    events.map(() => [0, [], ''])
  )
  expect([
    changed(),
    writes()
      .slice(before)
      .filter(({ path }) => path !== '/graphql')
  ]).toEqual([[], []])
})

it.concurrent('gives a fork the command in place of boxes', async (context) => {
  const { github } = await begin(context, { name: 'pull_request_target', fork: true })
  expect(boxesIn(github.comments[0].body)).toEqual({ ticked: [], unticked: [] })
  expect(github.comments[0].body).toMatch(/capture --from \S+\/runs\/1001( --accept \w{12}){4}\n/)
})
