// What GitHub's runner, or a Windows console, does to a run.
import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { saying } from '../run/one-run.js'
import { startAction } from '../support/run-action.js'
import { runCli } from '../support/run-cli.js'
import { scratch } from '../support/scratch.js'
import { SCRIPTED, SCRIPTED_ENV, scriptedRepository } from '../support/scripted.js'
import { act, HELLO, inSuite, warningsOf } from './support.js'

describe.concurrent('under the runner', () => {
  it('no annotation holds a surrogate pair, which a cut could split wherever masking moves it', async () => {
    const workspace = scriptedRepository({
      output: { source: `print ${'x'.repeat(214)}😀`, 'run.expected': 'old\n' },
      advice: { source: '', '😀.expected': '' }
    })
    const runs = await Promise.all([act(workspace), act(workspace, { inputs: { shard: '😀' } })])
    const annotations = runs.flatMap((run) => run.annotations).filter(({ message }) => message.includes('⟨U+1F600⟩'))
    expect(annotations.map(({ level }) => level)).toEqual(['warning', 'error', 'error'])
    for (const { message } of runs.flatMap((run) => run.annotations)) expect(message).not.toMatch(/[\ud800-\udfff]/)
    expect(runs[0].summary).toContain('x😀')
  })

  // Only Windows has SIGBREAK, and there no signal can be sent to one process. So a preloaded script raises it.
  it.for(['SIGINT', 'SIGBREAK'])('%s names the test in progress, in the log and the summary', async (signal) => {
    const workspace = scriptedRepository({ done: HELLO, stuck: 'write started 1\nhang' })
    const raise = `process.env.INPUT_TESTS && setInterval(() => require('fs').existsSync('cancel') && process.emit('${signal}'), 20).unref()`
    const preload = path.join(scratch({ 'raise.cjs': raise }), 'raise.cjs')
    const running = startAction(workspace, {
      inputs: { ...SCRIPTED, processes: 1 },
      env: { NODE_OPTIONS: `--require ${JSON.stringify(preload)}` }
    })
    await running.waitFor(() => fs.existsSync(inSuite(workspace, 'stuck/started')))
    if (signal === 'SIGINT' && !isWindows) running.child.kill(signal)
    else fs.writeFileSync(path.join(workspace, 'cancel'), '')
    const run = await running.finished
    const named = /stuck was in progress when the run was cancelled/
    expect([run.outputs.conclusion, run.report.warnings]).toEqual(['cancelled', [expect.stringMatching(named)]])
    for (const text of [run.log, run.summary]) expect(text).toMatch(named)
  })

  it('advice is on its file, and three annotations of it at most', async () => {
    const library = { source: '', ghulflags: '--library', 'run.expected': 'never\n' }
    const run = await act(scriptedRepository(Object.fromEntries([...'abcdefgh'].map((name) => [name, library]))))
    expect([run.exitCode, warningsOf(run).map(({ file }) => file)]).toEqual([
      0,
      [...'abc'].map((name) => `integration-tests/${name}/run.expected`)
    ])
    expect([run.log, run.summary]).toEqual([saying('Advice: integration-tests/h:'), saying('8 warnings')])
  })
})

// A shell script stands in for chcp.com, and a file for the console.
describe.skipIf(isWindows).concurrent('on a stand-in for a Windows console', () => {
  async function runWith(change: string) {
    const folder = scratch({ page: '850\n' })
    const page = path.join(folder, 'page')
    const script = `#!/bin/sh\n[ -z "$1" ] || ${change} > "${page}"\necho "Aktive Codepage: $(cat "${page}")."\n`
    fs.writeFileSync(path.join(folder, 'chcp.com'), script, { mode: 0o755 })
    const workspace = scriptedRepository({ a: { source: `cat ${page}`, 'run.expected': '65001\n' } })
    const PATH = folder + path.delimiter + process.env.PATH
    const run = await runCli(workspace, [], { env: { ...SCRIPTED_ENV, OS: 'Windows_NT', PATH } })
    return { ...run, after: fs.readFileSync(page, 'utf8') }
  }

  it('programs run in UTF-8, and the code page is put back', async () => {
    expect(await runWith('echo "$1"')).toMatchObject({ exitCode: 0, stderr: '', after: '850\n' })
  })

  it('a code page that cannot be changed is named', async () => {
    expect((await runWith('echo 850')).stderr).toMatch(/code page 850.*chcp 65001/)
  })
})
