import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import type { DiagnosticChange, Failure } from '../../src/model/failure.js'
import type { TestResult } from '../../src/model/report.js'
import { annotationsOf } from '../../src/report/annotations.js'
import { examplesOf, groupChanges } from '../../src/report/changes/groups.js'
import { groupSections } from '../../src/report/markdown/group-sections.js'
import { TestLinks } from '../../src/report/markdown/test-links.js'
import { overviewOf } from '../../src/report/verdict.js'
import { pairDiagnostics, parseDiagnostic, positionOf } from '../../src/snapshot/diagnostics.js'
import { SEEDED } from './arbitraries.js'
import { at, crash, differs, many, newWarning, reportOf, result } from './reports.js'

/** An error that changed. An empty message stands for no error. */
function error(before: string, after: string, line = 1): Failure {
  const side = (message: string, row: number) =>
    message ? [parseDiagnostic(`test.ghul: ${row},1..${row},2: error: ${message}`)] : []
  const findings = pairDiagnostics(side(before, 1), side(after, line)).map(({ change, ...sides }) => {
    const texts = Object.entries(sides).map(([name, each]) => [
      name,
      { position: positionOf(each), message: each.message }
    ])
    return { change, location: at(line), ...Object.fromEntries(texts) } as DiagnosticChange
  })
  return differs([`-${before}`, `+${after}`], 'err.expected', findings)
}

const image = (actual: string) =>
  ({
    ...differs([], 'plot.png.expected'),
    notes: ['4 pixels differ.'],
    images: { expected: 'e'.repeat(64), actual: actual.repeat(64) }
  }) as Failure
const testsOf = (...failures: Failure[]) => many(failures.length, (index) => failures[index]!)
const titlesOf = (...failures: Failure[]) => groupChanges({ tests: testsOf(...failures) }).map(({ title }) => title)
const markdownOf = (tests: TestResult[], examples = 4) =>
  groupSections(groupChanges({ tests }), new TestLinks(reportOf(tests), undefined), {
    groups: 9,
    items: 9,
    everyDiff: false,
    examples
  })

it('tells a different error at an old place from the rewordings around it, and shows it first', () => {
  const tests = [
    ...many(7, () => error('the value is missing', 'value is missing')),
    result('t/odd', error('the value is missing', 'BOX is not callable'))
  ]
  const groups = groupChanges({ tests })
  expect(groups.map(({ title }) => title)).toEqual([
    'error gone, and a different one new in its place',
    'The same change in 7 tests: "the" dropped'
  ])
  expect(groups[0]?.changes).toMatchObject([{ diff: ['- the value is missing', '+ BOX is not callable'] }])
  expect(overviewOf(groups)).toBe('1 diagnostic added, 1 diagnostic gone, 7 diagnostics reworded.')
})

it('orders groups by how likely a bug is, whatever their sizes', () => {
  const worstFirst = [
    crash(),
    differs(['-1', '+2']),
    image('a'),
    newWarning('unused'),
    error('expected int', 'expected bool'),
    differs(['-ldc', '+ldnull'], 'il.expected'),
    error('the value is missing', 'value is missing'),
    error('missing', 'missing', 2)
  ]
  const tests = worstFirst.flatMap((failure, rank) =>
    many(rank + 1, () => failure).map((test) => ({ ...test, path: `${9 - rank}${test.path}` }))
  )
  expect(groupChanges({ tests }).map((group) => group.tests.length)).toEqual([1, 2, 3, 4, 5, 6, 7, 8])
})

it.each<[string, Failure, Failure]>([
  ['images that differ in their own ways', image('a'), image('b')],
  ['lines that changed places', differs(['-a', ' b', '+a']), differs(['-x', ' y', '+x'])],
  ['words that changed places', differs(['-a b', '+b a']), differs(['-x y', '+y x'])],
  ['spaces and a changed order', differs(['-a b', '+a  b']), differs(['-a b', '+b a'])],
  ['diffs that were cut', ...([0, 1].map(() => differs(['-a', '+b', '\\ 9 more added lines'])) as [Failure, Failure])],
  ['differences in hidden secrets', differs([]), differs([])],
  ['unrelated new errors', error('', 'BOX is abstract'), error('', 'BOX is not callable')],
  [
    'a lost negation',
    error('the value is set', 'value is set'),
    error('the value is not set; so set it', 'value is set')
  ],
  ['a lost optional', error('expected a BOX', 'expected BOX'), error('expected a BOX? value', 'expected BOX value')],
  ['another operator', error("no '==' found", 'no == found'), error("no '==' found", 'no != found')],
  ['another type', error('expected Ghul.int', 'expected int'), error('expected Ghul.int', 'expected bool')],
  ['another qualifier', error('hides A.f', 'hides f'), error('hides A.f', 'hides B.f')],
  ['swapped types', error('A hides B', 'B hides A'), error('C hides D', 'D hides C')]
])('keeps apart %s', (_, one, other) => expect(titlesOf(one, other)).toHaveLength(2))

it.each<[string, Failure, Failure]>([
  ['The same change in 2 tests: plot.png.expected', image('a'), image('a')],
  [
    'Qualifiers dropped from names in 2 tests: err.expected',
    error('hides A.f', 'hides f'),
    error('tried L[int].add', 'tried add')
  ],
  [
    'Capitals or underscores changed in messages in 2 tests: err.expected',
    error('no Cat found', 'no CAT found'),
    error('hides BigBox', 'hides BIG_BOX')
  ],
  [
    'Similar new errors in 2 tests, such as "no such name: a"',
    error('', 'no such name: a'),
    error('', 'no such name: b')
  ],
  ['The same error gone in 2 tests: "too deep"', error('too deep', ''), error('too deep', '')]
])('gives the title %s', (title, one, other) => expect(titlesOf(one, other)).toEqual([title]))

describe('what is shown', () => {
  it('has the id beside each title', () => {
    const tests = [...many(2), result('t/x', crash())]
    const headings = markdownOf(tests).match(/^###.*/gm)
    expect(headings).toEqual(groupChanges({ tests }).map(({ id }) => expect.stringContaining(`\`${id}\``)))
  })

  it('has an example of each different crash', () => {
    const tests = testsOf(crash('index out of range'), crash('index out of range'), crash('stack overflow'))
    expect(groupChanges({ tests }).map((group) => examplesOf(group).length)).toEqual([2])
    expect(markdownOf(tests)).toContain('stack overflow')
    expect(markdownOf(tests, 1)).toContain('Not shown: 1 more change, unlike these.')
  })

  it('brings the changed word of a long message into sight', () => {
    const list = (middle: string) => `expected ${'one, two, '.repeat(30)}${middle}${'six, ten, '.repeat(30)}or end`
    const tests = testsOf(error(list(''), list('extra, ')))
    for (const shown of [markdownOf(tests), annotationsOf(groupChanges({ tests }))[0]?.message])
      expect(shown).toMatch(/^\+ expected one.{20,70}extra, six.{20,70}or end$/m)
  })

  it('keeps the file and line of a diagnostic in a library', () => {
    const after = { position: '<ghul-runtime>/pipes.ghul: 12,3..12,9', message: 'too deep' }
    const location = { path: 'err.expected', line: 1 }
    const tests = testsOf(differs([], 'err.expected', [{ change: 'new', location, after }]))
    for (const shown of [markdownOf(tests), annotationsOf(groupChanges({ tests }))[0]?.message])
      expect(shown).toContain('<ghul-runtime>/pipes.ghul: 12,3..12,9: too deep')
  })
})

describe('for any run', () => {
  const type = fc.constantFrom('Box', 'Cat', 'int')
  /** Each failure comes with what it truly is, and with the titles that may be said of it. */
  const known = fc.tuple(type, fc.constantFrom('expected', 'cannot return')).chain(([name, verb]) => {
    const old = `${verb} the Lib.${name} value`
    const cases: [string, Failure, RegExp][] = [
      ['trimmed', error(old, old.replace('the ', '')), /"the" dropped$/],
      ['shortened', error(`${old}; ${verb} less`, old), /^Messages cut short|"less".* dropped$/],
      ['extended', error(old, `${old} ${verb} twice`), /^Words added|"twice" added$/],
      ['unqualified', error(old, old.replace('Lib.', '')), /"Lib" dropped$/],
      ['quoted', error(old, old.replace('value', "'value'")), /^Quotes or punctuation|^error reworded$/],
      ['located', error(old, `${old} [here: a.ghul: 1,1..1,2]`), /^Related locations added|^error reworded$/],
      [`retyped ${name}`, error(old, old.replace(name, 'Dog')), new RegExp(`"${name}" dropped, "Dog" added$`)],
      ['moved', error(old, old, 2), /^Diagnostics moved|^error moved$/],
      [`new ${verb}`, error('', old), /new error/],
      [`gone ${verb}`, error(old, ''), /errors? gone(?!, and)/],
      ['replaced', error(old, `${name} is abstract`), /error gone, and a different one new/],
      [
        `output ${name}`,
        differs([`-${verb} ${name}`, `+${verb} 0`]),
        /^The same change.*run.expected$|^run.expected differs$/
      ],
      [`image ${verb}`, image(verb.charAt(0)), /^The same change.*png.expected$|^plot.png.expected differs$/],
      ['crash', crash(name), /crashed/]
    ]
    return fc.constantFrom(...cases)
  })
  const runs = fc.array(known, { maxLength: 30, size: 'max' }).map((cases) => ({
    cases,
    tests: testsOf(...cases.map(([, failure]) => failure))
  }))

  it('each title, and the overview, is true of every member', () => {
    const property = fc.property(runs, ({ cases, tests }) => {
      const groups = groupChanges({ tests })
      for (const { title, tests: members } of groups) {
        const own = cases.filter((_, index) => members.includes(`t/n${index}`))
        expect(new Set(own.map(([truth]) => truth)).size).toBe(1)
        for (const [, , trueTitles] of own) expect(title).toMatch(trueTitles)
        if (own.length > 1) expect(title).toContain(`${own.length} tests`)
        const texts = new Set(own.map(([, failure]) => JSON.stringify(failure)))
        if (/^The same (new )?error/.test(title)) expect(texts.size).toBe(1)
      }
      const overview = overviewOf(groups)
      const count = (kinds: RegExp) => cases.filter(([truth]) => kinds.test(truth)).length
      const stated = (verb: string) => Number(new RegExp(`(\\d+) diagnostics? ${verb}`).exec(overview)?.[1] ?? 0)
      if (overview === '') return
      expect([stated('added'), stated('gone')]).toEqual([count(/^new|replaced/), count(/^gone|replaced/)])
      expect(overview.includes('None is new')).toBe(count(/^(new|gone|replaced|output|image|crash)/) === 0)
    })
    fc.assert(property, SEEDED)
  })

  it('groups depend neither on the order of results nor on the other tests', () => {
    const property = fc.property(runs, runs, ({ tests: firsts }, { tests: seconds }) => {
      const tests = firsts.map((test, index) => ({
        ...test,
        failures: [...test.failures, ...(seconds[index]?.failures ?? [])]
      }))
      const groups = groupChanges({ tests })
      expect(groupChanges({ tests: tests.toReversed() })).toEqual(groups)
      for (const { id, title, tests: members } of groups) {
        const alone = groupChanges({ tests: tests.filter((test) => members.includes(test.path)) })
        expect(alone.map((group) => group.id + group.title)).toContain(id + title)
      }
    })
    fc.assert(property, { ...SEEDED, numRuns: 50 })
  })
})
