import { applyPatch } from 'diff'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import type { Strictness } from '../../src/snapshot/compare.js'
import { diffLines, firstChangedLine, unifiedDiff } from '../../src/snapshot/diff.js'
import { excerpt } from '../../src/snapshot/excerpt.js'
import { invisibleDifferences } from '../../src/snapshot/invisible.js'

type Text = string | Buffer
const diffOf = (before: Text, after: Text, mode: Strictness = 'exact') =>
  diffLines(Buffer.from(before), Buffer.from(after), mode)
const shown = (before: Text, after: Text, mode?: Strictness) => unifiedDiff(diffOf(before, after, mode))
const numbered = (length: number, prefix = '') =>
  Array.from({ length }, (_, index) => `${prefix}${index + 1}\n`).join('')

describe('a unified diff', () => {
  it('turns the expectation into the output when applied', () => {
    const line = fc.constantFrom('a\n', 'b\n', 'ū\n', '\n', ' c\n')
    const kept = fc.array(line, { maxLength: 12 }).map((lines) => lines.join(''))
    const edit = fc.array(line, { maxLength: 2 }).map((lines) => lines.join(''))
    const property = fc.property(fc.array(fc.tuple(kept, edit, edit), { maxLength: 5 }), kept, (parts, tail) => {
      const [before, after] = [1, 2].map((side) => parts.map((part) => part[0] + part[side]).join('') + tail)
      fc.pre(before !== after)
      const patch = `${shown(before, after).join('\n')}\n`
      expect(applyPatch(before, patch)).toBe(after)
      for (const [, start, length, body] of patch.matchAll(/^@@ \S+ \+(\d+),(\d+) @@\n([^@]*)/gm)) {
        const stated = after
          .split('\n')
          .slice(Number(start) - 1)
          .slice(0, Number(length))
        expect([...body.matchAll(/^[ +](.*)/gm)].map((match) => match[1])).toEqual(stated)
      }
    })
    fc.assert(property, { seed: 9, numRuns: 400 })
  })

  it('passes over the whitespace that the comparison forgives', () => {
    expect(shown('a  b\r\nc\r\n', 'a b\nd\n', 'ignore-space')).toEqual(['@@ -1,2 +1,2 @@', ' a  b', '-c', '+d'])
  })

  it('finds one changed line far into a long output', () => {
    const before = numbered(200_000)
    const diff = diffOf(before, before.replace('\n150000\n', '\nextra\n150000\n'))
    expect(firstChangedLine(diff)).toBe(150_000)
    expect(unifiedDiff(diff).filter((line) => /^[-+@]/.test(line))).toEqual(['@@ -149997,6 +149997,7 @@', '+extra'])
  })

  it('shows thousands of appended lines as added, and nothing as removed', () => {
    const lines = shown(numbered(10), numbered(3000))
    expect(lines.slice(0, 5)).toEqual(['@@ -8,3 +8,2993 @@', ' 8', ' 9', ' 10', '+11'])
    expect(lines.at(-1)).toBe('\\ 2,965 more added lines')
  })

  it('shows the part of a long line that differs', () => {
    const [, removed, added] = shown(`${'ū'.repeat(5000)}old${'x'.repeat(900)}`, `${'ū'.repeat(5000)}new`)
    expect(removed).toMatch(/^-…ū+oldx+…$/)
    expect(added).toMatch(/^\+…ū+new$/)
  })

  it('spells out bytes that are not UTF-8', () => {
    expect(shown(Buffer.of(0xe9), Buffer.of(0xe8)).slice(1)).toEqual(['-⟨0xE9⟩', '+⟨0xE8⟩'])
  })

  const controls = (code: string) => `${code.repeat(400)}\n`.repeat(5)
  it.each([
    ['wholly different lines', () => [numbered(100_000, 'a'), numbered(100_000, 'b')]],
    ['scattered changes', () => [numbered(4000), numbered(4000).replaceAll('0\n', 'x\n')]],
    ['a line of 64 MiB', () => ['a\n', Buffer.alloc(64 << 20, 'b ')]],
    ['millions of blank lines', () => ['a\n', Buffer.alloc(8 << 20, '\n')]],
    [
      'lines that swell when spelled out',
      () => [controls('\x01') + controls('\x02'), controls('\x01') + controls('\x03')]
    ]
  ])('stays small and shows both sides of %s', (_, texts) => {
    const [before, after] = texts()
    const text = shown(before, after, 'ignore-space').join('\n')
    expect(text.length).toBeLessThan(8100)
    expect(text).toMatch(/^-[^]*^\+/m)
  })
})

describe('an invisible difference', () => {
  const notes = (before: Text, after: Text, mode?: Strictness) =>
    invisibleDifferences(Buffer.from(before), Buffer.from(after), diffOf(before, after, mode))

  it.each([
    ['a\n', 'a', 'the last newline'],
    ['a\nb\n', 'a\n\nb\n\n', 'blank lines'],
    ['a\n\nb\n', 'a\nb\n\n', 'blank lines'],
    ['', '\n', 'blank lines'],
    ['a\r\n', 'a \n', 'trailing whitespace'],
    ['a\n', '  a\n', 'indentation'],
    ['a b\n', 'a\tb\n', 'spaces or tabs'],
    ['a b\n', 'a\nb\n', 'whitespace and line breaks'],
    ['ū\n', 'u\u0304\n', 'how accented letters are composed in Unicode (NFC against NFD)'],
    ['a\nb\nc\n', 'b\nc\na\n', 'the order of the lines']
  ])('between %j and %j is named', (before, after, words) => {
    expect(notes(before, after)).toEqual([`The only difference is in ${words}.`])
  })

  it.each([
    ['a b\n', 'a\u00a0b\n', /^The output has a no-break space \(U\+00A0\)/],
    ['a\u200b\n', 'a\n', /^The expectation has a zero-width space/],
    [Buffer.from('café\n', 'latin1'), 'café\n', /^The expectation is not UTF-8.*legacy code page/],
    ['café\n', Buffer.from('café\n', 'latin1'), /^The output is not UTF-8/],
    [Buffer.from('a\n', 'utf16le'), 'a\n', /UTF-16 without a byte-order mark/]
  ])('in characters or encoding is named: %#', (before, after, words) => {
    expect(notes(before, after)).toEqual([expect.stringMatching(words)])
  })

  it('is named beside a visible one', () => {
    expect(notes('a\nb\nc\n', 'x\n b\nc')).toEqual([
      'One difference is in indentation.',
      'One difference is in the last newline.'
    ])
  })

  it('is not called the only one when later lines went uncompared', () => {
    expect(notes(`a\n${numbered(6000)}`, ` a\n${numbered(6001)}`)).toEqual(['One difference is in indentation.'])
  })

  it('is not claimed for a visible change, or for whitespace that is forgiven', () => {
    expect(notes('a  b\nc\n', 'a b\nd\n', 'ignore-space')).toEqual([])
  })
})

it('an excerpt keeps both ends of each stream, cut between characters', () => {
  const text = excerpt(Buffer.from(`start${'ū'.repeat(9000)}end\n`), Buffer.alloc(0), Buffer.from('\x1b\r\n'))
  expect(text).toMatch(/^startū+\n… \d+ bytes left out …\nū+end\n⟨U\+001B⟩$/)
  expect(text.length).toBeLessThan(3100)
})
