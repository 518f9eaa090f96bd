// The documented workflows, played from the tests to the pull request against the loopback services.
import * as fs from 'node:fs'
import * as path from 'node:path'
import { beforeAll, describe, expect, it, type TestContext } from 'vitest'
import { parse } from 'yaml'
import { artifactOf, serviceFor, zipOf } from '../artifacts/support.js'
import { SUITE } from '../capture/support.js'
import { rendered } from '../report/rendered.js'
import { crash, differs, reportOf, result } from '../report/reports.js'
import { PROJECT } from '../support/cached-build.js'
import { FORK, type WorkflowEvent } from '../support/events.js'
import { recordRun } from '../support/loopback/github/actions.js'
import { noticesOf, runAction } from '../support/run-action.js'
import { cloneOf, commit, git, scratch } from '../support/scratch.js'
import { CHANGED, SCRIPTED, scriptedRepository } from '../support/scripted.js'
import { host } from './capture-support.js'
import { boxesOf, editAs, withTicks } from './ticks.js'

/** The page's example that holds this text, with our step's inputs and what its token may do. */
function documented(page: string, text: string) {
  const examples = fs.readFileSync(path.join(PROJECT, page), 'utf8').match(/(?<=```yaml\n)[^]*?(?=```)/g)
  const source = examples?.find((example) => example.includes(text)) ?? ''
  const { on, permissions: granted, jobs } = parse(source)
  const [{ steps }] = Object.values<{ steps: { with: Record<string, string> }[] }>(jobs)
  const { contents = 'none', checks = 'none', 'pull-requests': pullRequests = 'none' } = granted
  return { source, on, inputs: steps.at(-1)?.with ?? {}, permissions: { contents, checks, pullRequests } }
}

const LABELLING = documented('README.md', 'capture-label')
const [TESTING, RELAYING] = ['upload: true', 'workflow_run'].map((text) => documented('docs/pull-requests.md', text))
const TICKING = documented('README.md', 'issue_comment')
const LABEL = LABELLING.inputs['capture-label']

let workspace: string
let base: string
let head: string
let merge: string

beforeAll(() => {
  workspace = scriptedRepository({ a: CHANGED, b: CHANGED })
  git(workspace, 'branch', 'feature')
  base = commit(workspace, { 'README.md': 'The base moves on' })
  git(workspace, 'switch', '--quiet', 'feature')
  head = commit(workspace, { 'compiler.txt': 'changed' })
  git(workspace, 'switch', '--quiet', '--create', 'trial-merge', 'main')
  git(workspace, 'merge', '--quiet', '--no-edit', 'feature')
  merge = git(workspace, 'rev-parse', 'HEAD')
})

async function begin(context: TestContext) {
  const hosted = await host(context, workspace)
  const { github } = hosted
  const service = await serviceFor(context, github)
  const job = (workflow: typeof TESTING, event: WorkflowEvent, folder: string, inputs = {}, runId?: string) => {
    Object.assign(github.permissions, workflow.permissions)
    return runAction(folder, { github, event, inputs: { ...workflow.inputs, ...inputs }, env: service.env(runId) })
  }
  return { ...hosted, service, job }
}

describe.concurrent("the README's label workflow", () => {
  it('takes under 20 lines, and runs when a label is added', () => {
    expect(LABELLING.source.split('\n').length).toBeLessThan(20)
    expect(LABELLING.on.pull_request.types).toContain('labeled')
  })

  it.for([
    ['in one job', []],
    ['after a merge of shards', ['1/2', '2/2']]
  ] as const)('commits what makes the next run pass, %s', async ([, shards], context) => {
    const { github, origin, buttons, job } = await begin(context)
    github.collaborators = { writer: 'write' }
    const pull = buttons.open('feature', 'main', { labels: [LABEL] })
    const event = { name: 'pull_request', sha: merge, headSha: head, label: { name: LABEL, sender: 'writer' } } as const
    // Even a shard that is given the label must leave it to the merge.
    for (const shard of shards) await job(LABELLING, event, cloneOf(workspace), { ...SCRIPTED, shard })
    expect([pull.labels, git(origin, 'rev-parse', 'feature'), github.comments]).toEqual([[LABEL], head, []])

    const run = await (shards.length > 0
      ? job(LABELLING, event, scratch(), { 'merge-shards': true })
      : job(LABELLING, event, cloneOf(workspace), SCRIPTED))
    const now = git(origin, 'rev-parse', 'feature')
    expect([run.exitCode, run.outputs.commit, pull.labels]).toEqual([1, now, []])
    expect(git(origin, 'rev-parse', 'feature^@')).toBe(head)
    expect(noticesOf(run)).toEqual([expect.stringMatching(/2 tests are committed.*Checks will not start/)])
    expect(run.outputs['report-url']).toMatch(/\/artifacts\/\d+$/)
    for (const page of [run.summary, github.comments[0].body])
      expect(rendered(page).links).toContain(run.outputs['report-url'])

    const next = await job(
      LABELLING,
      { name: 'pull_request' },
      cloneOf(origin, '--branch', 'feature'),
      SCRIPTED,
      '1002'
    )
    expect(next.outputs).toMatchObject({ conclusion: 'success', passed: '2' })
    expect(github.comments).toMatchObject([{ body: expect.stringContaining('✅') }])
  })
})

describe.concurrent("the README's workflow for boxes", () => {
  it.for([
    ['one job', []],
    ['merged shards', ['1/2', '2/2']]
  ] as const)('commits on the head what %s saw on the merge commit', async ([, shards], context) => {
    const { github, origin, buttons, job } = await begin(context)
    github.collaborators = { writer: 'write' }
    buttons.open('feature')
    recordRun(github, { event: 'pull_request', head_sha: head })
    const event = { name: 'pull_request', sha: merge, headSha: head } as const
    for (const shard of shards) await job(LABELLING, event, cloneOf(workspace), { ...SCRIPTED, shard })
    await (shards.length > 0
      ? job(LABELLING, event, scratch(), { ...TICKING.inputs, 'merge-shards': true })
      : job(LABELLING, event, cloneOf(workspace), { ...TICKING.inputs, ...SCRIPTED }))

    const tick = editAs(github, 'writer', withTicks(boxesOf(github).map(({ id }) => id)))
    const run = await job(TICKING, { ...tick, sha: base }, scratch(), {}, '1002')
    expect([run.exitCode, git(origin, 'rev-parse', 'feature^@')]).toEqual([0, head])
    expect(git(origin, 'diff', '--name-only', head, 'feature').split('\n')).toHaveLength(2)
    expect(TICKING.source).not.toMatch(/concurrency|checkout/)
  })
})

describe.concurrent("a fork's two workflows", () => {
  const relayed = () => ({ name: 'workflow_run', id: 900, sha: base, headSha: head }) as const

  it('give its pull request the comment, the check run and a patch for its branch', async (context) => {
    const { github, origin, buttons, service, job } = await begin(context)
    buttons.open('feature', 'main', { fork: FORK })
    const event = { name: 'pull_request', sha: merge, headSha: head, fork: true } as const
    await job(TESTING, event, cloneOf(workspace), SCRIPTED, '900')
    const run = await job(RELAYING, relayed(), scratch())

    expect(github.checkRuns).toMatchObject([{ head_sha: head, conclusion: 'failure', annotations: { length: 2 } }])
    const own = service.stored.filter(({ runId }) => runId !== '900').map(({ id }) => `${id}`)
    const linked = github.comments[0].body.match(/(?<=runs\/1001\/artifacts\/)\d+/g)
    expect([own.length, new Set(linked)]).toEqual([2, new Set(own)])
    expect(github.comments[0].body).toMatch(/git apply expectations.patch.*capture --from \S+runs\/1001 --accept/s)
    const branch = cloneOf(origin, '--branch', 'feature')
    git(branch, 'apply', run.outputs.patch ?? '')
    expect(git(branch, 'diff', '--name-only').split('\n')).toHaveLength(2)
  })

  it('pass on none of the markup, commands or files of a hostile report', async (context) => {
    const { github, buttons, service, job, writes } = await begin(context)
    buttons.open('feature', 'main', { fork: FORK })
    const said = '\n::error::planted\n```\n<img src=x> [planted](http://planted.localhost)'
    const tests = [result(`${SUITE}/a`, differs([`+${said}`])), result(`${SUITE}/b`, crash(said))]
    const toolchain = [{ name: said, value: said, reason: said }]
    const report = reportOf(tests, { commit: merge, problems: [said], warnings: [said], toolchain })
    report.selection.options = ['--compiler', 'their-command']
    const theirs = ['report.html', 'summary.md', 'expectations.patch'].map((name) => [name, 'their-file'])
    const content = await zipOf({ 'report.json': JSON.stringify(report), ...Object.fromEntries(theirs) })
    service.add({ ...(await artifactOf(report)), content, runId: '900' })
    const run = await job(RELAYING, relayed(), scratch(), { capture: 'pull-request', 'capture-label': LABEL })

    const changes = writes().filter(({ body }) => !JSON.stringify(body).includes('{ viewer {'))
    expect(new Set(changes.map(({ path }) => path.split('/')[4]))).toEqual(new Set(['check-runs', 'issues']))
    expect(run.commands.filter(({ message }) => message === 'planted')).toEqual([])
    for (const page of [run.summary, github.comments[0].body]) {
      expect(rendered(page).words).toContain('planted')
      expect(rendered(page).tags.join()).not.toContain('img')
      expect(rendered(page).links.join()).not.toContain('planted')
    }
    const written = ['report.html', 'summary.md'].map((name) => fs.readFileSync(path.join(run.reportDir, name), 'utf8'))
    expect([...written, JSON.stringify(writes())].join()).not.toMatch(/their-(file|command)/)
    expect(run.outputs.patch).toBe('')
  })

  it('turn the comment red when the report cannot be read', async (context) => {
    const { github, buttons, service, job } = await begin(context)
    buttons.open('feature', 'main', { fork: FORK })
    service.add({ ...(await artifactOf(reportOf([]))), content: await zipOf({ 'report.json': '{' }), runId: '900' })
    expect((await job(RELAYING, relayed(), scratch())).exitCode).toBe(1)
    expect(github.comments).toMatchObject([{ body: expect.stringMatching(/❌.*no valid report/s) }])
  })
})
