import { expect, it } from 'vitest'
import { type Measurement, updateTimings } from '../../src/model/timings.js'
import { mergeToolchains } from '../../src/report/merge-toolchains.js'
import type { Case } from '../../src/suite/case.js'
import { weighByTimings } from '../../src/suite/weights.js'
import { scratch } from '../support/scratch.js'

const measured = (name: string, ms: number, rest: Partial<Measurement> = {}): Measurement => ({
  ...{ name, ms, buildMs: 40, startedServer: false, isUsual: true },
  ...rest
})
const updated = (given: Record<string, number>, ...measurements: Measurement[]) =>
  Object.fromEntries(updateTimings(new Map(Object.entries(given)), measurements, scratch({ 'kept/ghulflags': '' })))

it.each<[string, number | undefined, Measurement, number]>([
  ['a quick new test', undefined, measured('a', 3), 50],
  ['a slow new test', undefined, measured('a', 1400), 1600],
  ['a new test that fails', undefined, measured('a', 700, { isUsual: false }), 800],
  ['noise in a quick test', 100, measured('a', 550), 100],
  ['noise in a slow test', 3200, measured('a', 6000), 3200],
  ['a test that slowed down', 100, measured('a', 3000), 3200],
  ['a test that sped up', 3200, measured('a', 90), 100],
  ['a timeout', 100, measured('a', 300_000, { isUsual: false }), 100],
  ['a first build', undefined, measured('a', 2060, { buildMs: 2000, startedServer: true }), 100],
  ['a first build that is known to be slow', 1600, measured('a', 3060, { buildMs: 3000, startedServer: true }), 1600]
])('settles the timing of %s', (_, given, measurement, timing) => {
  expect(updated(given ? { a: given } : {}, measurement, measured('other', 100)).a).toBe(timing)
})

it("sees a slow first build beside another server's", () => {
  const first = (name: string, buildMs: number) => measured(name, buildMs, { buildMs, startedServer: true })
  expect(updated({}, first('a', 1500), first('b', 2000), first('c', 8000))).toEqual({ a: 50, b: 50, c: 6400 })
})

it('keeps the timings of tests that did not run, unless they are gone', () => {
  expect(updated({ kept: 200, 'kept[wasm]': 400, gone: 800 })).toEqual({ kept: 200, 'kept[wasm]': 400 })
})

it('weighs a folder by all its variants, and guesses the average for each unit of weight', () => {
  const cases = [
    { path: 'a', weight: 1, isVariant: true, target: 'dotnet' },
    { path: 'a', weight: 1, isVariant: true, target: 'wasm' },
    { path: 'new', weight: 1 },
    { path: 'heavy', weight: 3 }
  ] as Case[]
  const timings = new Map(Object.entries({ 'a[dotnet]': 100, 'a[wasm]': 400, elsewhere: 6400 }))
  expect(weighByTimings(cases, timings).map(({ weight }) => weight)).toEqual([500, 500, 250, 750])
  expect(weighByTimings(cases, new Map([['elsewhere', 100]]))).toEqual(cases)
})

it('adds up the rows that count, equal ones included', () => {
  const row = (name: string, value: string, reason: string) => ({ name, value, reason })
  const same = [
    row('SDK', '10', 'installed'),
    row('Served passes', '600', 'on 1 server; a sample of 5 also passed cold'),
    row('Tuned passes', '2', 'a sample of 1 also passed cold'),
    row('Cold builds', '5', '5 for checking a pass')
  ]
  const other = [
    row('Served passes', '1,000', 'on 4 servers; 1,000 unconfirmed, as the run stopped early'),
    row('Cold builds', '12', '11 for confirming a failure; 1 for a target that has no server')
  ]
  expect(mergeToolchains([...same, ...same, ...other])).toEqual([
    row('SDK', '10', 'installed'),
    row(
      'Served passes',
      '2,200',
      'on 6 servers; a sample of 10 also passed cold; 1,000 unconfirmed, as the run stopped early'
    ),
    row('Tuned passes', '4', 'a sample of 2 also passed cold'),
    row('Cold builds', '22', '11 for confirming a failure; 10 for checking a pass; 1 for a target that has no server')
  ])
})
