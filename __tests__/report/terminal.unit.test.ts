import fc from 'fast-check'
import picocolors from 'picocolors'
import { expect, it } from 'vitest'
import { printableLine } from '../../src/common/printable.js'
import { hasFailed, type TestResult } from '../../src/model/report.js'
import { groupChanges } from '../../src/report/changes/groups.js'
import { renderGroup, renderSourceLine } from '../../src/report/terminal.js'
import { hostile, reports, SEEDED } from './arbitraries.js'
import { result, reworded } from './reports.js'

function shown(tests: TestResult[], inColour: boolean) {
  const terminal = { colours: picocolors.createColors(inColour), shown: (path: string) => path, columns: 80 }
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

it.each([
  ['a tab and wide characters', '\t名前 = x;', 7, '    名前 = x;', '           ^'],
  ['the end of the line', 'ab', 9, 'ab', '  ^'],
  ['a control character', '\x1b[2J x', 6, '⟨U+001B⟩[2J x', '            ^'],
  [
    'a long line',
    `${'a'.repeat(99)}x${'b'.repeat(99)}`,
    100,
    `…${'a'.repeat(20)}x${'b'.repeat(23)}…`,
    `${' '.repeat(21)}^`
  ]
])('marks the place of a diagnostic after %s', (_, text, column, line, marks) => {
  const finding = {
    change: 'new' as const,
    location: { path: 'a', line: 2, column, endColumn: column },
    source: { line: 1, lines: ['', text] },
    after: { position: '', message: '' }
  }
  expect(renderSourceLine(finding, picocolors.createColors(false), 50)).toEqual([`2 │ ${line}`, `  │ ${marks}`])
})

it('names every failed test, and passes on no control character', () => {
  const property = fc.property(reports(hostile, 20), ({ tests }) => {
    const output = shown(tests, false)
    expect(output).not.toMatch(/(?![\n\t])\p{Cc}/u)
    for (const { path } of tests.filter(hasFailed)) expect(output).toContain(printableLine(path))
  })
  fc.assert(property, { ...SEEDED, numRuns: 100 })
})
