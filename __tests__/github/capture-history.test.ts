// The capture branch beside other people's history.
import { createHash } from 'node:crypto'
import { describe, expect, it } from 'vitest'
import { SUITE } from '../capture/support.js'
import { MERGE_METHODS } from '../support/loopback/github/buttons.js'
import { noticesOf } from '../support/run-action.js'
import { cloneOf, commit, git } from '../support/scratch.js'
import { EXPECTATION, host, oneTest, PASSING, printing, type Host } from './capture-support.js'

const on = (branch: string) => ({ event: { name: 'push', ref: `refs/heads/${branch}` } }) as const
const parentsOf = ({ origin, tip }: Host) => git(origin, 'log', '-1', '--format=%P', tip())

function withBranches(...branches: string[]) {
  const workspace = oneTest()
  for (const branch of branches) {
    git(workspace, 'switch', '--quiet', '--create', branch)
    commit(workspace, { [`${branch}.txt`]: 'work' })
  }
  return workspace
}

/** The branch and pull request that version 1.0 leaves after two runs on main. */
function asVersionOne({ origin, buttons }: Host) {
  const hash = (...parts: unknown[]) => createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16)
  const branch = `ghul-capture/main-${hash('main', 'ghūl tests').slice(0, 8)}`
  const clone = cloneOf(origin)
  const head = git(clone, 'rev-parse', 'HEAD')
  const capture = (output: string, parents: string[]) => {
    const tree = git(clone, 'rev-parse', `${commit(clone, { [EXPECTATION]: output })}^{tree}`)
    const message = `Update the expectations of ghūl tests on main\n\nGhul-Capture: ${hash(branch, tree)} ${hash(parents)}`
    return git(clone, 'commit-tree', tree, ...parents.flatMap((parent) => ['-p', parent]), '-m', message)
  }
  git(clone, 'push', '--quiet', 'origin', `${capture('two\n', [head, capture('one\n', [head])])}:refs/heads/${branch}`)
  return buttons.open(branch, 'main', { author: 'github-actions[bot]', body: 'This updates the expectations' })
}

describe.concurrent('the capture branch', () => {
  it('brings none of the commits back that a rebase has dropped', async (context) => {
    const workspace = withBranches('a', 'b')
    const hosted = await host(context, workspace)
    const { github, origin, buttons, offer } = hosted
    await offer(printing('one'), on('b'))
    git(workspace, 'rebase', '--quiet', '--onto', 'main', 'a')
    git(workspace, 'push', '--quiet', '--force', origin, 'b')
    await offer(printing('two'), on('b'))
    expect(parentsOf(hosted)).toBe(git(origin, 'rev-parse', 'b'))

    for (const pull of [github.pulls[0], buttons.open('b'), buttons.open('a')]) buttons.merge(pull, 'merge')
    expect(['a.txt', 'b.txt', EXPECTATION].map((file) => git(origin, 'show', `main:${file}`))).toEqual([
      'work',
      'work',
      'two'
    ])
  })

  it('follows a rebase even when the run is incomplete', async (context) => {
    const workspace = withBranches('b')
    const hosted = await host(context, workspace)
    await hosted.offer(printing('one'), on('b'))
    git(workspace, 'commit', '--quiet', '--amend', '--message', 'Reworded')
    git(workspace, 'push', '--quiet', '--force', hosted.origin, 'b')
    await hosted.offer(PASSING, on('b'), workspace, (report) => report.problems.push('A shard is missing.'))
    expect([parentsOf(hosted), hosted.show(EXPECTATION)]).toEqual([git(workspace, 'rev-parse', 'HEAD'), 'one'])
  })

  it('gives way to a fresh one where GraphQL refuses, and goes once it does not', async (context) => {
    const hosted = await host(context, oneTest())
    const { github, origin, offer, tip, states, captureBranches, writes } = hosted
    github.allowGraphql = false
    await offer(printing('one'))
    const [first = '', before] = [captureBranches()[0], tip()]
    const run = await offer(printing('two'))
    expect([run.outputs['pull-request-number'], states()]).toEqual(['2', ['closed', 'open']])
    expect(github.pulls[0]?.body).toContain('Superseded by #2')
    expect([git(origin, 'rev-parse', first), parentsOf(hosted)]).toEqual([before, git(origin, 'rev-parse', 'main')])
    expect(writes().filter(({ path }) => path.includes('/git/refs/'))).toEqual([])

    github.allowGraphql = true
    await offer(PASSING)
    expect([states(), captureBranches()]).toEqual([['closed', 'closed'], []])
  })

  it('of version 1.0 is taken over', async (context) => {
    const hosted = await host(context, oneTest())
    asVersionOne(hosted)
    await hosted.offer(printing('two'))
    expect([hosted.states(), parentsOf(hosted)]).toEqual([['open'], git(hosted.origin, 'rev-parse', 'main')])
  })

  it.for([
    ['github-actions[bot]', ['closed', 'open']],
    ['a-person', ['closed']]
  ] as const)('of version 1.0, closed by %s, leaves %j', async ([closedBy, states], context) => {
    const hosted = await host(context, oneTest())
    Object.assign(asVersionOne(hosted), { state: 'closed', closedBy })
    await hosted.offer(printing('two'))
    expect([hosted.states(), hosted.captureBranches().length]).toEqual([states, states.length - 1])
  })

  it('stays closed for the same changes, on a later head too', async (context) => {
    const { github, origin, buttons, offer, pushTo, states, captureBranches } = await host(context, oneTest())
    await offer(printing('one'))
    buttons.close(github.pulls[0])
    expect(noticesOf(await offer(printing('one')))).toEqual([expect.stringContaining('#1 had the same changes')])
    pushTo('main')
    await offer(printing('one'), {}, cloneOf(origin))
    expect([states(), captureBranches()]).toEqual([['closed'], []])
    await offer(printing('two'), {}, cloneOf(origin))
    expect(states()).toEqual(['closed', 'open'])
  })

  it.for(['merge', 'rebase'] as const)('is still ours after "Update branch" by %s', async (method, context) => {
    const workspace = oneTest()
    const hosted = await host(context, workspace)
    await hosted.offer(printing('one'))
    const head = commit(workspace, { 'README.md': 'more' })
    git(workspace, 'push', '--quiet', hosted.origin, 'main')
    expect(hosted.buttons.update(hosted.github.pulls[0], method)).toBe(true)
    await hosted.offer(printing('two'))
    expect([hosted.states(), parentsOf(hosted), hosted.show(EXPECTATION)]).toEqual([['open'], head, 'two'])
  })

  it("is a person's once they merge unpushed work into it, and is followed by another if they close it", async (context) => {
    const { github, origin, buttons, offer, captureBranches, states } = await host(context, oneTest())
    await offer(printing('one'))
    const [branch = ''] = captureBranches()
    const theirs = cloneOf(origin)
    commit(theirs, { 'mine.txt': 'only here' })
    git(theirs, 'switch', '--quiet', branch)
    git(theirs, 'merge', '--quiet', '--no-edit', 'main')
    git(theirs, 'push', '--quiet', 'origin', branch)
    expect(noticesOf(await offer(printing('two')))).toEqual([expect.stringContaining("someone else's commits")])
    buttons.close(github.pulls[0])
    await offer(printing('two'))
    expect([states(), git(origin, 'show', `${branch}:mine.txt`)]).toEqual([['closed', 'open'], 'only here'])
  })

  it.for(MERGE_METHODS)('is not answered with another after a %s', async (method, context) => {
    const { github, origin, buttons, offer, states, captureBranches } = await host(context, oneTest())
    await offer(printing('Monday'))
    buttons.merge(github.pulls[0], method)
    if (method === 'squash') buttons.deleteBranch(github.pulls[0])
    const run = await offer(printing('Tuesday'), {}, cloneOf(origin))
    expect([states(), captureBranches()]).toEqual([['closed'], []])
    expect(noticesOf(run)).toEqual([expect.stringContaining('a capture was just merged')])
  })

  it('is tidied away by any run once the original is merged, unless it is in use', async (context) => {
    const workspace = withBranches('deleted', 'merged', 'open')
    const { github, origin, buttons, offer, captureBranches } = await host(context, workspace)
    const [deleted, merged] = ['deleted', 'merged', 'open'].map((branch) => buttons.open(branch))
    for (const branch of ['deleted', 'merged', 'open'])
      await offer(printing('x'), on(branch), cloneOf(origin, '--branch', branch))
    buttons.merge(deleted, 'squash')
    buttons.deleteBranch(deleted)
    buttons.merge(merged, 'merge')
    expect(github.pulls[3]).toMatchObject({ state: 'open', base: 'main' })

    await offer({ [`${SUITE}/a`]: {} }, {}, cloneOf(origin, '--branch', 'main'))
    expect(github.pulls.filter(({ state }) => state === 'open').map(({ base }) => base)).toEqual(['main', 'open'])
    expect(captureBranches()).toEqual([expect.stringContaining('/open-')])
    const late = await offer(printing('x'), on('merged'), cloneOf(origin, '--branch', 'merged'))
    expect([noticesOf(late), captureBranches().length]).toEqual([[expect.stringContaining('#2 is no longer open')], 1])
  })

  it.for([
    [
      'refusing to allow a GitHub App to create or update workflow `.github/workflows/ci.yml` without `workflows` permission',
      '`workflows` permission move'
    ],
    ['Resource not accessible by integration', '`workflows` permission move'],
    ['Repository rule violations found', 'ruleset']
  ])('names the real cause of "%s"', async ([message, cause], context) => {
    const { github, offer } = await host(context, oneTest())
    github.intercept = ({ path }) => (path.endsWith('/git/refs') ? { status: 403, message } : undefined)
    const [notice] = noticesOf(await offer(printing('new')))
    expect(notice).toContain(cause)
    expect(notice).not.toMatch(/contents: write|pull-requests: write/)
  })
})
