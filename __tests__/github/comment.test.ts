import { beforeAll, describe, expect, it, type TestContext } from 'vitest'
import { shortHash } from '../../src/common/hash.js'
import type { Report, TestResult } from '../../src/model/report.js'
import { groupChanges } from '../../src/report/changes/groups.js'
import { renderComment } from '../../src/report/markdown/comment.js'
import { rendered } from '../report/rendered.js'
import { downloaded, differs, many, newWarning, reportOf, result } from '../report/reports.js'
import { FORK } from '../support/events.js'
import { type ActionOptions, noticesOf, startAction } from '../support/run-action.js'
import { cloneOf, commit, git, scratch, scratchRepository, writeFiles } from '../support/scratch.js'
import { SCRIPTED, scriptedTests } from '../support/scripted.js'
import { host } from './capture-support.js'

const RED = [result('t/a', newWarning('unused'))]
const GREEN = [result('t/a')]
let workspace: string
let base: string
let head: string
let merge: string

beforeAll(() => {
  workspace = scratchRepository()
  base = git(workspace, 'rev-parse', 'HEAD')
  git(workspace, 'switch', '--quiet', '--create', 'feature')
  head = commit(workspace, { file: 'changed' })
  merge = git(workspace, 'commit-tree', 'HEAD^{tree}', '-p', base, '-p', head, '-m', 'Merge')
  git(workspace, 'branch', 'trial-merge', merge)
})

async function begin(context: TestContext) {
  const hosted = await host(context, workspace)
  const report = (tests: TestResult[], options: ActionOptions = {}, fields: Partial<Report> = {}) => {
    const reports = downloaded({ a: reportOf(tests, { commit: merge, ...fields }) })
    const inputs = { capture: 'none', comment: true, 'merge-reports': reports, ...options.inputs }
    return hosted.run({ event: { name: 'pull_request', sha: merge, headSha: head }, ...options, inputs }, scratch())
  }
  const icons = () => hosted.github.comments.map(({ body }) => /## (\S+)/.exec(body)?.[1])
  return { ...hosted, report, icons }
}

const inRun = (id: number, more: object = {}) => ({ env: { GITHUB_RUN_ID: String(id), ...more } })

describe.concurrent('the comment', () => {
  it('first appears with a failure, turns green in place, and yields to no older run', async (context) => {
    const { github, buttons, report, icons, pushTo } = await begin(context)
    buttons.open('feature')
    await report(GREEN, inRun(1))
    expect(icons()).toEqual([])
    await report(RED, inRun(2))
    const [{ id, body }] = github.comments
    expect(body).toMatch(/1 of 1 ghūl tests failed.*unused.*actions\/runs\/2\)/s)
    await report(GREEN, inRun(10))
    await report(RED, inRun(2, { GITHUB_RUN_ATTEMPT: '2' }))
    pushTo('feature')
    await report(RED, inRun(11))
    expect([icons(), github.comments[0]?.id]).toEqual([['✅'], id])
  })

  it('is one for each check name, on any page, and never one that copies its marker', async (context) => {
    const { github, buttons, report, icons } = await begin(context)
    Object.assign(github, { actor: 'a-person', allowGraphql: false })
    buttons.open('feature')
    github.intercept = ({ method, path }) => {
      if (method !== 'POST' || !path.endsWith('/comments')) return undefined
      github.intercept = undefined
      return { drop: true, after: true }
    }
    await report(RED)
    await report(RED, { inputs: { 'check-name': 'other' } })
    const { body } = github.comments[0]
    const copies = Array.from({ length: 120 }, (_, id) => ({
      id,
      issue: 1,
      author: id % 2 ? 'copycat' : 'github-actions[bot]',
      body
    }))
    github.comments.unshift(...copies)
    await report(GREEN)
    expect(icons().slice(120)).toEqual(['✅', '❌'])
    expect(github.comments.filter((each) => each.body === body)).toHaveLength(120)
  })

  it('stays red until each job that failed has passed, whichever workflow, leg or run it is in', async (context) => {
    const { github, buttons, report, icons } = await begin(context)
    buttons.open('feature')
    const [windows, nightly] = [{ RUNNER_OS: 'Windows' }, { GITHUB_WORKFLOW: 'Nightly' }]
    await report(RED, { ...inRun(1), inputs: { matrix: '{\n  "os": "linux"\n}' } })
    await report([result('t/b', newWarning('shadowed'))], inRun(2, nightly))
    await report(GREEN, inRun(3, windows))
    expect(github.comments[0].body).toMatch(/2 of 3 jobs failed.*CI \/ test \(linux\).*unused.*shadowed/s)
    await report(GREEN, { ...inRun(3), inputs: { matrix: '{\n  "os": "linux"\n}' } })
    expect([icons(), github.comments[0].body.match(/unused|shadowed/)?.[0]]).toEqual([['❌'], 'shadowed'])
    await report(GREEN, inRun(2, { ...nightly, GITHUB_RUN_ATTEMPT: '2' }))
    expect(icons()).toEqual(['✅'])
  })

  it('repairs an edit that another job overwrote in the same instant', async (context) => {
    const { github, buttons, report } = await begin(context)
    buttons.open('feature')
    await report(RED)
    // Each job's first write is held until both have read the comment.
    const held: (() => void)[] = []
    github.intercept = ({ method }) =>
      method !== 'PATCH' || held.length === 2
        ? undefined
        : new Promise<void>((resume) => held.push(resume) === 2 && held.forEach((each) => each()))
    await Promise.all([report(GREEN), report(RED, { env: { GITHUB_JOB: 'other' } })])
    expect(github.comments).toMatchObject([{ body: expect.stringMatching(/1 of 2 jobs failed.*❌ \[CI \/ other/s) }])
  })

  it("keeps a failure in an earlier version's comment until the same job passes", async (context) => {
    const { github, buttons, report, icons } = await begin(context)
    buttons.open('feature')
    const step = '7/test/ghul-tests/Linux/X64'
    const key = shortHash(step, '', '.', [], ['integration-tests'], [], []).slice(0, 8)
    const stamp = `<!-- ghul-test ${shortHash('ghūl tests')} head=${head} run=7.1 failing=${key} -->`
    github.comments.push({ id: 1, issue: 1, author: github.actor, body: `${stamp}\n## ❌ The old text` })
    await report(GREEN, inRun(8, { RUNNER_OS: 'Windows' }))
    expect([icons(), github.comments[0].body]).toEqual([['❌'], expect.stringContaining('The old text')])
    await report(GREEN, inRun(8, { RUNNER_OS: 'Linux', RUNNER_ARCH: 'X64' }))
    expect(icons()).toEqual(['✅'])
  })

  it.skipIf(process.platform === 'win32')(
    'stops being green when the run of a new head is cancelled',
    async (context) => {
      const { github, origin, buttons, report, icons, pushTo } = await begin(context)
      buttons.open('feature')
      await report(RED, inRun(1))
      await report(GREEN, inRun(2))
      const sha = pushTo('feature')
      const checkout = cloneOf(origin, '--branch', 'feature')
      writeFiles(checkout, scriptedTests({ slow: 'hang' }))
      const event = { name: 'pull_request', sha, headSha: sha } as const
      const running = startAction(checkout, { github, event, inputs: { ...SCRIPTED, comment: true }, ...inRun(3) })
      await running.waitFor('Run the tests')
      running.child.kill('SIGINT')
      expect([(await running.finished).outputs.conclusion, icons()]).toEqual(['cancelled', ['🛑']])
    }
  )

  it("tells a fork's run of the workflow_run job", async (context) => {
    const { github, buttons, report } = await begin(context)
    buttons.open('feature', 'main', { fork: FORK })
    github.permissions.pullRequests = 'read'
    const run = await report(RED, { event: { name: 'pull_request', sha: merge, headSha: head, fork: true } })
    expect([run.exitCode, noticesOf(run)]).toEqual([1, [expect.stringContaining('`workflow_run` job')]])
  })
})

describe.concurrent('a workflow_run job', () => {
  const event = () => ({ name: 'workflow_run', sha: base, headSha: head }) as const

  it("gives the fork's pull request, and no other, the comment and a check run", async (context) => {
    const { github, buttons, report, writes } = await begin(context)
    buttons.open('feature')
    buttons.open('feature', 'main', { fork: 'fork/other' })
    buttons.open('feature', 'old', { fork: FORK, headSha: base })
    const pull = buttons.open('feature', 'main', { fork: FORK })
    const selection = { ...reportOf(RED).selection, options: ['--compiler', 'their-command'] }
    const run = await report(RED, { event: event(), inputs: { capture: 'commit' } }, { selection })
    expect([run.exitCode, run.outputs.commit]).toEqual([1, ''])
    expect(github.comments).toMatchObject([{ issue: pull.number }])
    expect(github.checkRuns).toMatchObject([
      { head_sha: head, conclusion: 'failure', annotations: [{ path: 't/a/test.ghul' }] }
    ])
    expect(writes().filter(({ path }) => path.includes('/git/'))).toEqual([])
    expect(JSON.stringify(writes())).not.toContain('their-command')

    await report(GREEN, { event: { ...event(), attempt: 2 } })
    expect([github.comments[0]?.body, github.checkRuns[1]?.conclusion]).toEqual([
      expect.stringContaining('✅'),
      'success'
    ])
  })

  it('replaces its own failure when it is run again', async (context) => {
    const { buttons, report, icons } = await begin(context)
    buttons.open('feature', 'main', { fork: FORK })
    await report(GREEN, { event: event(), inputs: { 'merge-reports': 'missing' }, env: { RUNNER_NAME: 'one' } })
    expect(icons()).toEqual(['❌'])
    await report(GREEN, { event: event(), env: { RUNNER_NAME: 'two', GITHUB_RUN_ATTEMPT: '2' } })
    expect(icons()).toEqual(['✅'])
  })

  it('passes on no report of another commit', async (context) => {
    const { buttons, report, writes } = await begin(context)
    buttons.open('feature', 'main', { fork: FORK })
    // With more failures than a step can annotate, a check run would hold the rest.
    const many = [...'abcdefghijk'].map((name) => result(`t/${name}`, newWarning(name)))
    const run = await report(many, { event: event() }, { commit: base })
    expect([writes(), run.summary]).toEqual([[], expect.stringContaining('The pull request was not tested')])
  })
})

describe('the text of a comment', () => {
  const commentOn = (tests: TestResult[]) =>
    renderComment({
      report: reportOf(tests),
      groups: groupChanges({ tests }),
      acceptance: { accepted: tests.map(({ path }) => path), refusals: [], hasPatch: true, written: false },
      name: 'tests',
      links: { page: 'http://github.localhost/page', folder: 'http://github.localhost/folder' },
      runUrl: 'http://github.localhost/run',
      notices: []
    })

  it('shows the first few changes, names the others, and links to the rest', () => {
    const page = commentOn(many(2000, (index) => differs([`+${'x'.repeat(500)}`], `${index % 7}.png.expected`)))
    expect(Buffer.byteLength(page)).toBeLessThanOrEqual(16_000)
    expect(rendered(page).words).toMatch(/And 4 more changes.*[a-f]\w{11}/s)
    expect(page).not.toContain('Upload')
    expect(new Set(rendered(page).links)).toEqual(
      new Set(['page', 'folder', 'run'].map((name) => `http://github.localhost/${name}`))
    )
  })

  it('mentions nobody and refers to no issue', () => {
    const said = '``` @octocat fixes #12, closes GH-13, resolves https://github.localhost/o/r/issues/14 <!--'
    const page = commentOn([
      result(`t/${said.replaceAll('//', '/')}`, { ...differs([`+${said}`]), notes: [said] } as never)
    ])
    // GitHub looks for these in the rendered text, outside code.
    const prose = page
      .replace(/^(`{3,}).*?^\1$/gms, '')
      .replaceAll('\\', '')
      .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    expect(prose).toContain('octocat')
    expect(prose).not.toMatch(/@\w|#\d|GH-\d|issues\/\d/)
    expect(rendered(page).tags).toEqual([])
  })
})
