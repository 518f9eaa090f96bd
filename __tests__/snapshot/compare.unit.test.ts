import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { expectationFor, meetsExpectation, sameText, type Strictness } from '../../src/snapshot/compare.js'
import { scratch } from '../support/scratch.js'
import { lacksGnu, runGnu } from './gnu.js'

const bytes = (text: string) => Buffer.from(text, 'latin1')
const strictness = fc.constantFrom<Strictness>('exact', 'ignore-space')

const gap = fc.oneof(
  fc.constantFrom('\n', '\r\n'),
  fc.constantFrom('', ' ', '  ', '\t', '\r', '\f', '\v', ' \n', '\r\r\n', '\n\n')
)
const word = fc.constantFrom('a', 'a', 'b', 'b', '', '', '\xa0', '\x85', '\xef\xbb\xbf', '\0')
/** Two texts with the same words, and gaps that sometimes differ: random texts would nearly never be equal. */
const nearPair = fc
  .array(fc.tuple(word, gap, fc.option(gap, { freq: 2 })), { maxLength: 4 })
  .map((parts) => [
    bytes(parts.map(([text, left]) => text + left).join('')),
    bytes(parts.map(([text, left, right]) => text + (right ?? left)).join(''))
  ])

describe.skipIf(lacksGnu('diff'))('sameText', () => {
  const pairs = fc.sample(nearPair, { seed: 2, numRuns: 1500 })
  const cwd = scratch(
    Object.fromEntries(pairs.flatMap((pair, index) => pair.map((text, side) => [`${side}/${index}`, text])))
  )

  it.each([
    ['ignore-space', ['-b']],
    ['exact', []]
  ] as const)('gives the verdict of GNU diff: %s', (mode, flags) => {
    // Without --brief, which takes a short cut of its own.
    const report = runGnu('diff', [...flags, '--strip-trailing-cr', '-s', '0', '1'], { cwd }).toString()
    const same = new Set([...report.matchAll(/^Files 0\/(\d+) and \S+ are identical$/gm)].map(([, n]) => Number(n)))
    const wrong = pairs.filter(([left, right], index) => sameText(left, right, mode) !== same.has(index))
    expect(wrong.slice(0, 10).map((pair) => JSON.stringify(pair.map((text) => text.toString('latin1'))))).toEqual([])
    expect(pairs.filter(([left, right], index) => same.has(index) && !left.equals(right)).length).toBeGreaterThan(5)
    expect(same.size).toBeLessThan(pairs.length * 0.7)
  })
})

describe('an expectation', () => {
  const lines = fc.array(fc.string({ unit: fc.constantFrom('a', 'ū', '😀', ' '), minLength: 1 }), { minLength: 1 })
  const encoders = [
    (text: string) => Buffer.from(text),
    (text: string) => Buffer.from(`\ufeff${text}`),
    (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()
  ]
  const style = fc.record({
    encode: fc.constantFrom(...encoders),
    end: fc.constantFrom('\n', '\r\n'),
    last: fc.boolean()
  })

  it("gives the clean file's verdict however an editor saved it", () => {
    const property = fc.property(lines, style, strictness, (text, { encode, end, last }, mode) => {
      const saved = encode(text.join(end) + (last ? end : ''))
      const output = `${text.join('\n')}\n`
      expect(meetsExpectation(saved, Buffer.from(output), mode)).toBe(true)
      for (const other of [`x${output}`, `${output}\n`, '']) {
        expect(meetsExpectation(saved, Buffer.from(other), mode)).toBe(false)
      }
    })
    fc.assert(property, { seed: 3, numRuns: 300 })
  })

  it('is not met by output that lost its last newline or gained a byte-order mark', () => {
    expect(meetsExpectation(bytes('a\n'), bytes('a'), 'exact')).toBe(false)
    expect(meetsExpectation(bytes('a\n'), Buffer.from('\ufeffa\n'), 'ignore-space')).toBe(false)
    expect(meetsExpectation(bytes(''), bytes('\n'), 'ignore-space')).toBe(false)
  })

  it('is met once captured, and a second capture changes nothing', () => {
    const property = fc.property(nearPair, strictness, ([previous, actual], mode) => {
      const captured = expectationFor(actual, previous, mode)
      expect(meetsExpectation(captured, actual, mode)).toBe(true)
      expect(expectationFor(actual, captured, mode)).toEqual(captured)
    })
    fc.assert(property, { seed: 4, numRuns: 1000 })
  })

  it('keeps its line ends when captured', () => {
    expect(expectationFor(bytes('a\nb\n'), bytes('x\r\n'), 'exact').toString()).toBe('a\r\nb\r\n')
    expect(expectationFor(bytes('a\r\n'), bytes('x\n'), 'exact').toString()).toBe('a\n')
    expect(expectationFor(bytes('a\r\n'), undefined, 'exact').toString()).toBe('a\n')
  })
})
