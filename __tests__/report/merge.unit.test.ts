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

it('lets a fatal report replace an earlier attempt, and be replaced by a later one', () => {
  const fatal = reportOf([], { shard: shard(3).shard, attempt: 2, fatal: true, problems: ['No SDK.'] })
  expect(merged(fatal, shard(1), shard(2), shard(3, { attempt: 1 }))).toMatchObject({
    problems: ['Shard 3/3 (r1) has no results. No SDK.'],
    tests: { length: 3 }
  })
  expect(verdictOf(merged(fatal, shard(1), shard(2), shard(3, { attempt: 3 })))).toBe('success')
})

it.each([{ commit: OTHER }, selecting({ filters: ['tag x'] })])(
  'lets no earlier attempt stand for a re-run with %j',
  (fields) => {
    const report = merged(shard(1), shard(2), shard(3, { attempt: 1 }), shard(3, { attempt: 2, ...fields }))
    expect(verdictOf(report)).toBe('failure')
  }
)

const tool = (name: string, value: string, identity?: string, reason = 'named') => ({ name, value, identity, reason })
const ofProject = (value: string, identity: string) =>
  tool('Compiler', value, identity, "named by the project's GhulCompiler")
const pinned = (identity: string, manifest: string) => tool('Compiler', identity, identity, `pinned by ${manifest}`)
const ours = tool('Compiler', 'publish', 'A')
const using = (...toolchains: Report['toolchain'][]) =>
  merged(shard(3), ...toolchains.map((toolchain, index) => shard(index + 1, { toolchain })))

it.each<[string, Report['toolchain'], Report['toolchain'], string]>([
  ['two builds at one path', [ours], [tool('Compiler', 'publish', 'B')], 'compiler-version'],
  ['a build and a pinned release', [ours], [pinned('B', 'tools.json')], 'compiler-version'],
  ["two builds of a project's compiler", [ours, ofProject('x', 'B')], [ours, ofProject('x', 'C')], 'compiler-version'],
  ['two runtimes', [tool('Runtime', '/a', 'A')], [tool('Runtime', '/b', 'B')], 'compiler-version'],
  ['two copies of a library', [tool('Library', 'lib 1', 'A')], [tool('Library', 'lib 1', 'B')], 'with versions'],
  ['two linkers', [tool('ghul-llvm', 'v1', 'A')], [tool('ghul-llvm', 'v2', 'B')], 'with versions'],
  [
    'two releases, with no identity',
    [tool('Compiler', 'ghul.compiler 1.0.0')],
    [tool('Compiler', 'ghul.compiler 1.0.1')],
    'compiler-version'
  ],
  ['two versions, one with no identity', [tool('Library', 'lib 1')], [tool('Library', 'lib 2', 'B')], 'with versions']
])('refuses shards that used %s', (_, first, second, remedy) => {
  expect(using(first, second).problems).toEqual([expect.stringMatching(`Shard 1/3.* Shard 2/3.*${remedy}`)])
})

it.each<[string, Report['toolchain'], Report['toolchain']]>([
  ['one compiler at two paths', [ours], [tool('Compiler', 'D:\\publish', 'A')]],
  ['two paths, with no identity', [tool('Compiler', '/1.0.0/ghul')], [tool('Compiler', '/2.0.0/ghul')]],
  ['different libraries', [tool('Library', 'one 1', 'A')], [tool('Library', 'two 1', 'B')]],
  ['one more compiler', [ours], [ours, tool('Compiler', 'other', 'B')]],
  ["different projects' compilers", [ours, ofProject('x', 'B')], [ofProject('y', 'C')]],
  ["different manifests' compilers", [pinned('A', 'a/tools.json')], [pinned('B', 'b/tools.json')]],
  ['different SDKs', [tool('.NET SDK', '10.0.1')], [tool('.NET SDK', '10.0.2')]]
])('merges shards that used %s', (_, first, second) => {
  expect(using(first, second).problems).toEqual([])
})
