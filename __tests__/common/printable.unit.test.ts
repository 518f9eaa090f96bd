import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { escapeWorkflowCommands, printable, printableLine } from '../../src/common/printable.js'

const seeded = { seed: 7, numRuns: 500 }

// A model of the runner: a lone CR ends a line, `::` fires after whitespace, and `##[` anywhere.
const COMMAND = /^\s*::[^:]+::|##\[.*\]/
// The shapes that the matchers of setup-dotnet, setup-node and setup-go look for.
const MATCHERS = [
  /^\S.*\(\d+(,\d+){0,3}\):\s+(error|warning)\s+[a-zA-Z]+\d+:.*\s\[.*\]$/,
  /^\S.*[(:]\d+[,:]\d+(\):\s+|\s+-\s+)(error|warning|info)\s+TS\d+\s*:/,
  /^\s+\d+:\d+\s+(error|warning|info)\s/,
  /\.go:\d+:\d+: /
]
const fires = (text: string) =>
  text.split(/[\r\n]/).some((line) => [COMMAND, ...MATCHERS].some((pattern) => pattern.test(line)))

const LIVE = [
  '::error::x',
  '  ::stop-commands::token',
  'quiet\r::add-mask::x',
  'see ##[error]y',
  '###[group]y',
  'a.cs(1,2): error CS1: text [a.csproj]',
  'a.cs(1,2,3,4):\twarning CS1: text [a.csproj]',
  'a.cs(1):\verror CS1: text [a.csproj]',
  'a.ts(1,2): error TS1: text',
  'a.ts:1:2 - error TS1: text',
  '  1:2  error  text  rule',
  'a.go:1:2: text'
]

describe('defuse', () => {
  it.each(LIVE)('disarms %j', (text) => {
    expect(fires(text)).toBe(true)
    expect(fires(escapeWorkflowCommands(text))).toBe(false)
  })

  it('disarms any mixture, and adds nothing that shows', () => {
    const piece = fc.constantFrom(...LIVE, ':', '#', '[', ']', ' ', '\n', '\r', 'error', '\u00a0')
    const property = fc.property(fc.string({ unit: piece }), (text) => {
      expect(fires(escapeWorkflowCommands(text))).toBe(false)
      expect(fires(escapeWorkflowCommands(printable(text)))).toBe(false)
      expect(escapeWorkflowCommands(text).replaceAll('\u200b', '')).toBe(text)
    })
    fc.assert(property, seeded)
  })

  it('leaves plain words alone, however long', () => {
    const text = `3 tests failed: see a.${'x'.repeat(1_000_000)}`
    expect(escapeWorkflowCommands(text) === text).toBe(true)
  })
})

describe('printable', () => {
  it.each([
    ['\x1b[31m', '⟨U+001B⟩[31m'],
    ['a\0\r', 'a⟨U+0000⟩⟨U+000D⟩'],
    ['a\u00a0b\u202e', 'a⟨U+00A0⟩b⟨U+202E⟩'],
    ['\ud83d', '⟨U+D83D⟩'],
    ['1\u200d2', '1⟨U+200D⟩2'],
    ['a\u3164\ufe0f', 'a⟨U+3164⟩⟨U+FE0F⟩']
  ])('spells out %j', (text, shown) => expect(printable(text)).toBe(shown))

  it('keeps tabs, newlines, accents and emoji', () => {
    const text = 'ghūl\te\u0301\n👩🏽‍💻 🏳️‍🌈 ⚠️'
    expect(printable(text)).toBe(text)
  })

  it('gives one line that XML 1.0 allows, and changes nothing the second time', () => {
    const unit = fc.oneof(fc.nat(0xff), fc.nat(0xffff)).map((code) => String.fromCharCode(code))
    const property = fc.property(fc.string({ unit }), (text) => {
      const shown = printableLine(text)
      expect(shown).toMatch(/^[\t\x20-\x7e\xa1-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]*$/u)
      expect(printable(shown)).toBe(shown)
    })
    fc.assert(property, seeded)
  })
})
