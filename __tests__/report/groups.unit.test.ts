import fc from 'fast-check'
import { expect, it } from 'vitest'
import { hasFailed, type TestResult } from '../../src/model/report.js'
import { annotationsOf } from '../../src/report/annotations.js'
import { changesOf } from '../../src/report/changes/change.js'
import { groupChanges } from '../../src/report/changes/groups.js'
import { reports, SEEDED } from './arbitraries.js'
import { crash, differs, many, newWarning, result, reworded } from './reports.js'

const messages = fc.string({ unit: fc.constantFrom('no ', 'such ', 'type ', 'BOX ', "'x' ", 'is '), maxLength: 4 })
const anyReport = reports(messages, 30)
const testsByGroup = (tests: TestResult[]) => groupChanges({ tests }).map((group) => group.tests)

it('takes one edit for one change, whatever the names in each message, and puts the largest first', () => {
  const shortened = (type: string) =>
    reworded(`null where a non-optional ${type} is expected`, `null where non-optional ${type} expected`)
  const renamed = (name: string) => reworded(`symbol not found: ${name}`, `symbol not found: '${name}'`)
  const tests = [
    ...['Left', 'Right'].map((name) => result(`a/${name}`, renamed(name))),
    ...['BOX', 'LIST[T]', 'string'].map((type, index) => result(`b/${index}`, shortened(type))),
    result('c/crashes', crash())
  ]
  expect(testsByGroup(tests)).toEqual([['c/crashes'], ['b/0', 'b/1', 'b/2'], ['a/Left', 'a/Right']])
})

it('keeps different edits of output apart', () => {
  const tests = many(4, (index) => differs(index % 2 ? [`-${index} true`, `+${index} True`] : ['-a', '+b']))
  expect(testsByGroup(tests)).toEqual([
    ['t/n0', 't/n2'],
    ['t/n1', 't/n3']
  ])
})

it('puts every change of every failed test in exactly one group', () => {
  const sorted = (items: object[]) => items.map((item) => JSON.stringify(item)).sort()
  const property = fc.property(anyReport, ({ tests }) => {
    const groups = groupChanges({ tests })
    const failed = tests.filter(hasFailed).map((test) => test.path)
    expect(new Set(groups.flatMap((group) => group.tests))).toEqual(new Set(failed))
    expect(sorted(groups.flatMap((group) => group.changes))).toEqual(sorted(tests.flatMap(changesOf)))
    for (const { changesByText, changes } of groups) expect(sorted(changesByText.flat())).toEqual(sorted(changes))
  })
  fc.assert(property, SEEDED)
})

it('puts broken tests before changed snapshots, and the larger of like groups first', () => {
  const property = fc.property(anyReport, (report) => {
    const groups = groupChanges(report)
    const orders = groups.flatMap(({ changes }) => changes.map((change) => change.sortOrder))
    expect(orders).toEqual(orders.toSorted((a, b) => a - b))
    const isSnapshot = groups.map(({ changes }) => changes.every((change) => change.expectation !== undefined))
    expect(isSnapshot).toEqual(isSnapshot.toSorted())
    for (const order of orders) {
      const sizes = groups.filter(({ changes }) => changes[0]?.sortOrder === order).map((group) => group.tests.length)
      expect(sizes).toEqual(sizes.toSorted((a, b) => b - a))
    }
  })
  fc.assert(property, SEEDED)
})

it('annotates each group once before any twice, and each test of a group likewise', () => {
  const tests = [
    result('a/twice', newWarning('unused', 1), newWarning('unused', 2)),
    result('a/once', newWarning('unused')),
    result('b/output', differs(['-a', '+b'])),
    result('c/crashes', crash())
  ]
  const places = annotationsOf(groupChanges({ tests })).map(({ location }) => `${location.path}:${location.line}`)
  expect(places).toEqual([
    'c/crashes/test.ghul:1',
    'b/output/run.expected:1',
    'a/once/test.ghul:1',
    'a/twice/test.ghul:1',
    'a/twice/test.ghul:2'
  ])
})

it('annotates a source that tests share only once', () => {
  const shared = result('t/0', newWarning('unused'))
  const tests = ['t/0', 't/1', 't/2'].map((path) => ({ ...shared, path }))
  expect(annotationsOf(groupChanges({ tests }))).toMatchObject([{ title: expect.stringContaining('2 more tests') }])
})
