import * as fs from 'node:fs'
import * as path from 'node:path'
import { replay } from '../../__tests__/support/replay.js'
import { runAction } from '../../__tests__/support/run-action.js'
import { scratch, snapshot } from '../../__tests__/support/scratch.js'
import { check, differences, section } from './tally.js'

interface Expected {
  total: number
  passed?: number
  tags?: string
}

/** Replays a copy of a suite against itself, so that every enabled test must pass. */
export function checkSuite(title: string, suite: string, expected?: Expected): Promise<void> {
  return section(title, async () => {
    const workspace = scratch()
    const copy = path.join(workspace, 'integration-tests')
    fs.cpSync(fs.realpathSync(suite), copy, { recursive: true })
    const before = snapshot(workspace)

    const { exitCode, outputs, report, annotations } = await runAction(workspace, {
      inputs: { ...replay(copy, suite), tags: expected?.tags ?? '' }
    })
    const seconds = Math.round(report.durationMs / 1000)
    console.log(`  ${outputs.total} discovered, ${outputs.passed} passed, ${outputs.skipped} skipped in ${seconds} s`)
    if (expected) check(`${expected.total} tests are discovered`, Number(outputs.total), expected.total)
    if (expected?.passed) check(`${expected.passed} tests pass`, Number(outputs.passed), expected.passed)
    const failures = report.tests.flatMap((test) => test.failures.map(({ kind }) => `${test.path}: ${kind}`))
    const errors = annotations.filter(({ level }) => level === 'error').map(({ message }) => message)
    check('the run succeeds', { exitCode, failures, errors }, { exitCode: 0, failures: [], errors: [] })
    check('the suite is left unchanged', differences(before, snapshot(workspace)), [])
  })
}
