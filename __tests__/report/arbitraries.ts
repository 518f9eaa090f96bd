import fc from 'fast-check'
import type { Failure } from '../../src/model/failure.js'
import { at, crash, differs, newWarning, reportOf, result, reworded, skipped } from './reports.js'

export const SEEDED = { seed: 4, numRuns: 200 }

const PIECES = [
  ...['<script>', '</details>', '<img src=x>', '<!--', 'List<T>', '&amp;', ']]>', '<![CDATA[', '"', "'", '<', '>', '&'],
  ...['`', '```', '````', '~~~', '~~', '*', '**', '_', '__', '|', '\\', '#', '# ', '[a](b)', '![a](b)', '[', ']', '$'],
  ...['- ', '+ ', '1. ', '2) ', '---', '===', '> ', ' ', '    ', '\t', '\n', '\n\n', '\r', '@someone', ':smile:'],
  ...['\0', '\x1b', '\x1b[31m', '\x0b', '\x85', '\u2028', '\u202e', '\ufffe', '\uffff', '\ud800', '\udc00'],
  ...['a', 'word', 'é', '漢', '😀']
]

/** Text made of all that means something to Markdown, HTML, XML or a terminal. */
export const hostile = fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1, maxLength: 8 })

function failures(words: fc.Arbitrary<string>): fc.Arbitrary<Failure[]> {
  const location = at()
  const failure = fc.oneof(
    words.map(crash),
    words.map((output): Failure => ({ kind: 'timeout', location, step: 'program', seconds: 2, output })),
    words.map((output): Failure => ({ kind: 'build-failed', location, output })),
    fc.constant<Failure>({ kind: 'build-succeeded', location }),
    words.map((reason): Failure => ({ kind: 'invalid', location, reason, output: '' })),
    fc.tuple(words, words).map(([before, after]) => differs([`-${before}`, `+${after}`])),
    fc.tuple(words, words).map(([before, after]) => reworded(before, after)),
    words.map((message) => newWarning(message))
  )
  const flaky = failure.map((sample): Failure[] => [{ kind: 'flaky', location }, sample])
  return fc.oneof({ weight: 8, arbitrary: fc.array(failure, { maxLength: 2 }) }, { weight: 1, arbitrary: flaky })
}

/** Reports in which every text that comes from outside is one of `words`. */
export function reports(words: fc.Arbitrary<string>, maxLength = 8) {
  const test = fc.tuple(words, words, fc.oneof({ weight: 5, arbitrary: failures(words) }, words))
  const tool = fc.record({ name: words, value: words, reason: words })
  const few = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 2 })
  const fields = fc.record({ problems: few(words), warnings: few(words), toolchain: few(tool) })
  return fc.tuple(fc.array(test, { maxLength, size: 'max' }), fields).map(([tests, rest]) =>
    reportOf(
      tests.map(([suite, name, outcome], index) => {
        const path = `${suite.replaceAll('/', '')}/${index}${name.replaceAll('/', '')}`
        return typeof outcome === 'string' ? skipped(path, outcome) : result(path, ...outcome)
      }),
      { ...rest, commit: 'a'.repeat(40) }
    )
  )
}
