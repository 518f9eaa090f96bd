import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { ghulTest, SUITE } from '../capture/support.js'
import { noticesOf } from '../support/run-action.js'
import { cloneOf, commit, git, scratch, writeFiles } from '../support/scratch.js'
import { CHANGED, png, SCRIPTED, scriptedRepository, scriptedTests } from '../support/scripted.js'
import { EXPECTATION, host, oneTest, PASSING, printing } from './capture-support.js'

describe.concurrent('the capture pull request', () => {
  it('holds what may be accepted, explains itself, and passes once it is merged', async (context) => {
    const workspace = scriptedRepository({
      a: CHANGED,
      'b ū': {
        source: 'png a.png 00ff00',
        'a.png.expected': png('ff0000'),
        'run.err.expected': 'e\n',
        'run.expected': 'x\n'
      },
      clock: { ...CHANGED, source: 'js console.log(process.hrtime.bigint())' }
    })
    const headers = scratch({ config: '[http]\nextraheader = AUTHORIZATION: basic ZHVtbXk=\n' })
    git(workspace, 'config', 'include.path', path.join(headers, 'config'))
    const checkout = () => ['config', 'HEAD'].map((name) => fs.readFileSync(path.join(workspace, '.git', name), 'utf8'))
    const before = checkout()
    const { github, origin, run, changes, captureBranches, tip } = await host(context, workspace)

    const first = await run({ inputs: SCRIPTED })

    expect([first.exitCode, first.outputs.conclusion, noticesOf(first)]).toEqual([1, 'failure', []])
    expect(github.pulls).toMatchObject([{ state: 'open', base: 'main', head: captureBranches()[0] }])
    expect(changes().map((line) => line[0])).toEqual(['M', 'M', 'M', 'D'])
    expect(github.pulls[0]?.body).toMatch(/\+ ?new.*Left out.*clock.*unstable.*may wait for approval/s)
    expect(first.outputs).toMatchObject({
      'pull-request-number': '1',
      'pull-request-url': expect.stringMatching(/pull\/1$/)
    })
    expect(first.summary).toContain(`(${first.outputs['pull-request-url']})`)
    expect([checkout(), git(workspace, 'diff', 'HEAD'), git(workspace, 'branch')]).toEqual([before, '', '* main'])

    git(origin, 'update-ref', 'refs/heads/main', tip())
    const merged = await run({ inputs: SCRIPTED }, cloneOf(origin))
    expect([merged.outputs.passed, merged.outputs.patch]).toEqual(['2', ''])
    expect(github.pulls).toMatchObject([{ state: 'closed' }])
  })

  it('is kept current, closes when nothing is left, and is followed by another', async (context) => {
    const workspace = oneTest()
    const { github, origin, offer, tip, show, changes, writes, captureBranches } = await host(context, workspace)
    await offer(printing('one'))
    const [first, written] = [tip(), writes().length]

    expect((await offer(printing('one'))).outputs['pull-request-number']).toBe('1')
    expect([tip(), writes().slice(written)]).toEqual([first, []])

    const head = commit(workspace, { 'README.md': 'more' })
    git(workspace, 'push', '--quiet', origin, 'main')
    await offer(printing('two'))
    expect([show(EXPECTATION), changes()]).toEqual(['two', [`M\t${EXPECTATION}`]])
    expect(git(origin, 'log', '-1', '--format=%P', tip())).toBe(head)
    expect(github.pulls).toMatchObject([{ state: 'open', body: expect.stringContaining('two') }])

    const green = await offer(PASSING)
    expect([green.exitCode, noticesOf(green)]).toEqual([0, [expect.stringContaining('#1 is closed')]])
    expect(captureBranches()).toEqual([])
    await offer(printing('three'))
    expect([show(EXPECTATION), github.pulls.map(({ state }) => state)]).toEqual(['three', ['closed', 'open']])
  })

  it('is one for each branch and check name, after a push, a schedule or a dispatch', async (context) => {
    const workspace = oneTest()
    for (const branch of ['fix/ū', 'fix-ū']) git(workspace, 'branch', branch)
    const { github, offer } = await host(context, workspace)
    await offer(printing('x'), { event: { name: 'push', ref: 'refs/heads/fix/ū' } })
    const ref = 'refs/heads/fix-ū'
    await offer(printing('x'), { event: { name: 'schedule', ref } })
    await offer(printing('x'), { event: { name: 'repository_dispatch', ref }, inputs: { 'check-name': 'other' } })
    expect(github.pulls.map(({ base }) => base)).toEqual(['fix/ū', 'fix-ū', 'fix-ū'])
  })

  // Windows grants links only to some users.
  it.skipIf(isWindows)('sits on the head, and leaves out what only the merge commit has', async (context) => {
    const source = scriptedRepository(
      { a: CHANGED, both: CHANGED, linked: { 'run.expected': 'old\n' } },
      { 'shared.ghul': 'print old' }
    )
    fs.symlinkSync('../../shared.ghul', path.join(source, SUITE, 'linked/test.ghul'))
    commit(source)
    git(source, 'switch', '--quiet', '--create', 'feature')
    const head = commit(source, scriptedTests({ added: 'error no' }))
    git(source, 'switch', '--quiet', 'main')
    commit(source, {
      [`${SUITE}/both/run.expected`]: 'base\n',
      'shared.ghul': 'print new',
      ...scriptedTests({ later: CHANGED })
    })
    git(source, 'switch', '--quiet', '--create', 'merge')
    git(source, 'merge', '--quiet', '--no-edit', 'feature')
    const base = git(source, 'rev-parse', 'main')
    const { github, origin, run, tip, changes } = await host(context, source)
    github.truncateTrees = true
    // As actions/checkout leaves it: the merge commit without its parents.
    const workspace = cloneOf(source, '--no-local', '--depth=1')
    const side = (ref: string, sha: string) => ({ ref, sha, repo: { full_name: 'ghul/sample' } })
    const event = scratch({
      json: JSON.stringify({ pull_request: { number: 7, head: side('feature', head), base: side('main', base) } })
    })

    await run(
      { inputs: SCRIPTED, event: { name: 'pull_request' }, env: { GITHUB_EVENT_PATH: path.join(event, 'json') } },
      workspace
    )

    expect(git(origin, 'log', '-1', '--format=%P', tip())).toBe(head)
    expect(changes('feature')).toEqual([
      `M\t${EXPECTATION}`,
      `A\t${SUITE}/added/err.expected`,
      `A\t${SUITE}/added/fail.expected`
    ])
    expect(github.pulls).toMatchObject([{ base: 'feature', body: expect.stringContaining('#7') }])
    expect(github.pulls[0]?.body?.match(/\S+(?= differs between the merge commit)/g)).toEqual([
      `${SUITE}/both/run.expected`,
      `${SUITE}/later/ghulflags`,
      'shared.ghul'
    ])
  })

  it('keeps modes and committed line ends, and leaves out a file that a step edited', async (context) => {
    const source = scriptedRepository({ a: CHANGED, crlf: { ...CHANGED, 'run.expected': 'old\r\n' }, edited: CHANGED })
    git(source, 'update-index', '--chmod=+x', EXPECTATION)
    git(source, 'commit', '--quiet', '--message', 'Change a mode')
    const workspace = cloneOf(source, '--config', 'core.autocrlf=true')
    writeFiles(workspace, { [`${SUITE}/edited/run.expected`]: 'edited\n' })
    const { github, origin, offer, tip, show, changes } = await host(context, workspace)
    const wanted = { 'run.expected': 'x\r\ny\r\n' }
    await offer({ [`${SUITE}/a`]: wanted, [`${SUITE}/crlf`]: wanted, [`${SUITE}/edited`]: wanted })
    expect([show(EXPECTATION), show(`${SUITE}/crlf/run.expected`), changes().length]).toEqual(['x\ny', 'x\r\ny', 2])
    expect(git(origin, 'ls-tree', tip(), EXPECTATION)).toMatch(/^100755/)
    expect(github.pulls[0]?.body).toContain('was not as it is on the branch')
  })

  it('takes a handful of requests for 200 files, and fits its body', async (context) => {
    const names = Array.from({ length: 200 }, (_, index) => `test-${index}`)
    const workspace = scriptedRepository(Object.fromEntries(names.map((name) => [name, CHANGED])))
    const { github, offer, changes } = await host(context, workspace)
    const output = (name: string) => `${name} ${'ū'.repeat(60)}\n`.repeat(30)
    await offer(Object.fromEntries(names.map((name) => [`${SUITE}/${name}`, { 'run.expected': output(name) }])))
    expect(changes()).toHaveLength(200)
    expect(github.requests.filter((request) => !request.path.includes('check-runs')).length).toBeLessThanOrEqual(10)
    expect(github.pulls[0]?.body).toMatch(/200 tests.*size limit/s)
  })

  it('comes from the job that merges the shards, which needs no checkout', async (context) => {
    const workspace = scriptedRepository({ a: CHANGED, b: CHANGED })
    const { github, run, changes, writes } = await host(context, workspace)
    const reports = scratch()
    const merge = {
      inputs: { 'merge-reports': reports },
      event: { name: 'push', sha: git(workspace, 'rev-parse', 'HEAD') }
    } as const

    const shard = await run({ inputs: { ...SCRIPTED, shard: '1/2', 'report-dir': path.join(reports, '1') } })
    expect(noticesOf(shard)).toEqual([expect.stringContaining('this is one shard')])
    expect(noticesOf(await run(merge, scratch()))).toEqual([expect.stringContaining('incomplete')])
    expect(writes()).toEqual([])

    await ghulTest(workspace, ['--shard', '2/2', '--report-dir', path.join(reports, '2')])
    expect((await run(merge, scratch())).exitCode).toBe(1)
    expect([github.pulls.length, changes().length]).toEqual([1, 2])
  })
})
