import * as path from 'node:path'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { isWindows } from '../../src/common/child-process.js'
import { normalisePaths, withoutFramePositions } from '../../src/snapshot/normalise.js'
import { scratch } from '../support/scratch.js'

const root = path.join(scratch({ 'ghūl $& (1)/.git': '' }), 'ghūl $& (1)')
const folder = path.join(root, 'tests', 'a')
const normalised = (text: string) => withoutFramePositions(normalisePaths(Buffer.from(text), folder)).toString()

it('makes paths in the test and in its checkout relative to the test', () => {
  const text = `${path.join(folder, 'x.ghul')} ${path.join(root, 'y.ghul')} ${path.join(folder, 'z')} ${root}-other`
  expect(normalised(text)).toBe(`x.ghul ../../y.ghul z ${root}-other`)
})

it.skipIf(isWindows)('takes no closing tag, and no part of an address, for a checkout with a short path', () => {
  const kept = '<srv>a</srv> ssh://host:/srv/a **/srv/a'
  expect(normalisePaths(Buffer.from(`${kept} </srv/a> [info]/srv/b`), '/srv/tests/a', [], '/srv').toString()).toBe(
    `${kept} <../../a> [info]../../b`
  )
})

it('alters no other byte', () => {
  const text = Buffer.concat([Buffer.of(0xff, 0), Buffer.from(folder + path.sep), Buffer.of(0xe9)])
  expect([...normalisePaths(text, folder)]).toEqual([0xff, 0, 0xe9])
})

it('drops source positions from a stack trace, with a drive letter or without', () => {
  const trace = 'Oops\n   at A.f() in /src/a.ghul:line 3\n   at B.g() in C:\\src\\b.ghul:line 4\r\n   at C.h()\n'
  expect(normalised(trace)).toBe('Oops\n   at A.f()\n   at B.g()\n   at C.h()\n')
})

it("treats traces as ghul-test's expression does, swallowed blank lines included", () => {
  // In .NET only a line feed ends a line.
  const reference = /(?<=^|\n)( {3}at [^\n]+) in [^:]*:line [0-9]+\s*(?=\n|$)/g
  const frame = '   at A.f() in /a.ghul:line 1'
  const unit = fc.constantFrom(frame, `\n${frame}`, '\n   at ū', ' in ', ':line 2', '\n', '\r\n', ' ', '::')
  const property = fc.property(fc.string({ unit }), (text) => {
    expect(normalised(text)).toBe(text.replace(reference, '$1'))
  })
  fc.assert(property, { seed: 10, numRuns: 500 })
})
