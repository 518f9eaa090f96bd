// What another run, at the same time or earlier, leaves in a test's folder.
import * as fs from 'node:fs'
import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { ghulTest } from '../capture/support.js'
import { saying } from '../run/one-run.js'
import { startCli } from '../support/run-cli.js'
import { commit, scratch, under, writeFiles } from '../support/scratch.js'
import { SCRIPTED_ENV, scriptedRepository } from '../support/scripted.js'
import { act, inSuite, warningsOf } from './support.js'

describe.concurrent('two runs in one folder', () => {
  /** Starts a run that has built its binary, and whose program then waits for `release`. */
  async function holding() {
    const gate = path.join(scratch(), 'gate')
    const wait =
      "js if (process.env.GATE) { fs.writeFileSync(process.env.GATE, ''); while (fs.existsSync(process.env.GATE)) await new Promise((done) => setTimeout(done, 20)) }"
    const repository = scriptedRepository({ a: { source: `${wait}\nprint hi`, 'run.expected': 'hi\n' } })
    const first = startCli(repository, [], { env: { ...SCRIPTED_ENV, GATE: gate } })
    await first.waitFor(() => fs.existsSync(gate))
    return { repository, first, release: () => fs.rmSync(gate) }
  }

  it("take turns, so that a broken compiler cannot pass on the other's binary", async () => {
    const { repository, first, release } = await holding()
    const writesNothing = `"${process.execPath}" -e "console.error('*** succeeded ***')" --`
    const second = startCli(inSuite(repository), ['a'], { env: { ...SCRIPTED_ENV, GHUL_TEST_COMPILER: writesNothing } })
    await second.waitFor('Waiting for another run to finish with integration-tests/a')
    release()
    expect([(await first.finished).exitCode, (await second.finished).exitCode]).toEqual([0, 1])
  })

  it('are not held up by one that was killed', async () => {
    const { repository, first, release } = await holding()
    first.child.kill('SIGKILL')
    await first.finished
    const second = await ghulTest(repository)
    release()
    expect([second.exitCode, second.log]).toEqual([0, expect.not.stringContaining('Waiting')])
  })
})

// run.check is a shell script.
describe.skipIf(isWindows)('a file from an earlier run', () => {
  const checking = (source: string, command: string) => ({ source, 'run.check': `#!/bin/sh\n${command}\n` })
  const TESTS = {
    named: checking('', 'grep -q 1 result.csv'),
    globbed: checking('', 'grep -q 1 results/*'),
    out: checking('', 'grep -q 1 out/result.csv'),
    read: { source: 'cat state.txt', 'run.expected': '1\n' },
    committed: { ...checking('write result.csv 1', 'grep -q 1 result.csv'), 'result.csv': 'old\n' },
    rewritten: checking('write result.csv 1', 'grep -q 1 result.csv'),
    data: { ...checking('', 'grep -q 1 input.csv'), 'input.csv': '1\n' },
    unrelated: ''
  }
  const LEFT = [
    'named/result.csv',
    'globbed/results/a',
    'out/out/result.csv',
    'read/state.txt',
    'rewritten/result.csv',
    'unrelated/notes.txt'
  ]

  it('is named when a pass may rest on it, and is never deleted', async () => {
    const repository = scriptedRepository(TESTS)
    for (const [name, files] of Object.entries(TESTS))
      if (typeof files === 'object' && 'run.check' in files) fs.chmodSync(inSuite(repository, name, 'run.check'), 0o755)
    commit(repository)
    writeFiles(repository, under('integration-tests', Object.fromEntries(LEFT.map((name) => [name, '1\n']))))

    const run = await act(repository)

    expect([run.exitCode, run.report.warnings.toSorted()], run.log).toEqual([
      0,
      [
        saying('committed: it writes result.csv, of which git tracks an old copy'),
        saying('globbed: it may have passed on results/a,'),
        saying('named: it may have passed on result.csv,'),
        saying('out: it may have passed on out/result.csv,'),
        saying('read: it may have passed on state.txt,')
      ]
    ])
    expect(warningsOf(run).filter(({ file }) => !file)).toEqual([])
    expect(LEFT.filter((name) => !fs.existsSync(inSuite(repository, name)))).toEqual([])
  })
})
