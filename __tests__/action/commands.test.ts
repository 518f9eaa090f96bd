import { expect, it } from 'vitest'
import { runAction } from '../support/run-action.js'
import { runCli } from '../support/run-cli.js'
import { snapshot } from '../support/scratch.js'
import { CHANGED, SCRIPTED, SCRIPTED_ENV, scriptedRepository } from '../support/scripted.js'

it.concurrent('writes what --commands writes, builds nothing, and passes no test', async () => {
  const repository = scriptedRepository({ a: CHANGED, b: 'build write built yes' })
  const before = snapshot(repository)
  const inputs = { ...SCRIPTED, commands: '../action.jsonl', 'working-directory': 'integration-tests', tests: '.' }
  const run = await runAction(repository, { inputs })
  expect([run.exitCode, run.outputs]).toMatchObject([0, { total: '2', passed: '0', skipped: '2' }])
  expect(run.summary).toContain('No ghūl tests ran')

  await runCli(`${repository}/integration-tests`, ['--commands', '../command.jsonl', '.'], { env: SCRIPTED_ENV })
  const { 'action.jsonl': ofAction = '', 'command.jsonl': ofCommand, ...rest } = snapshot(repository)
  expect(rest).toEqual(before)
  expect(ofAction).toBe(ofCommand)
  expect(ofAction.match(/"test":"\w"/g)).toEqual(['"test":"a"', '"test":"b"'])
})

it.concurrent.for([
  [{ capture: 'files' }, 'does not go with capture'],
  [{ tests: 'mistyped' }, 'mistyped'],
  [{ commands: 'integration-tests' }, 'cannot be written']
] as const)('fails with %j', async ([inputs, cause]) => {
  const run = await runAction(scriptedRepository({ a: '' }), { inputs: { ...SCRIPTED, commands: 'out', ...inputs } })
  expect([run.exitCode, run.report.problems[0]]).toEqual([1, expect.stringContaining(cause)])
})
