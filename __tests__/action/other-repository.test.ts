import * as path from 'node:path'
import { expect, it } from 'vitest'
import { host } from '../github/capture-support.js'
import { noticesOf, runAction } from '../support/run-action.js'
import { commit, git, initRepository, scratch, snapshot, under, writeFiles } from '../support/scratch.js'
import { CHANGED, SCRIPTED, scriptedRepository, scriptedTests } from '../support/scripted.js'

const THEIRS = 'https://github.localhost/other/suite'
const TESTS = { a: CHANGED, b: { source: 'print x', 'run.expected': 'x\n' } }

/** Checks the suite out into the folder `suite`. */
function checkOut(workspace: string, remote?: string) {
  writeFiles(workspace, under('suite', { ...scriptedTests(TESTS), theirs: '' }))
  const suite = initRepository(path.join(workspace, 'suite'))
  if (remote) git(suite, 'remote', 'add', 'origin', remote)
  return { suite, head: git(suite, 'rev-parse', 'HEAD') }
}

/** Our repository has tests of the same paths. */
function ourPullRequest() {
  const ours = scriptedRepository(TESTS)
  git(ours, 'switch', '--quiet', '--create', 'feature')
  const sha = commit(ours, { 'notes.md': '' })
  return { ours, event: { name: 'pull_request', sha, headSha: sha } as const }
}

it.concurrent.for([
  {
    around: true,
    remote: `${THEIRS.replace('//', '//user:password@')}.git`,
    inputs: { tests: 'suite/integration-tests', capture: 'commit' }
  },
  {
    around: false,
    remote: 'git@github.localhost:other/suite.git',
    inputs: { 'working-directory': 'suite', capture: 'pull-request' }
  }
])('reports the suite as theirs, with our checkout around it: $around', async ({ around, remote, inputs }, context) => {
  const { ours, event } = ourPullRequest()
  const { github, buttons, origin } = await host(context, ours)
  buttons.open('feature')
  const refs = git(origin, 'for-each-ref')
  const workspace = around ? ours : scratch()
  const { suite, head } = checkOut(workspace, remote)
  const given = { ...SCRIPTED, ...inputs, comment: true, 'only-changed': true }
  const run = await runAction(workspace, { github, event, inputs: given })

  expect(run.outputs).toMatchObject({ total: '2', failed: '1', commit: '', 'pull-request-url': '' })
  expect(run.report).toMatchObject({ repository: THEIRS, commit: head, warnings: [] })
  expect(run.summary).toContain('belong to another repository')
  for (const text of [run.summary, github.comments[0]?.body]) {
    expect(text).toContain(`${THEIRS}/tree/${head}/integration-tests/a`)
    expect(text).toMatch(/^ghul-test capture /m)
    expect(text).not.toMatch(/not tested|password|suite\/integration-tests/)
  }
  const errors = run.commands.filter(({ name }) => name === 'error')
  expect(errors).toMatchObject([{ message: expect.stringContaining('integration-tests/a/run.expected:1') }])
  expect(run.commands.filter(({ properties }) => properties.file)).toEqual([])
  expect(noticesOf(run)).toEqual([expect.stringContaining(`Nothing is captured: the tests are those of ${THEIRS}`)])
  expect(git(origin, 'for-each-ref')).toBe(refs)
  git(suite, 'apply', run.outputs.patch ?? '')
})

it.concurrent('merges its shards in a job that has our checkout, and writes none of our files', async () => {
  const { ours, event } = ourPullRequest()
  const [workspace, reports] = [scratch(), scratch()]
  const { suite, head } = checkOut(workspace, THEIRS)
  for (const index of [1, 2]) {
    const inputs = { tests: 'suite/integration-tests', shard: `${index}/2`, 'report-dir': `${reports}/${index}` }
    await runAction(workspace, { event, inputs: { ...SCRIPTED, ...inputs } })
  }
  const before = snapshot(ours)
  const run = await runAction(ours, { event, inputs: { 'merge-reports': reports, capture: 'files' } })
  expect(run.outputs).toMatchObject({ total: '2', failed: '1' })
  expect(run.report).toMatchObject({ problems: [], warnings: [] })
  expect(run.summary).toContain(`${THEIRS}/tree/${head}/`)
  expect(snapshot(ours)).toEqual(before)
  git(suite, 'apply', run.outputs.patch ?? '')
})

it.concurrent('links nowhere for a checkout with no remote, and captures into its files', async () => {
  const { ours, event } = ourPullRequest()
  checkOut(ours)
  const run = await runAction(ours, { event, inputs: { ...SCRIPTED, 'working-directory': 'suite', capture: 'files' } })
  expect(run.summary).not.toMatch(/\/(tree|blob)\//)
  expect(snapshot(ours)).toMatchObject({
    'integration-tests/a/run.expected': 'old\n',
    'suite/integration-tests/a/run.expected': 'new\n'
  })
})

it.concurrent('still warns of a wrong commit of our own repository in a folder', async () => {
  const workspace = scratch()
  checkOut(workspace, 'https://github.localhost/ghul/sample')
  const run = await runAction(workspace, {
    event: ourPullRequest().event,
    inputs: { ...SCRIPTED, 'working-directory': 'suite' }
  })
  expect(run.report.repository).toBeUndefined()
  expect(run.report.warnings).toEqual([expect.stringContaining('was not tested')])
})
