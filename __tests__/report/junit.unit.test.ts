import fc from 'fast-check'
import { SaxesParser } from 'saxes'
import { expect, it } from 'vitest'
import { printable, printableLine } from '../../src/common/printable.js'
import { type Report, totalsOf } from '../../src/model/report.js'
import { renderJunit } from '../../src/report/junit.js'
import { hostile, reports, SEEDED } from './arbitraries.js'
import { at, crash, differs, reportOf, result, skipped } from './reports.js'

/** The elements of a name, from the bytes that would be written. The parser throws at any fault. */
function parsed(report: Report, title = 'tests') {
  const elements: { name: string; attributes: Record<string, string>; text: string }[] = []
  const parser = new SaxesParser()
  parser.on('opentag', ({ name, attributes }) => elements.push({ name, attributes, text: '' }))
  parser.on('text', (text) => {
    const last = elements.at(-1)
    if (last) last.text ||= text
  })
  parser.write(Buffer.from(renderJunit(report, title)).toString()).close()
  return (wanted: string) => elements.filter(({ name }) => name === wanted)
}

it('gives each suite its counts, and each test its outcome', () => {
  const all = parsed(
    reportOf([
      result('a/good'),
      result('a/bad', differs(['-old', '+new'])),
      result('b/unsure', { kind: 'flaky', location: at() }),
      skipped('b/off', 'disabled')
    ])
  )
  expect(all('testsuites')[0]?.attributes).toMatchObject({ tests: '4', failures: '2', errors: '0', time: '1.000' })
  expect(all('testsuite').map(({ attributes }) => attributes)).toEqual([
    { name: 'a', tests: '2', failures: '1', errors: '0', skipped: '0', time: '0.200' },
    { name: 'b', tests: '2', failures: '1', errors: '0', skipped: '1', time: '0.200' }
  ])
  expect(all('failure')).toMatchObject([
    { attributes: { type: 'snapshot' }, text: expect.stringContaining('-old\n+new') },
    { attributes: { type: 'flaky' } }
  ])
  expect(all('skipped')).toMatchObject([{ attributes: { message: 'disabled' } }])
})

it.each([{ problems: ['Shard 2/3 is missing.'] }, { cancelled: true }])('is not green for a run with %j', (fields) => {
  const all = parsed(reportOf([result('a/good')], fields))
  expect(all('testsuites')[0]?.attributes).toMatchObject({ tests: '2', errors: '1' })
  expect(all('error')).toHaveLength(1)
})

it('carries any output', () => {
  const property = fc.property(fc.oneof(hostile, fc.string({ unit: 'binary' })), (output) => {
    expect(parsed(reportOf([result('a/b', crash(output))]))('failure')[0]?.text).toContain(printable(output))
  })
  fc.assert(property, { ...SEEDED, examples: [['\x1b[31mred\x1b[0m \x1b \0 ]]>']] })
})

it('is well formed and loses no test, whatever the report holds', () => {
  const property = fc.property(reports(hostile), hostile, (report, title) => {
    const all = parsed(report, title)
    const names = all('testcase').map(({ attributes }) => attributes.name)
    expect(names).toHaveLength(report.tests.length + report.problems.length)
    expect(names).toEqual(expect.arrayContaining(report.tests.map((test) => printableLine(test.path))))
    expect(all('failure')).toHaveLength(totalsOf(report.tests).failed)
  })
  fc.assert(property, SEEDED)
})
