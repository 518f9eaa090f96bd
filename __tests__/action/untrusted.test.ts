import MarkdownIt from 'markdown-it'
import { beforeAll, describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { including } from '../run/one-run.js'
import { type ActionRun, runAction, statuses, TOKEN } from '../support/run-action.js'
import { runCli } from '../support/run-cli.js'
import { parseCommands } from '../support/runner-log.js'
import { snapshot } from '../support/scratch.js'
import { SCRIPTED, SCRIPTED_ENV, scriptedRepository } from '../support/scripted.js'

/** What setup-dotnet's matcher looks for. */
const MATCHER = /^\S.*\(\d+(,\d+){0,3}\):\s+(error|warning)\s+[a-zA-Z]+\d+:.*\s\[.*\]$/m
const TEXT = [
  '::error::forged',
  '  ::add-mask::forged',
  'quiet\r::stop-commands::forged',
  'see ##[error]forged',
  'a.cs(1,2): error CS1: forged [a.csproj]',
  '```',
  '</details><h1>forged</h1>',
  '\x1b[2J'
].join('\n')
const says = (stream: string) => `js console.${stream}(${JSON.stringify(TEXT)})`

const ODD_NAMES = ['a b, é', '-dash', '[x]', '100%0A', '##[error]forged', '`tick`']
const NOT_ON_WINDOWS = ['List<T>', 'a|b', '::error::forged', 'two\n::error::forged', '"quoted" $(x)', 'back\\slash']
const NAMES = [...ODD_NAMES, ...(isWindows ? [] : NOT_ON_WINDOWS)]

const TESTS = {
  ...Object.fromEntries(NAMES.map((name) => [`names/${name}`, { source: 'print b', 'run.expected': 'a\n' }])),
  stdout: says('log'),
  stderr: `${says('error')}\nexit 1`,
  compiler: `build ${says('error')}\nbuild exit 3`,
  diagnostic: 'warn see ##[error]forged',
  expectation: { source: '', 'run.expected': TEXT },
  disabled: { source: '', disabled: TEXT },
  'unread ##[error]forged': { source: '', 'Run.Expected': '' },
  environment: `js fs.writeFileSync('seen.json', JSON.stringify(process.env))`,
  'compiler-environment': `build js fs.writeFileSync('seen.json', JSON.stringify(process.env))`
}

function expectInert(log: string) {
  expect(log).toContain('forged')
  expect(log).not.toContain('\x1b')
  expect(log.replace(/^::.*/gm, '')).not.toMatch(MATCHER)
}

describe('in the action', () => {
  let repository: string
  let run: ActionRun
  beforeAll(async () => {
    repository = scriptedRepository(TESTS)
    // A shard makes no check run, so the token is never used.
    run = await runAction(repository, {
      inputs: { ...SCRIPTED, token: TOKEN, shard: '1/1', cache: false },
      env: { ACTIONS_RUNTIME_TOKEN: 'service-secret', ALIAS: `Bearer ${TOKEN}`, MINE: 'kept' }
    })
  })

  it('tests with odd names run, and keep their names', () => {
    const named = run.report.tests.filter((test) => test.suite.endsWith('/names'))
    expect(named.map((test) => test.path).sort()).toEqual(NAMES.map((name) => `integration-tests/names/${name}`).sort())
    expect(named.map((test) => test.failures)).toMatchObject(NAMES.map(() => [{ diff: including('-a', '+b') }]))
  })

  it('no output or name issues a command or trips a matcher', () => {
    const others = run.commands.filter(
      ({ name }) => !['group', 'endgroup', 'debug', 'warning', 'notice'].includes(name)
    )
    expect(others).toHaveLength(10)
    for (const command of others)
      expect(command).toMatchObject({ name: 'error', properties: { title: expect.stringMatching(/^integration/) } })
    expect(run.commands.filter(({ message }) => message === 'forged')).toEqual([])
    expectInert(run.log)
  })

  it('nor breaks out of the summary', () => {
    const html = new MarkdownIt({ html: true }).render(run.summary)
    expect(html).toContain('&lt;h1&gt;forged')
    expect(html).not.toMatch(/<h1|<T>/)
    expect(html.split('<details>').length).toBe(html.split('</details>').length)
  })

  it.each(['environment', 'compiler-environment'])('the %s holds no input, token or command file', (name) => {
    expect(statuses(run)[`integration-tests/${name}`]).toBe('passed')
    const seen = snapshot(repository)[`integration-tests/${name}/seen.json`] ?? ''
    expect(JSON.parse(seen)).toMatchObject({ MINE: 'kept', CI: 'true' })
    for (const secret of [TOKEN, 'service-secret', 'INPUT_', ...Object.keys(run.commandFiles)]) {
      expect(seen.includes(secret), secret).toBe(false)
    }
  })
})

it('the command issues none either, as a step of a workflow', async () => {
  const { log } = await runCli(scriptedRepository(TESTS), [], { env: { ...SCRIPTED_ENV, GITHUB_ACTIONS: 'true' } })
  expect(parseCommands(log)).toEqual([])
  expectInert(log)
})
