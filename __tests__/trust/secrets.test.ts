import * as fs from 'node:fs'
import { describe, expect, it } from 'vitest'
import { expectationsIn, refusalsIn } from '../capture/support.js'
import { host } from '../github/capture-support.js'
import { saying } from '../run/one-run.js'
import { TOKEN, type ActionRun } from '../support/run-action.js'
import { runCli } from '../support/run-cli.js'
import { cloneOf, git, snapshot } from '../support/scratch.js'
import { CHANGED, png, SCRIPTED, SCRIPTED_ENV, scriptedRepository } from '../support/scripted.js'
import { act, inSuite, resultOf } from './support.js'

const PASSWORD = 'Qz7xW::Kv9jY<&"Zq4wX'
const REDACTED = 'Jx5qV8zKw2Yq'
const ENV = { DEPLOY_PASSWORD: PASSWORD }
const SECRET = 'process.env.DEPLOY_PASSWORD'
const printing = (expression: string) => ({ source: `js console.log(${expression})`, 'run.expected': 'old\n' })

const written = (run: ActionRun) => JSON.stringify([run.log, run.commandFiles, snapshot(run.reportDir)])
const leaksIn = (text: string) => text.match(/.{0,40}(Qz7xW|Kv9jY|Zq4wX|Jx5qV|Kw2Yq)/g) ?? []

describe.concurrent('a secret', () => {
  it('leaves by no door, and is refused for capture by name', async (context) => {
    const tests = {
      plain: printing(SECRET),
      clipped: printing(`'x'.repeat(390) + ${SECRET}`),
      json: printing(`JSON.stringify({ value: ${SECRET} })`),
      url: printing(`encodeURIComponent(${SECRET})`),
      base64: printing(`btoa('user:' + ${SECRET})`),
      crash: `js console.error('x'.repeat(1490) + ${SECRET} + 'x'.repeat(3000))\ncrash`,
      diagnostic: `build js console.error('test.ghul: 1,1..1,2: warn: ' + ${SECRET})`,
      source: `warn near\n// ${REDACTED}`,
      redacted: { source: 'cat ../../value', 'run.expected': 'old\n' },
      token: printing(`'${TOKEN}'`),
      saved: { source: 'print new', 'run.expected': `${REDACTED}\n` },
      json5: { source: '', 'test.json': `{ "weight": "${REDACTED}" }` },
      innocent: CHANGED
    }
    const workspace = scriptedRepository(tests, { value: REDACTED })
    const { github, run: runHosted, changes } = await host(context, workspace)

    const run = await runHosted({ env: ENV, inputs: { ...SCRIPTED, redact: `other\n${REDACTED}\n` } })

    const bodies = JSON.stringify(github.requests.map(({ body }) => body))
    expect([github.checkRuns.length, bodies], run.log).toEqual([1, saying('***')])
    for (const text of [bodies, written(run), JSON.stringify(snapshot(inSuite(workspace, 'plain')))]) {
      expect(leaksIn(text)).toEqual([])
      expect(text).not.toContain(TOKEN)
      expect(text).not.toContain(btoa(`user:${PASSWORD}`).slice(8, 20))
    }
    expect(changes()).toEqual([
      'M\tintegration-tests/innocent/run.expected',
      'A\tintegration-tests/source/warn.expected'
    ])
    expect(['plain', 'redacted', 'token', 'saved'].map((name) => resultOf(run, name)?.proposal?.obstacle)).toEqual([
      saying('run.expected would hold the value of DEPLOY_PASSWORD'),
      saying('run.expected would hold a value of redact'),
      saying('run.expected would hold the token'),
      saying('run.expected holds a value of redact')
    ])
  })

  it('is hidden in the names of tests and images, in a shard and in its merge', async (context) => {
    const image = `${REDACTED}.png`
    const workspace = scriptedRepository({
      [`passes-${REDACTED}`]: '',
      [`fails-${REDACTED}`]: { ...CHANGED, 'typo.expected': '' },
      image: { source: `png ${image} ff0000`, [`${image}.expected`]: png('00ff00') },
      beside: {
        source: `print new\npng ${image} ff0000`,
        'run.expected': 'old\n',
        [`${image}.expected`]: png('ff0000')
      },
      innocent: CHANGED
    })
    git(workspace, 'branch', 'feature')
    const { github, run: runHosted, buttons } = await host(context, workspace)
    buttons.open('feature')
    const [knowing, unknowing] = await Promise.all([
      act(workspace, { inputs: { redact: REDACTED, shard: '1/1' } }),
      act(cloneOf(workspace), { inputs: { shard: '1/1' } })
    ])
    const merges = await Promise.all(
      [knowing, unknowing].map(({ reportDir }) =>
        runHosted({
          event: { name: 'pull_request' },
          inputs: { 'merge-reports': reportDir, redact: REDACTED, capture: 'none', comment: true }
        })
      )
    )

    const bodies = JSON.stringify(github.requests.map(({ body }) => body))
    expect([bodies, leaksIn(bodies)]).toEqual([saying('fails-'), []])
    for (const run of [knowing, ...merges]) {
      expect(leaksIn(written(run))).toEqual([])
      expect([run.outputs.passed, run.outputs.failed, run.report.problems]).toEqual(['1', '4', []])
      expect(resultOf(run, 'fails-***')?.proposal?.obstacle).toContain('holds a value of redact')
      expect(fs.readFileSync(run.outputs.patch, 'utf8').match(/^\+\+\+ .*/gm)).toEqual([saying('/innocent/')])
    }
  })

  it("is hidden as .NET's encoders write it, and with other line ends", async () => {
    const value = "Qz7xW+(ū'~) <?>Kv9jY"
    const bytes = Buffer.from(value)
    const spellings = [
      String.raw`Qz7xW\u002B(\u016B\u0027~) \u003C?\u003EKv9jY`,
      'Qz7xW%2B%28%C5%AB%27~%29%20%3C%3F%3EKv9jY',
      'Qz7xW%2B(%C5%AB%27%7E)+%3C%3F%3EKv9jY',
      'Qz7xW+(ū&#39;~) &lt;?&gt;Kv9jY',
      "Qz7xW+(ū'~) &lt;?&gt;Kv9jY",
      bytes.toString('base64url'),
      bytes.toString('hex'),
      bytes.toString('hex').toUpperCase(),
      'Zq4wX\r\nJx5qV'
    ]
    const workspace = scriptedRepository({
      a: { source: 'cat data', data: `${spellings.join('\n')}\n`, 'run.expected': '' }
    })
    const run = await act(workspace, { env: { DB_SECRETKEY: value, SIGNING_KEY: 'Zq4wX\nJx5qV' } })
    const [failure] = resultOf(run, 'a')?.failures ?? []
    expect(failure).toMatchObject({ diff: [saying('@@'), ...Array(spellings.length + 1).fill('+***')] })
  })

  it('is compared as it is, and not as its mask', async () => {
    const workspace = scriptedRepository({
      same: { ...printing(SECRET), 'run.expected': `${PASSWORD}\n` },
      mask: { ...printing(SECRET), 'run.expected': '***\n' }
    })
    const run = await act(workspace, { env: ENV })
    expect([resultOf(run, 'same'), resultOf(run, 'mask')]).toMatchObject([
      { status: 'passed' },
      { status: 'failed', failures: [{ notes: [saying('The only difference is in a secret')] }] }
    ])
  })

  it('is hidden where the limit of output or of time cuts it', async () => {
    // Writes of this size reach the runner whole, so each ends in the middle of the secret.
    const flood = `js const s = ${SECRET}; for (;;) await new Promise((done) => process.stdout.write(s.slice(10) + 'x'.repeat(16384 - s.length) + s.slice(0, 10), done))`
    const stuck = `js process.stdout.write('key ' + ${SECRET}.slice(0, 12))\nhang`
    const workspace = scriptedRepository({
      flood: `js process.stdout.write('x'.repeat(16374) + ${SECRET}.slice(0, 10))\n${flood}`
    })
    const [flooded, timedOut] = await Promise.all([
      act(workspace, { env: ENV }),
      act(scriptedRepository({ stuck }), { env: ENV, inputs: { timeout: 5 } })
    ])
    expect(resultOf(flooded, 'flood')?.failures).toMatchObject([{ kind: 'output-limit' }])
    expect(resultOf(timedOut, 'stuck')?.failures).toMatchObject([{ kind: 'timeout', output: 'key ***' }])
    expect(leaksIn(written(flooded) + written(timedOut))).toEqual([])
  })

  it('is hidden in the message about a bad input', async () => {
    const run = await act(scriptedRepository({ a: '' }), { inputs: { redact: REDACTED, shard: REDACTED } })
    expect([run.exitCode, run.log + run.summary]).toEqual([1, saying('***')])
    expect(leaksIn(run.log + run.summary)).toEqual([])
  })

  it("is known by its variable's name, and the command captures none even by force", async () => {
    const secret = { NUGET_API_KEY: 'value-one', npmToken: 'value-two', SIGNING_KEY: 'first-line\nsecond-line' }
    const harmless = { SHORT_TOKEN: 'seven77', TOKEN_FILE: 'value-three', TOKENIZER: 'value-four' }
    const names = Object.keys({ ...secret, ...harmless })
    const workspace = scriptedRepository(
      Object.fromEntries(names.map((name) => [name, printing(`process.env.${name}.split('\\n').at(-1)`)]))
    )
    const run = await runCli(workspace, ['capture', '--force'], { env: { ...SCRIPTED_ENV, ...secret, ...harmless } })
    expect(refusalsIn(run.stdout)).toEqual(
      Object.fromEntries(Object.keys(secret).map((name) => [name, saying(`the value of ${name}`)]))
    )
    expect(run.log + JSON.stringify(expectationsIn(workspace))).not.toMatch(/value-one|value-two|second-line/)
    for (const [name, value] of Object.entries(harmless))
      expect(fs.readFileSync(inSuite(workspace, name, 'run.expected'), 'utf8')).toBe(`${value}\n`)
  })
})
