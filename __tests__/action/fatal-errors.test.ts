import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it, type TestContext } from 'vitest'
import { host } from '../github/capture-support.js'
import { downloaded, reportOf, result } from '../report/reports.js'
import { REPOSITORY, type WorkflowEvent } from '../support/events.js'
import { runAction, startAction } from '../support/run-action.js'
import { runCli } from '../support/run-cli.js'
import { commit, git, scratch, snapshot } from '../support/scratch.js'
import { SCRIPTED, SCRIPTED_ENV, scriptedRepository } from '../support/scripted.js'

const FILES = ['junit.xml', 'report.html', 'report.json', 'summary.md']
const staleFolder = () => scratch(Object.fromEntries([...FILES, 'expectations.patch'].map((name) => [name, 'green'])))

function expectReportOf(folder: string, cause: string) {
  const files = snapshot(folder)
  expect(Object.keys(files)).toEqual(FILES)
  for (const name of FILES) expect(files[name], name).toContain(cause)
  expect(JSON.parse(files['report.json'] ?? '')).toMatchObject({ fatal: true, tests: [] })
}

/** A pull request whose comment has turned green. */
async function greenPullRequest(context: TestContext) {
  const workspace = scriptedRepository({ a: { source: 'js console.log(process.env.SAYS)', 'run.expected': 'hi\n' } })
  git(workspace, 'switch', '--quiet', '--create', 'feature')
  const head = commit(workspace, { file: 'changed' })
  const { github, buttons } = await host(context, workspace)
  buttons.open('feature')
  let runs = 0
  const run = (inputs: object, SAYS = 'hi', event: WorkflowEvent = { name: 'pull_request' }) =>
    runAction(workspace, {
      github,
      event,
      inputs: { ...SCRIPTED, comment: true, 'check-name': 'mine', ...inputs },
      env: { SAYS, GITHUB_RUN_ID: `${++runs}` }
    })
  const comments = () => github.comments.map(({ body }) => body)
  await run({}, 'bye')
  await run({})
  expect(comments()).toEqual([expect.stringContaining('## ✅')])
  return { run, comments, head }
}

/** A real file system of this size, where the user may mount one. */
function smallDisk(context: TestContext, size: string): string {
  const folder = scratch()
  if (spawnSync('mount', ['-t', 'tmpfs', '-o', `size=${size}`, 'tmpfs', folder]).status !== 0)
    context.skip('only root on Linux can mount a small disk')
  context.onTestFinished(() => void spawnSync('umount', [folder]))
  return folder
}

describe.concurrent('the action', () => {
  it('reports a bad input in the folder, the outputs and the comment', async (context) => {
    const { run, comments } = await greenPullRequest(context)
    const folder = staleFolder()
    const failed = await run({ processes: 'many', 'report-dir': folder, 'fail-on-failure': false })
    expect(failed.exitCode).toBe(1)
    expect(failed.outputs).toMatchObject({ conclusion: 'failure', passed: '0', html: path.join(folder, 'report.html') })
    expectReportOf(folder, 'the processes input must be')
    expect(comments()).toEqual([expect.stringMatching(/## ❌.*mine.*processes input/s)])
  })

  it('reports a full disk, with no partial file and a red comment', async (context) => {
    const folder = smallDisk(context, '512k')
    const { run, comments } = await greenPullRequest(context)
    // Room is left for report.json and junit.xml, and not for the page.
    fs.writeFileSync(path.join(folder, 'filler'), Buffer.alloc(496 * 1024))
    const failed = await run({ 'report-dir': folder })
    expect([failed.exitCode, failed.outputs.conclusion]).toEqual([1, 'failure'])
    expect(failed.log).not.toMatch(/\n +at /)
    expect(Object.keys(snapshot(folder))).toEqual(['filler', 'junit.xml', 'report.json'])
    expect(JSON.parse(snapshot(folder)['report.json'] ?? '')).toEqual(failed.report)
    expectReportOf(failed.reportDir, 'The disk is full')
    expect(comments()).toEqual([expect.stringMatching(/## ❌.*The disk is full/s)])
  })

  it("tells the pull request of another run's failed set-up", async (context) => {
    const { run, comments, head } = await greenPullRequest(context)
    const reports = downloaded({ a: reportOf([], { fatal: true, problems: ['No SDK.'] }) })
    const event = { name: 'workflow_run', id: 99, sha: 'a'.repeat(40), headSha: head, repository: REPOSITORY } as const
    const failed = await run({ 'merge-reports': reports }, 'hi', event)
    expect([failed.exitCode, failed.report.warnings]).toEqual([1, []])
    expect(comments()).toEqual([expect.stringMatching(/❌.*No SDK/s)])
  })

  it('leaves a red report when it is killed', async () => {
    const folder = staleFolder()
    const running = startAction(scriptedRepository({ a: '' }), { inputs: { ...SCRIPTED, 'report-dir': folder } })
    await running.waitFor('Find the tests')
    running.child.kill('SIGKILL')
    await running.finished
    expectReportOf(folder, 'has not finished')
  })

  it('keeps a report that it was to merge, and reports elsewhere', async () => {
    const workspace = downloaded({ a: reportOf([result('t/a')]) })
    const before = snapshot(workspace)
    const failed = await runAction(workspace, { inputs: { 'merge-reports': 'a', 'report-dir': 'a' } })
    expect(snapshot(workspace)).toEqual(before)
    expectReportOf(failed.reportDir, 'among the reports to merge')
  })
})

describe.concurrent('the command', () => {
  it.for([
    ['--processes many', '--processes must be'],
    ['--no-such-flag', 'unknown option'],
    ['capture --compiler missing/ghul.dll', 'does not exist'],
    ['capture --from nowhere', 'nowhere does not exist'],
    ['merge nowhere', 'No valid report.json']
  ])('reports the error of %s', async ([line = '', cause = '']) => {
    const folder = staleFolder()
    const args = [...line.split(' '), '--report-dir', folder]
    expect((await runCli(scriptedRepository({ a: '' }), args, { env: SCRIPTED_ENV })).exitCode).toBe(2)
    expectReportOf(folder, cause)
  })

  it.for(['capture --from a --tag x', 'merge a --no-such-flag', '--list --processes many'])(
    'writes over no report after the error of %s',
    async (line) => {
      const workspace = downloaded({ a: reportOf([result('t/a')]) })
      const before = snapshot(workspace)
      expect((await runCli(workspace, [...line.split(' '), '--report-dir', 'a'])).exitCode).toBe(2)
      expect(snapshot(workspace)).toEqual(before)
    }
  )

  it('keeps no part of a snapshot that does not fit on the disk', async (context) => {
    const folder = smallDisk(context, '640k')
    const repository = scriptedRepository({
      a: { source: "js console.log('line\\n'.repeat(150000))", 'run.expected': '' }
    })
    const failed = await runCli(repository, ['--report-dir', folder], { env: SCRIPTED_ENV })
    expect([failed.exitCode, failed.report.warnings]).toEqual([
      1,
      [expect.stringMatching(/cannot be captured.*no space/)]
    ])
    expect(Object.keys(snapshot(folder)).filter((file) => /partial|patch/.test(file))).toEqual([])
  })

  it('reports a disk with no room for the page', async (context) => {
    const folder = smallDisk(context, '16k')
    const failed = await runCli(scriptedRepository({ a: '' }), ['--report-dir', folder], { env: SCRIPTED_ENV })
    expect([failed.exitCode, failed.report.problems]).toEqual([2, [expect.stringContaining('The disk is full')]])
    expect(failed.stderr).toMatch(/^ghul-test: The disk is full.*\n$/)
    expect(Object.keys(snapshot(folder))).toEqual(['junit.xml', 'report.json'])
  })
})
