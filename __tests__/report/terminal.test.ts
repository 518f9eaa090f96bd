import fc from 'fast-check'
import picocolors from 'picocolors'
import { expect, it } from 'vitest'
import { printableLine } from '../../src/common/printable.js'
import type { TestResult } from '../../src/model/report.js'
import { hasFailed } from '../../src/model/totals.js'
import { groupChanges } from '../../src/report/changes/groups.js'
import { renderGroup } from '../../src/report/terminal.js'
import { hostile, reports, SEEDED } from './arbitraries.js'
import { result, reworded } from './reports.js'

function shown(tests: TestResult[], inColour: boolean) {
  const terminal = { colours: picocolors.createColors(inColour), shown: (path: string) => path }
  return groupChanges({ tests })
    .map((group) => renderGroup(group, terminal, false))
    .join('\n')
}

it('highlights only the words that changed', () => {
  const { inverse } = picocolors.createColors(true)
  const output = shown([result('t/a', reworded('name is missing here', 'name is unknown here'))], true)
  expect(output).toContain(`name is ${inverse('missing')} here`)
  expect(output).toContain(`name is ${inverse('unknown')} here`)
})

it('names every failed test, and passes on no control character', () => {
  const property = fc.property(reports(hostile, 20), ({ tests }) => {
    const output = shown(tests, false)
    expect(output).not.toMatch(/(?![\n\t])\p{Cc}/u)
    for (const { path } of tests.filter(hasFailed)) expect(output).toContain(printableLine(path))
  })
  fc.assert(property, { ...SEEDED, numRuns: 100 })
})
