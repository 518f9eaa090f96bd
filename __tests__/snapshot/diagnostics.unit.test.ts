import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { parseDiagnostic, selectDiagnostics, withoutRecap } from '../../src/snapshot/diagnostics.js'
import { lacksGnu, runGnu } from './gnu.js'

describe.skipIf(lacksGnu('grep') || lacksGnu('sort'))('selectDiagnostics', () => {
  const line = fc
    .tuple(
      fc.constantFrom('', 'a.ghul: 9,1..9,2', 'a.ghul: 10,1..10,2', 'B.ghul(1,2)', '  \xc5\xab', '\xff'),
      fc.constantFrom('', ':', ': ', ':\t ', ' ', ':\n', ':\xa0'),
      fc.constantFrom('error', 'warn', 'warning', 'Error', 'errors', 'info'),
      fc.constantFrom(':', ' :', ' my-slug1:', ' MSB3073:', ' two words:', '\r:', '\n:', ''),
      fc.constantFrom('', ' text', ' text\r', ' x: error: y', ' x: warn: y')
    )
    .map((parts) => parts.join(''))

  it.each([
    ['errors', ':[[:space:]]*error(:|[[:space:]]+[a-z0-9-]*:)|^error:'],
    ['warnings', ':[[:space:]]*warn(ing)?(:|[[:space:]]+[a-z0-9-]*:)']
  ] as const)('selects %s as grep and sort do', (severity, pattern) => {
    const property = fc.property(fc.array(line, { maxLength: 200, size: 'max' }), (lines) => {
      const input = Buffer.from(lines.join('\n'), 'latin1')
      const sorted = runGnu('sort', [], { input: runGnu('grep', ['-E', pattern], { input }) })
      expect(selectDiagnostics(input, severity).toString('latin1')).toBe(sorted.toString('latin1'))
    })
    fc.assert(property, { seed: 5, numRuns: 20 })
  })
})

it.each(['Build FAILED.', 'Build succeeded.'])('cuts the recap that starts with %s', (recap) => {
  const kept = `ū: error: not ${recap}\r\n`
  expect(withoutRecap(Buffer.from(`${kept}${recap}\n${kept}`)).toString()).toBe(kept)
})

describe('parseDiagnostic', () => {
  const place = fc.integer({ min: 1, max: 9999 })
  const diagnostic = fc.record({
    span: fc.record({
      file: fc.constantFrom('test.ghul', '../../src/a b, ū.ghul', 'C:\\x (1)\\a.ghul', 'copy(2).ghul'),
      line: place,
      column: place,
      endLine: place,
      endColumn: place
    }),
    slug: fc.constantFrom('', 'unused-local'),
    text: fc
      .array(fc.constantFrom('List[T]', 'ū', ':', 'b.ghul: 1,2..3,4: error: x', 'b.ghul(1,2): error : x'), {
        minLength: 1
      })
      .map((words) => words.join(' ')),
    isError: fc.boolean(),
    indent: fc.constantFrom('', '  '),
    end: fc.constantFrom('', '\r')
  })

  it('reads the same diagnostic from either form', () => {
    const property = fc.property(diagnostic, ({ span, slug, text, isError, indent, end }) => {
      const { file, line, column, endLine, endColumn } = span
      const message = slug ? `[${slug}] ${text}` : text
      const msbuild = `${file}(${line},${column},${endLine},${endColumn}): ${isError ? 'error' : 'warning'}`
      for (const printed of [
        `${file}: ${line},${column}..${endLine},${endColumn}: ${isError ? 'error' : 'warn'}: ${message}`,
        `${msbuild}${slug && ' '}${slug}: ${text}`,
        `${msbuild} ${slug}: ${text} [a b.ghulproj]`,
        `${msbuild} ${slug}: ${text} [a.ghulproj::TargetFramework=net10.0]`
      ]) {
        expect(parseDiagnostic(indent + printed + end)).toEqual({ span, message })
      }
    })
    fc.assert(property, { seed: 6, numRuns: 300 })
  })

  it('makes a point of a position with no end', () => {
    const point = { file: 'a', line: 3, endLine: 3 }
    expect(parseDiagnostic('a(3,4): error : x').span).toEqual({ ...point, column: 4, endColumn: 4 })
    expect(parseDiagnostic('a(3): error : x').span).toEqual({ ...point, column: 1, endColumn: 1 })
  })

  it('keeps the whole of a line with no position', () => {
    expect(parseDiagnostic('error: ilasm failed')).toEqual({ message: 'error: ilasm failed' })
  })
})
