import fc from 'fast-check'
import { expect, it } from 'vitest'
import { printable, printableLine } from '../../src/common/printable.js'
import { bullets, code, fenced, link, prose, table, text } from '../../src/report/markdown/syntax.js'
import { hostile, SEEDED } from './arbitraries.js'
import { rendered } from './rendered.js'

const structure = (page: string) => rendered(page).types.filter((type) => type !== 'text')

it.each<[string, (markdown: string) => string]>([
  ['a paragraph', (markdown) => markdown],
  ['a heading', (markdown) => `### ${markdown}`],
  ['a list', (markdown) => bullets([markdown])],
  ['bold type', (markdown) => `**${markdown}**`],
  ['a link', (markdown) => link(markdown, 'https://example.invalid/a (b)')],
  ['a table', (markdown) => table([markdown, 'b'], ['--', '--'], [['c', 'd']])]
])('shows any text literally in %s', (_, within) => {
  const property = fc.property(hostile, (value) => {
    expect(rendered(within(text(value))).lines[0]).toBe(printableLine(value))
    expect(structure(within(text(value)))).toEqual(structure(within('a')))
  })
  fc.assert(property, { ...SEEDED, examples: [[' - a'], ['    a'], ['a '], [' 1. a']] })
})

it('keeps any text inside its fence or code span', () => {
  const property = fc.property(hostile, (value) => {
    const page = rendered(`${fenced('text', value)}\n\n${code(`a${value}`)}\n\nafter`)
    expect(page.fences).toEqual([`${printable(value)}\n`])
    expect(page.lines).toEqual([printableLine(`a${value}`), 'after'])
  })
  fc.assert(property, SEEDED)
})

it('sets the commands of a message as code, and nothing else', () => {
  expect(prose('Give it `checks: write`, or <b>.')).toBe('Give it `checks: write`, or &#60;b&#62;.')
  const property = fc.property(hostile, (value) => {
    expect(structure(prose(value)).filter((type) => type !== 'code_inline')).toEqual(structure('a'))
  })
  fc.assert(property, SEEDED)
})

it('mentions nobody and names no emoji', () => {
  expect(text('@someone :smile:')).not.toMatch(/@someone|:smile:/)
})
