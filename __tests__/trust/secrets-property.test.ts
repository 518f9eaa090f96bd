import fc from 'fast-check'
import { expect, it } from 'vitest'
import { snapshot, type Files } from '../support/scratch.js'
import { scriptedRepository } from '../support/scripted.js'
import { act } from './support.js'

/** No report has a Cyrillic letter of its own, so any one of them is a part of a secret that got out. */
const letters = fc.string({ unit: fc.constantFrom(...'бгджзлпфцчшщ'), minLength: 1, maxLength: 12 })
/** What a log, Markdown, XML, JSON or the normaliser would rewrite. */
const rewritten = fc.constantFrom(
  '::',
  '##[',
  '%0A',
  '<',
  '&',
  '"',
  '\\',
  '`',
  '|',
  '*',
  ' ',
  '\t',
  '\x1b',
  '😀',
  ': error '
)
const secret = fc
  .tuple(fc.array(fc.tuple(letters, rewritten), { minLength: 4, maxLength: 8 }), letters)
  .map(([parts, last]) => parts.flat().join('') + last)
/** Lengths just short of those at which a line, a source, a message or an excerpt is clipped. */
const padding = fc
  .tuple(fc.constantFrom(30, 120, 200, 300, 400, 1000, 1500), fc.integer({ min: 0, max: 30 }))
  .map(([limit, less]) => 'x'.repeat(limit - less))

const warning = (text: string) => `test.ghul: 1,1..1,2: warn: ${text}\n`
const toStderr = "js process.stderr.write(fs.readFileSync('data'))"

/** The ways in which a line gets into a report. */
const ROUTES: ((line: string) => Files)[] = [
  (line) => ({ source: 'cat data', data: `${line}\n`, 'run.expected': `${line.slice(0, line.search(/[^x]/))}\n` }),
  (line) => ({ source: 'cat data', data: `${line}\nnew\n`, 'run.expected': `${line}\nold\n` }),
  (line) => ({
    source: 'cat data',
    data: `${line} new\n`,
    'run.expected': Buffer.from(`\ufeff${line} old\r\n`, 'utf16le')
  }),
  (line) => ({ source: `${toStderr}\ncrash`, data: `${line}${'y'.repeat(3000)}${line}` }),
  (line) => ({ source: `build ${toStderr}`, data: warning(`now ${line}`), 'warn.expected': warning(`was ${line}`) }),
  (line) => ({ source: `warn beside\n// ${line}` }),
  (line) => ({ source: '', disabled: line }),
  (line) => ({ source: '', 'test.json': `{ "flags": ${line} }` })
]

it('no part of a secret survives clipping, diffing, grouping or escaping', async () => {
  // Each route is taken twice with one secret, so that changes are grouped.
  const sample = fc.array(fc.tuple(secret, padding, padding), { minLength: ROUTES.length, maxLength: ROUTES.length })
  const property = fc.asyncProperty(sample, async (drawn) => {
    const tests = drawn.flatMap(([value, ...paddings], route) =>
      paddings.map((before, turn) => [`route-${route}-${turn}`, ROUTES[route](before + value)])
    )
    const redact = drawn.map(([value]) => value).join('\n')
    const run = await act(scriptedRepository(Object.fromEntries(tests)), { inputs: { redact } })
    const files = Object.values(snapshot(run.reportDir)).map((bytes) => Buffer.from(bytes, 'latin1').toString())
    expect([run.outputs.failed, run.log]).toEqual(['14', expect.stringContaining('***')])
    for (const text of [run.log, run.summary, ...files])
      expect(text.match(/.{0,60}\p{Script=Cyrillic}.{0,20}/u)).toBeNull()
  })
  await fc.assert(property, { seed: 11, numRuns: 2, endOnFailure: true })
})
