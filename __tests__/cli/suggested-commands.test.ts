import parseCommand from 'string-argv'
import { expect, it } from 'vitest'
import { runCli } from '../support/run-cli.js'
import { SCRIPTED_ENV, scriptedRepository } from '../support/scripted.js'

it('suggests commands that take only the failed tests, however many they are', async () => {
  const failing = Array.from({ length: 4 }, (_, index) => `a-test-with-a-rather-long-name-number-${index}`)
  const repository = scriptedRepository({
    passing: '',
    ...Object.fromEntries(failing.map((name) => [name, 'print x']))
  })
  const run = await runCli(repository, [], { env: SCRIPTED_ENV })
  const [, command = ''] = /To accept the changes of 4 tests: ghul-test (.*)/.exec(run.stdout) ?? []

  const capture = await runCli(repository, parseCommand(command), { env: SCRIPTED_ENV })

  expect(command).toContain('--failed')
  expect([capture.exitCode, capture.report.tests.length]).toEqual([0, 4])
})
