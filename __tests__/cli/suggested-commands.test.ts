import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import parseCommand from 'string-argv'
import { describe, expect, it } from 'vitest'
import { expectationsIn } from '../capture/support.js'
import { runCli } from '../support/run-cli.js'
import { scratchRepository } from '../support/scratch.js'
import { CHANGED, SCRIPTED_ENV, scriptedRepository, scriptedTests } from '../support/scripted.js'
import { folderWithScript } from '../targets/support.js'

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

const SHELLS = [
  { shell: 'bash', flags: ['-c'] },
  { shell: 'pwsh', flags: ['-NoProfile', '-Command'] }
]
const ODD_NAMES = ['no\u00a0break', 'wide\u3000space', "it's", "it's $1", '‘smart’', '@at', 'a,b', '1e3', 'x[y] `z`']

describe.concurrent.each(SHELLS)('in $shell', ({ shell, flags }) => {
  const isMissing = process.platform === 'win32' || spawnSync(shell, [...flags, 'exit']).status !== 0
  it.skipIf(isMissing)("the summary's command accepts tests of any name, and no others", async () => {
    const suite = "the\u00a0suite's folder"
    const odd = Object.fromEntries(ODD_NAMES.map((name) => [name, CHANGED]))
    const config = "it's $HOME;\u3000‘x’"
    const repository = scratchRepository({
      ...scriptedTests({ ...odd, crashes: 'build exit 9' }, suite),
      [`${suite}/ghul-test.json`]: JSON.stringify({ default: config, configurations: { [config]: {} } })
    })
    const { reportDir } = await runCli(path.join(repository, suite), ['--config', config, '.'], { env: SCRIPTED_ENV })
    const summary = fs.readFileSync(path.join(reportDir, 'summary.md'), 'utf8')
    const [command = ''] = /^cd .*ghul-test capture --accept .*/m.exec(summary) ?? []

    const bin = folderWithScript('ghul-test', `printf '%s\\n' "$(pwd -P)" "$@"`)
    const env = { ...process.env, PATH: bin + path.delimiter + process.env.PATH }
    const pasted = spawnSync(shell, [...flags, command], { cwd: repository, env, encoding: 'utf8' })
    const [folder = '', ...args] = pasted.stdout.trimEnd().split('\n')
    const capture = await runCli(folder, args, { env: SCRIPTED_ENV })

    expect([capture.exitCode, capture.report.tests.length], capture.log).toEqual([0, ODD_NAMES.length])
    expect(Object.values(expectationsIn(repository, suite))).toEqual(ODD_NAMES.map(() => 'new\n'))
  })
})

it('accepts many groups by one id', async () => {
  const tests = Array.from({ length: 21 }, (_, index) => [`t${index}`, { ...CHANGED, source: `print ${index}` }])
  const repository = scriptedRepository(Object.fromEntries(tests))
  const run = await runCli(repository, [], { env: SCRIPTED_ENV })
  const ids = run.stdout.match(/--accept \w+/g) ?? []
  const args = ['capture', '--from', run.reportDir, ...ids.flatMap((each) => each.split(' '))]
  expect([ids.length, (await runCli(repository, args)).exitCode]).toEqual([1, 0])
  expect(Object.values(expectationsIn(repository))).not.toContain('old\n')
})
