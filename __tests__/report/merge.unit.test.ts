import { expect, it } from 'vitest'
import { verdictOf, type Report } from '../../src/model/report.js'
import { mergeReports } from '../../src/report/merge.js'
import { crash, reportOf, result, shardOf } from './reports.js'

const [COMMIT, OTHER] = ['a'.repeat(40), 'b'.repeat(40)]
const TESTS = ['t/a', 't/b', 't/c', 't/d'].map((name) => result(name))

const shard = (index: number, fields: Partial<Report> = {}) => shardOf(TESTS, index, 3, { commit: COMMIT, ...fields })
const selecting = (fields: Partial<Report['selection']>) => ({ selection: { ...shard(1).selection, ...fields } })

function merged(first: Report, ...rest: Report[]) {
  const others = rest.map((report, index) => ({ source: `r${index + 2}`, report }))
  return mergeReports([{ source: 'r1', report: first }, ...others], [COMMIT])
}

it('makes one report of shards in any order', () => {
  const same = { warnings: ['careful'], toolchain: [{ name: 'SDK', value: '10', reason: 'installed' }] }
  const report = merged(shard(3, same), shard(1, { ...same, durationMs: 5000 }), shard(2))
  expect(report).toEqual(reportOf(TESTS, { ...same, commit: COMMIT, durationMs: 5000 }))
})

it('takes shards that have no test, or that found their compiler at another path', () => {
  const part = (index: number) => {
    const report = shardOf([result('t/a')], index, 2)
    return { ...report, selection: { ...report.selection, options: ['--compiler', `/runner-${index}/publish`] } }
  }
  expect(verdictOf(merged(part(1), part(2)))).toBe('success')
})

it.each<[string, Report[], RegExp]>([
  ['missing', [], /Shard 3\/3 is missing/],
  ['repeated', [shard(3), shard(3)], /Shard 3\/3 \(r4\) repeats r3/],
  ['of another commit', [shard(3, { commit: OTHER })], /Shard 3\/3 \(r3\) is of commit b+,/],
  ['of no commit', [shard(3, { commit: undefined })], /Shard 3\/3 \(r3\) is of commit none/],
  ['of another split', [shard(3), shardOf(TESTS, 4, 4, { commit: COMMIT })], /Shard 4\/4 \(r4\) splits the tests 4/],
  ['not a shard', [shard(3), reportOf(TESTS, { commit: COMMIT })], /^r4 splits/],
  ['of other tags', [shard(3, selecting({ filters: ['tag smoke'] }))], /\(r3\) has another selection/],
  ['of other tests', [shard(3, selecting({ pathsHash: 'f'.repeat(64) }))], /\(r3\) has another selection/],
  ['of another configuration', [shard(3, selecting({ options: ['--config', 'ci'] }))], /\(r3\) .* --config ci/],
  ['built another way', [shard(3, selecting({ options: ['--use-dotnet-build'] }))], /\(r3\) .* --use-dotnet-build/],
  ['cancelled', [shard(3, { cancelled: true })], /Shard 3\/3 \(r3\) was cancelled/],
  ['short of a test', [shard(3, { tests: [] })], /hold 3 tests, which are not the 4/],
  ["holding another shard's test", [shard(3, { tests: [result('t/a')] })], /not the 4 that were selected/],
  ['faulty in itself', [shard(3, { problems: ["'x' matches no test."] })], /'x' matches no test/]
])('fails and names a shard that is %s', (_, rest, problem) => {
  const report = merged(shard(1), shard(2), ...rest)
  expect(report.problems[0]).toMatch(problem)
  expect(verdictOf(report)).toBe('failure')
})

it('blames the shards of the wrong commit even when they are the majority', () => {
  const report = merged(shard(1, { commit: OTHER }), shard(2, { commit: OTHER }), shard(3))
  expect(report).toMatchObject({ commit: COMMIT, tests: [{ path: 't/c' }] })
})

it('refuses a whole run of another commit', () => {
  expect(merged(reportOf(TESTS, { commit: OTHER })).problems).toEqual([expect.stringMatching(/commit b+, but .* a+/)])
})

it('lets no pass hide a failure of the same test', () => {
  const report = merged(shard(1), shard(2), shard(3, { tests: [result('t/a', crash()), result('t/c')] }))
  expect(report.tests[0]).toMatchObject({ path: 't/a', status: 'failed' })
})

it("takes each shard's newest attempt, whether it is better or worse", () => {
  const failing = { tests: [result('t/c', crash())] }
  const others = [shard(1, { attempt: 1 }), shard(2, { attempt: 1 })]
  const mended = merged(shard(3, { attempt: 10 }), shard(3, { attempt: 9, ...failing }), ...others)
  expect([verdictOf(mended), mended.attempt]).toEqual(['success', 10])
  const broken = merged(shard(3, { attempt: 1 }), shard(3, { attempt: 2, ...failing }), ...others)
  expect([verdictOf(broken), broken.problems]).toEqual(['failure', []])
})

it.each<[string, Partial<Report>[]]>([
  ['two reports of one attempt', [{ attempt: 1 }, { attempt: 1 }]],
  ['a report that names no attempt', [{}]],
  ['a report of another suite', [{ attempt: 1, ...selecting({ options: ['--config', 'ci'] }) }]]
])('lets no newer attempt replace %s', (_, older) => {
  const report = merged(shard(1), shard(2), shard(3, { attempt: 2 }), ...older.map((fields) => shard(3, fields)))
  expect(report.problems).toHaveLength(older.length)
})

it('is green when no shard selected anything', () => {
  expect(verdictOf(merged(shardOf([], 1, 2), shardOf([], 2, 2)))).toBe('success')
})

it("keeps a folder's variants apart, in the order of the targets", () => {
  const variants = (['wasm', 'dotnet'] as const).map((target) => ({ ...result('t/a'), target }))
  expect(merged(shardOf(variants, 1, 2), shardOf(variants, 2, 2))).toMatchObject({
    problems: [],
    tests: variants.toReversed()
  })
})
