import { pathToFileURL } from 'node:url'
import { expect, it } from 'vitest'
import { newWarning, result } from '../report/reports.js'
import { noticesOf, runAction, type ActionRun } from '../support/run-action.js'
import { commit, git, scratch } from '../support/scratch.js'
import { SCRIPTED, scriptedRepository } from '../support/scripted.js'
import { errors, hosted } from './hosting.js'

const SOURCE = 'integration-tests/deep/a/test.ghul'
const BODY = '// one\n// two\n// three\n'

/** The pull request adds an error as line 4. Its base has since added five lines above, which makes that line 9. */
function mergedPullRequest() {
  const origin = scriptedRepository({ 'deep/a': BODY }, { 'unrelated/file': '' })
  git(origin, 'checkout', '--quiet', '-b', 'feature')
  const head = commit(origin, { [SOURCE]: `${BODY}error no\n` })
  git(origin, 'checkout', '--quiet', 'main')
  commit(origin, { [SOURCE]: '// base\n'.repeat(5) + BODY, 'only-in-base/test.ghul': BODY })
  git(origin, 'merge', '--quiet', '--no-edit', 'feature')
  return { origin, head, merge: git(origin, 'rev-parse', 'HEAD') }
}

const { origin, head, merge } = mergedPullRequest()
const event = { name: 'pull_request', headSha: head } as const
const lines = (run: ActionRun) => errors(run).map(({ properties }) => Number(properties.line))
const warnedAt = (line: number) => result('integration-tests/deep/a', newWarning('unused', line))

function checkout(depth: number, branch = 'main') {
  const workspace = scratch()
  git(workspace, 'clone', '--quiet', `--depth=${depth}`, `--branch=${branch}`, pathToFileURL(origin).href, '.')
  return workspace
}

function hostedOrigin() {
  const copy = scratch()
  git(copy, 'clone', '--quiet', '--origin=source', origin, '.')
  return hosted(copy)
}

it.concurrent.each([false, true])(
  "marks the head's line from a shallow merge checkout (truncated trees: %s)",
  async (cut) => {
    const { github } = await hostedOrigin()
    github.truncateTrees = cut
    github.permissions = { contents: 'read', checks: 'none', pullRequests: 'none' }
    const run = await runAction(checkout(1), { github, inputs: SCRIPTED, event: { ...event, fork: true } })
    expect(run.annotations).toMatchObject([{ file: SOURCE, line: 4, endLine: 4, col: 1, endColumn: 8 }])
    const unrelated = git(origin, 'rev-parse', 'HEAD:unrelated')
    expect(github.requests.filter(({ path }) => path.endsWith(unrelated))).toEqual([])
  }
)

it.concurrent.each([
  ['two commits deep', () => checkout(2)],
  ['of the head', () => checkout(1, 'feature')]
])('needs no token with a checkout %s', async (_, workspace) => {
  const run = await runAction(workspace(), { inputs: SCRIPTED, event: { ...event, sha: merge } })
  expect(run.annotations).toMatchObject([{ file: SOURCE, line: 4 }])
})

it.concurrent('says whose lines they are when the head cannot be had', async () => {
  const run = await runAction(checkout(1), { inputs: SCRIPTED, event })
  expect(lines(run)).toEqual([9])
  expect(noticesOf(run)).toEqual([expect.stringMatching(/lines of the merge commit.*no token.*fetch-depth: 2/)])
})

it.concurrent('blames no permission for another fault', async () => {
  const { github, report } = await hostedOrigin()
  github.intercept = () => ({ status: 429, headers: { 'retry-after': '3600' } })
  const run = await report([warnedAt(9)], { event: { ...event, headSha: 'f'.repeat(40) } })
  expect(lines(run)).toEqual([9])
  expect(noticesOf(run)).toEqual([expect.stringMatching(/lines of the merge commit.*429: Too Many Requests\.$/)])
})

it.concurrent('says when a line or a file is only in the merge commit', async () => {
  const { report } = await hostedOrigin()
  const run = await report([warnedAt(3), result('only-in-base', newWarning('unused', 2))], { event })
  expect(run.annotations).toMatchObject([
    { file: SOURCE, line: 1, message: expect.stringContaining('line 3 in the merge commit') },
    { file: 'only-in-base/test.ghul', message: expect.stringContaining('line 2 in the merge commit') }
  ])
})

it.concurrent.each(['pull_request', 'workflow_run'])(
  'puts the check on the head, with no checkout, for a %s',
  async (name) => {
    const { github, report } = await hostedOrigin()
    const warnings = Array.from({ length: 11 }, (_, index) => newWarning(`unused ${index}`, 9))
    const payload = scratch({ 'event.json': JSON.stringify({ workflow_run: { head_sha: head } }) })
    const env = name === 'workflow_run' ? { GITHUB_EVENT_NAME: name, GITHUB_EVENT_PATH: `${payload}/event.json` } : {}
    const tests = [result('integration-tests/deep/a', ...warnings)]
    await report(tests, { event, env: { ...env, GITHUB_WORKSPACE: scratch() } }, { commit: merge })
    expect(github.checkRuns).toMatchObject([{ head_sha: head, annotations: Array(11).fill({ start_line: 4 }) }])
  }
)

it.concurrent("leaves a merge queue's lines alone, since its checks are on the commit that was tested", async () => {
  const { report } = await hostedOrigin()
  expect(lines(await report([warnedAt(9)], { event: { name: 'merge_group' } }))).toEqual([9])
})
