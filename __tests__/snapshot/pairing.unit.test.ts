import fc from 'fast-check'
import { expect, it } from 'vitest'
import { type Diagnostic, pairDiagnostics, type Pairing, parseDiagnostic } from '../../src/snapshot/diagnostics.js'

const at = (line: number, message: string, file = 'a.ghul') =>
  parseDiagnostic(`${file}: ${line},1..${line},2: error: ${message}`)
const sides = (pairing: Pairing) => [
  'before' in pairing ? pairing.before : undefined,
  'after' in pairing ? pairing.after : undefined
]
const told = (before: Diagnostic[], after: Diagnostic[]) =>
  pairDiagnostics(before, after).map((each) =>
    [each.change, ...sides(each).flatMap((d) => d?.span?.line ?? [])].join(' ')
  )

it.each([
  ['unrelated ones', [at(1, 'no such name')], [at(2, 'type mismatch')], ['new 2', 'gone 1']],
  ['other words in one place', [at(1, 'no such name')], [at(1, 'unknown name')], ['reworded 1 1']],
  ['little in common in one place', [at(1, 'no such name')], [at(1, 'unknown')], ['new 1', 'gone 1']],
  [
    'only types in common',
    [at(1, 'int is not assignable to BOX')],
    [at(1, 'int is not found in BOX')],
    ['new 1', 'gone 1']
  ],
  ['another slug in one place', [at(1, '[unused] x is idle')], [at(1, '[unset] x is idle')], ['new 1', 'gone 1']],
  [
    'another slug nearby',
    [at(1, '[a] one of the values is idle')],
    [at(2, '[b] one of the values is idle')],
    ['new 2', 'gone 1']
  ],
  ['one slug with other words', [at(1, '[unused] never read')], [at(1, '[unused] idle')], ['reworded 1 1']],
  ['a slug that is added', [at(1, 'never read')], [at(1, '[unused] never read')], ['reworded 1 1']],
  ['the same words elsewhere', [at(1, 'x')], [at(5, 'x')], ['moved 1 5']],
  ['the same words in another file', [at(1, 'x')], [at(1, 'x', 'b.ghul')], ['moved 1 1']],
  [
    'nearly the same words elsewhere',
    [at(1, 'a value is not used here')],
    [at(4, 'value is not used here')],
    ['reworded 1 4']
  ],
  ['a shift onto the place of another', [at(1, 'x'), at(2, 'y')], [at(2, 'x'), at(3, 'y')], ['moved 1 2', 'moved 2 3']],
  ['a shift of equal messages', [at(10, 'x'), at(9, 'x')], [at(12, 'x'), at(11, 'x')], ['moved 9 11', 'moved 10 12']],
  ['the nearest of equal messages', [at(10, 'x')], [at(3, 'x'), at(11, 'x')], ['new 3', 'moved 10 11']],
  ['the most alike in one place', [at(1, 'a b c')], [at(1, 'x'), at(1, 'a b')], ['new 1', 'reworded 1 1']],
  [
    'a related location that moved too',
    [at(1, 'x [here: a.ghul: 5,1..5,2]')],
    [at(2, 'x [here: a.ghul(6,1)]')],
    ['moved 1 2']
  ],
  ['one of two copies going', [at(1, 'x'), at(1, 'x')], [at(1, 'x')], ['gone 1']]
])('tells %s', (_, before, after, expected) => expect(told(before, after)).toEqual(expected))

it('accounts for every diagnostic once, unless both sides have it', () => {
  const message = fc.constantFrom('a', 'b', 'a b c d e', 'a b c d f')
  const one = fc.tuple(fc.integer({ min: 1, max: 40 }), message, fc.constantFrom('a.ghul', 'b.ghul'))
  const list = fc.array(
    one.map((parts) => at(...parts)),
    { maxLength: 150, size: 'max' }
  )
  const property = fc.property(list, list, (before, after) => {
    const reported = pairDiagnostics(before, after).flatMap(sides).filter(Boolean)
    expect(new Set(reported).size).toBe(reported.length)
    const rest = (side: Diagnostic[]) =>
      side
        .filter((d) => !reported.includes(d))
        .map((d) => JSON.stringify(d))
        .sort()
    expect(rest(before)).toEqual(rest(after))
  })
  fc.assert(property, { seed: 8, numRuns: 50 })
})

it.each([
  ['moved', () => 'x', (line: number) => at(line + 9000, 'x')],
  ['reworded', (line: number) => `old name ${line}`, (line: number) => at(line, `new name ${line}`)],
  ['new', (line: number) => `old a${line}`, (line: number) => at(line + 9000, `new b${line}`)]
])('copes with thousands that are %s', (change, message, changed) => {
  const lines = Array.from({ length: 5000 }, (_, index) => index + 1)
  const pairings = pairDiagnostics(
    lines.map((line) => at(line, message(line))),
    lines.map(changed)
  )
  expect(pairings.filter((pairing) => pairing.change === change)).toHaveLength(5000)
})
