import * as path from 'node:path'
import { describe, expect, it } from 'vitest'
import { expectationsIn, refusalsIn } from '../capture/support.js'
import { git } from '../support/scratch.js'
import { png } from '../support/scripted.js'
import { run, verdicts } from '../targets/support.js'
import { checkout } from './f764d30/suite.js'

const REPORTS = path.join(import.meta.dirname, 'f764d30/reports')
const ACCEPTED = {
  'image/a.png.expected': png('ff0000').toString('latin1'),
  'passes/run.expected': 'hi\n',
  'reworded/warn.expected': 'test.ghul: 1,1..1,17: warn: x is unused\n',
  'targets/run.expected': 'hi\n',
  'targets/run.wasm.expected': 'hello\n'
}

describe.concurrent('the report folders that f764d30 wrote for two shards', () => {
  it('merge into one verdict, and a patch that applies', async () => {
    const repository = checkout()
    const merged = await run(repository, ['merge', REPORTS])
    expect([merged.exitCode, merged.report.problems]).toEqual([1, []])
    expect(verdicts(merged)).toEqual({
      crashes: 'crash',
      image: 'snapshot',
      passes: 'passed',
      reworded: 'snapshot',
      'targets[dotnet]': 'passed',
      'targets[wasm]': 'snapshot'
    })
    git(repository, 'apply', path.join(merged.reportDir, 'expectations.patch'))
    expect(expectationsIn(repository)).toEqual(ACCEPTED)
  })

  it('serve capture --from, which refuses the crash', async () => {
    const repository = checkout()
    const { exitCode, stdout } = await run(repository, ['capture', '--from', REPORTS])
    expect([exitCode, Object.keys(refusalsIn(stdout))]).toEqual([1, ['crashes']])
    expect(expectationsIn(repository)).toEqual(ACCEPTED)
  })
})
