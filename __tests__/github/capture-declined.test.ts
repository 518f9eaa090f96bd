import * as fs from 'node:fs'
import { beforeAll, describe, expect, it } from 'vitest'
import { type ActionOptions, type ActionRun, noticesOf } from '../support/run-action.js'
import { cloneOf, commit, git } from '../support/scratch.js'
import { EXPECTATION, host, oneTest, PASSING, printing } from './capture-support.js'

let workspace: string
beforeAll(() => void (workspace = oneTest()))

/** One notice, the test's own error and no other, the patch, and the verdict of the tests. */
function expectDeclined(run: ActionRun, reason: string | RegExp) {
  expect(noticesOf(run)).toEqual([expect.stringMatching(reason)])
  expect(run.annotations.map(({ level }) => level).sort()).toEqual(['error', 'notice'])
  expect(fs.readFileSync(run.outputs.patch ?? '', 'utf8')).toContain(EXPECTATION)
  expect(run.summary).toContain('ghul-test capture')
  expect([run.exitCode, run.outputs['pull-request-number']]).toEqual([1, ''])
}

describe.concurrent('no capture pull request', () => {
  it.for<[string, ActionOptions]>([
    ['a tag', { event: { name: 'push', ref: 'refs/tags/v1' } }],
    ['merge_group', { event: { name: 'merge_group' } }],
    ['merge queue', { event: { name: 'push', ref: 'refs/heads/gh-readonly-queue/main/pr-1-abc' } }],
    ['pull_request_target', { event: { name: 'pull_request_target' } }],
    ['a fork', { event: { name: 'pull_request', fork: true } }],
    ['itself a capture', { event: { name: 'pull_request', branch: 'ghul-capture/main-0123abcd' } }],
    ['no token', { inputs: { token: '' } }],
    ['not the commit of this event', { event: { name: 'push', sha: '1'.repeat(40) } }]
  ])('and no request: %s', async ([reason, options], context) => {
    const { github, offer } = await host(context, workspace)
    expectDeclined(await offer(printing('new'), options), reason)
    expect(github.requests).toEqual([])
  })

  it('with a read-only token, which a passing run does not mind', async (context) => {
    const { github, offer } = await host(context, workspace)
    github.permissions = { contents: 'read', checks: 'none', pullRequests: 'none' }
    expectDeclined(await offer(printing('new')), /`contents: write`.*ghul-test capture/)
    const green = await offer(PASSING)
    expect([green.exitCode, green.annotations]).toEqual([0, []])
  })

  it('until the repository allows it, and then from the branch that is there', async (context) => {
    const { github, offer, captureBranches, tip } = await host(context, workspace)
    github.allowPullRequests = false
    const refused = await offer(printing('new'))
    expectDeclined(refused, new RegExp(`/tree/${captureBranches()[0]} .*Allow GitHub Actions to create and approve`))
    github.allowPullRequests = true
    github.permissions.pullRequests = 'read'
    expectDeclined(await offer(printing('new')), '`pull-requests: write`')

    const before = tip()
    github.permissions.pullRequests = 'write'
    await offer(printing('new'))
    expect(github.pulls).toMatchObject([{ state: 'open', headSha: before }])
  })

  it('when the branch is gone', async (context) => {
    const { offer } = await host(context, workspace)
    expectDeclined(await offer(printing('new'), { event: { name: 'push', ref: 'refs/heads/old' } }), 'old is gone')
  })

  it('and no change to the open one, when the head has moved on', async (context) => {
    const { offer, pushTo, writes } = await host(context, workspace)
    await offer(printing('one'))
    const written = writes()
    pushTo('main')
    expectDeclined(await offer(printing('two')), 'main has moved on')
    await offer(PASSING)
    expect(writes()).toEqual(written)
  })

  it("while a person's commit is on its branch, and again once that is merged", async (context) => {
    const { github, origin, offer, pushTo, captureBranches, tip, show } = await host(context, workspace)
    await offer(printing('one'))
    const theirs = pushTo(captureBranches()[0] ?? '')
    expectDeclined(await offer(printing('two')), "someone else's commits")
    expect(noticesOf(await offer(PASSING))).toEqual([expect.stringContaining('stays open')])
    expect(github.pulls).toMatchObject([{ state: 'open', headSha: theirs }])

    git(origin, 'update-ref', 'refs/heads/main', theirs)
    await offer(printing('two'), {}, cloneOf(origin))
    expect([show(EXPECTATION), git(origin, 'rev-parse', `${tip()}^`)]).toEqual(['two', theirs])
  })

  it.for([
    ['merged', ['--no-ff']],
    ['squashed', ['--squash']]
  ] as const)('for the push that %s a capture, though a later event may have one', async ([, how], context) => {
    const { github, origin, offer, tip, captureBranches } = await host(context, workspace)
    await offer(printing('Monday'))
    const merged = cloneOf(origin)
    git(merged, 'merge', '--quiet', '--no-commit', ...how, tip())
    git(merged, 'commit', '--quiet', '--no-edit')
    git(merged, 'push', '--quiet', 'origin', 'main', `:${captureBranches()[0]}`)
    expectDeclined(await offer(printing('Tuesday'), {}, merged), 'a capture was just merged')
    await offer(printing('Tuesday'), { event: { name: 'workflow_dispatch' } }, merged)
    expect(github.pulls.map(({ state }) => state)).toEqual(['closed', 'open'])
  })

  it('when a person has amended its commit', async (context) => {
    const { origin, offer, captureBranches, tip } = await host(context, workspace)
    await offer(printing('one'))
    const theirs = cloneOf(origin, '--branch', captureBranches()[0] ?? '')
    const message = git(theirs, 'log', '-1', '--format=%B')
    git(theirs, 'reset', '--quiet', '--soft', 'HEAD^')
    const amended = commit(theirs, { [EXPECTATION]: 'mine\n' }, message)
    git(theirs, 'push', '--quiet', '--force')
    expectDeclined(await offer(printing('two')), "someone else's commits")
    expect(tip()).toBe(amended)
  })
})
