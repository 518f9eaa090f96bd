import * as fs from 'node:fs'
import * as path from 'node:path'
import { startCli } from '../../__tests__/support/run-cli.js'
import { initRepository } from '../../__tests__/support/scratch.js'
import type { Machine } from './machine.js'
import { passingTests, SUITE, suiteOf } from './suite.js'
import { row, timed } from './timing.js'

const SAVES = 9
const TEST = `${SUITE}/00000`
const IDLE = 'Watching for edits'

function medianRow(label: string, times: { seconds: number }[]): void {
  const sorted = times.toSorted((a, b) => a.seconds - b.seconds)
  const range = [sorted[0], sorted[SAVES - 1]].map(({ seconds }) => seconds.toFixed(2)).join(' to ')
  row(label, sorted[(SAVES - 1) / 2], `median of ${SAVES}; ${range} s`)
}

/** Saves the source of a test that builds and runs a program, while the whole suite is watched. */
export async function benchWatch(machine: Machine, size: number): Promise<void> {
  console.log(`\nWatching a mixed suite of ${size} tests`)
  machine.checkOut(suiteOf(passingTests(size)))
  initRepository(machine.workspace)
  const { child, waitFor, finished } = startCli(machine.workspace, ['--watch'], { env: machine.env, report: false })
  await waitFor(IDLE)
  const passes = []
  const verdicts = []
  for (let save = 0; save < SAVES; save++) {
    const shown = (text: string) => timed(() => waitFor(text).then(() => ({})))
    fs.appendFileSync(path.join(machine.workspace, TEST, 'test.ghul'), `// save ${save}\n`)
    const pass = await shown(`pass: ${TEST}`)
    passes.push(pass)
    verdicts.push({ seconds: pass.seconds + (await shown(IDLE)).seconds })
  }
  child.stdin.write('q\n')
  const { log } = await finished
  const greenRuns = log.split(`${size}/${size} tests passed`).length - 1
  if (greenRuns !== SAVES + 1) throw new Error(`${SAVES} saves should each have led to one green run:\n${log}`)
  medianRow('from a save to its pass', passes)
  medianRow('to the closing verdict, after the cold check', verdicts)
}
