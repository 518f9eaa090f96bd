import { beforeAll, expect, it } from 'vitest'
import type { WorkflowEvent } from '../support/events.js'
import { runAction } from '../support/run-action.js'
import { cloneOf, commit, git } from '../support/scratch.js'
import { SCRIPTED, scriptedRepository } from '../support/scripted.js'
import { host } from './capture-support.js'

let source: string
let base: string
let head: string

beforeAll(() => {
  source = scriptedRepository({ a: '' })
  base = git(source, 'rev-parse', 'HEAD')
  git(source, 'switch', '--quiet', '--create', 'feature')
  head = commit(source, { file: 'changed' })
  git(source, 'switch', '--quiet', '--create', 'merged', 'main')
  git(source, 'merge', '--quiet', '--no-ff', '--no-edit', 'feature')
})

const shallow = (branch: string) => cloneOf(source, '--no-local', '--depth=1', '--branch', branch)

it.concurrent.for<[WorkflowEvent['name'], string, string | undefined]>([
  ['pull_request_target', 'main', 'a plain checkout gets the default branch'],
  ['issue_comment', 'main', 'a plain checkout gets the default branch'],
  ['workflow_run', 'main', 'a plain checkout gets the default branch'],
  ['pull_request', 'main', 'Check the `ref`'],
  ['pull_request_target', 'merged', undefined],
  ['issue_comment', 'feature', undefined]
])('on %s with a checkout of %s, warns: %s', async ([name, branch, remedy], context) => {
  const { github, buttons } = await host(context, source)
  buttons.open('feature')
  const sha = name === 'pull_request' ? git(source, 'rev-parse', 'merged') : base
  const event = { name, sha, headSha: head, number: 1 } as WorkflowEvent
  const run = await runAction(shallow(branch), { github, event, inputs: SCRIPTED })
  const warning = { level: 'warning', message: expect.stringMatching(`^The pull request was not tested.*${remedy}`) }
  expect([run.exitCode, run.annotations]).toMatchObject([0, remedy ? [warning] : []])
  expect(run.summary.includes('was not tested')).toBe(remedy !== undefined)
  expect(github.checkRuns).toEqual([])
})
