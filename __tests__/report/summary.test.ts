import fc from 'fast-check'
import { expect, it } from 'vitest'
import { printableLine } from '../../src/common/printable.js'
import type { Failure } from '../../src/model/failure.js'
import { hasFailed, type Report } from '../../src/model/report.js'
import { groupChanges } from '../../src/report/changes/groups.js'
import { renderSummary } from '../../src/report/markdown/summary.js'
import { runAction } from '../support/run-action.js'
import { scratch } from '../support/scratch.js'
import { hostile, reports, SEEDED } from './arbitraries.js'
import { rendered } from './rendered.js'
import { at, crash, downloaded, differs, many, newWarning, reportOf, result, reworded, skipped } from './reports.js'

const MIB = 1024 * 1024
const REPOSITORY = 'https://example.invalid/ghul/sample'
const COMMIT = 'c'.repeat(40)
const GONE = { position: '1,1..1,2', message: 'x' }

function summaryOf(report: Report, mostBytes = MIB, name = 'tests') {
  const [first, ...others] = report.tests.filter(hasFailed).map((test) => test.path)
  const refusals = first === undefined ? [] : [{ test: first, reason: name }]
  const acceptance = { accepted: others, refusals, hasPatch: true, written: false }
  const input = { report, groups: groupChanges(report), acceptance, name, repositoryUrl: REPOSITORY, notices: [name] }
  return renderSummary(input, mostBytes)
}

/** No tag but our own, each closed, and no fence that swallows what follows. */
function expectIntact(summary: string) {
  const { tags, types, lines } = rendered(`${summary}\nthe next step`)
  expect(tags.join('')).toMatch(/^(<details><summary><\/summary><\/details>)*$/)
  expect(types.filter((type) => /^(image|code_block|hr|s_open)$/.test(type))).toEqual([])
  expect(lines.at(-1)).toBe('the next step')
}

it('tells the verdict, the changes, what was skipped or flaky, the toolchain and how to run the failures', () => {
  const tests = [
    result('t/good'),
    result('t/a b', differs(['-old', '+new'])),
    result('t/unsure', { kind: 'flaky', location: at() }),
    skipped('t/off', 'waits for generics')
  ]
  const toolchain = [{ name: 'Compiler', value: '36.4.3', reason: 'pinned by the manifest' }]
  const { lines, words, links, fences } = rendered(summaryOf(reportOf(tests, { toolchain, commit: COMMIT })))
  expect(lines[0]).toContain('2 of 3 tests failed')
  for (const fact of ['-old\n+new', 'flaky', 'waits for generics', '36.4.3', 'pinned by the manifest'])
    expect(words).toContain(fact)
  expect(links).toContain(`${REPOSITORY}/blob/${COMMIT}/t/a%20b/run.expected#L1`)
  expect(fences).toContain("ghul-test 't/a b' t/unsure\n")
})

it('lists the ten slowest tests that ran, slowest first', () => {
  const timed = Array.from({ length: 12 }, (_, index) => ({ ...result(`t/n${index}`), durationMs: index * 1000 }))
  const summary = summaryOf(reportOf([...timed, { ...skipped('t/n99', 'off'), durationMs: 99_000 }]))
  const slowest = summary.slice(summary.indexOf('Slowest tests'))
  expect(slowest.match(/\bn\d+/g)).toEqual([11, 10, 9, 8, 7, 6, 5, 4, 3, 2].map((index) => `n${index}`))
  expect(slowest).toMatch(/n2\b.*2\.0 s/)
})

it.each<[string, Failure[], boolean]>([
  ['nothing else', [], true],
  ['a new warning', [newWarning('unused')], false],
  [
    'a warning that is gone',
    [differs(['-x'], 'warn.expected', [{ change: 'gone', location: at(), before: GONE }])],
    false
  ],
  ['too many diagnostics to list', [differs(['+x'], 'warn.expected')], false],
  ['other output', [differs(['-a', '+b'])], false],
  ['a crash', [crash()], false]
])('says whether only wording changed, given rewordings and %s', (_, others, isClaimed) => {
  const rewording = reworded('x is missing', 'x is unknown')
  const summary = summaryOf(reportOf([...many(3, () => rewording), result('t/other', rewording, ...others)]))
  expect(summary).toContain('4 diagnostics reworded')
  expect(summary.includes('None is new or gone')).toBe(isClaimed)
})

it('shows angle brackets, pipes and backticks literally', () => {
  const summary = summaryOf(reportOf([result('s/List<T>', crash('a\n```\nb')), result('x|y/a|b', crash('other'))]))
  const { lines, words, fences } = rendered(summary)
  expect(words).toContain('s/List<T>')
  expect(lines).toContain('x|y/a|b')
  expect(fences).toContain('a\n```\nb\n')
  expectIntact(summary)
})

it('lets no name or output become markup, and names every failed test', () => {
  const property = fc.property(reports(hostile), hostile, (report, name) => {
    const summary = summaryOf(report, MIB, name)
    const { links, lines } = rendered(summary)
    expectIntact(summary)
    expect(links.filter((link) => !link?.startsWith(`${REPOSITORY}/`))).toEqual([])
    for (const { path } of report.tests.filter(hasFailed))
      expect(lines.join('\n')).toContain(printableLine(path.slice(path.indexOf('/') + 1)))
  })
  fc.assert(property, SEEDED)
})

it('fits any limit with the verdict kept, and says when it has dropped something', () => {
  const property = fc.property(reports(hostile, 20), fc.integer({ min: 300, max: 12_000 }), (report, limit) => {
    const [whole, fitted] = [summaryOf(report), summaryOf(report, limit)]
    expect(Buffer.byteLength(fitted)).toBeLessThanOrEqual(limit)
    expect(rendered(fitted).lines[0]).toBe(rendered(whole).lines[0])
    expect(fitted.includes('size limit')).toBe(fitted !== whole)
    expectIntact(fitted)
  })
  fc.assert(property, { ...SEEDED, numRuns: 50 })
})

it('keeps 300 multi-byte diffs of 10 KB under 1 MiB, with every test and the totals', async () => {
  const line = (index: number) => `+${String.fromCodePoint(0x4e00 + index).repeat(85)}`
  const tests = [...many(300, (index) => differs(Array(40).fill(line(index)))), result('t/good')]
  const { summary } = await runAction(scratch(), { inputs: { 'merge-reports': downloaded({ a: reportOf(tests) }) } })
  const { lines } = rendered(summary)
  expect(Buffer.byteLength(summary)).toBeLessThan(MIB)
  expect(lines[0]).toContain('300 of 301')
  expect(lines).toContain('300')
  expect(new Set(lines.join(' ').match(/\bn\d+\b/g)).size).toBe(300)
  expect(summary).toContain('size limit')
  expectIntact(summary)
})
