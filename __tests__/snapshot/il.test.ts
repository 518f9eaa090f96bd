import { execFileSync } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import fc from 'fast-check'
import { beforeAll, describe, expect, it } from 'vitest'
import { cleanDump, containsItem, markedInstructions } from '../../src/snapshot/il.js'
import { assemble, ildasm, ILDASM_VERSIONS } from '../support/il.js'
import { scratch } from '../support/scratch.js'

type Range = { start: number; end: number; sequence: number; file?: string }

const hex = (value: number, bytes: number) => Buffer.from(value.toString(16).padStart(bytes * 2, '0'), 'hex')
const int32 = (value: number) => hex(value, 4).reverse()

function counted(text: string) {
  const length = Buffer.byteLength(text)
  const prefix =
    length < 0x80 ? hex(length, 1) : length < 0x4000 ? hex(0x8000 + length, 2) : hex(0xc0000000 + length, 4)
  return Buffer.concat([prefix, Buffer.from(text)])
}

function attribute(blob: Buffer) {
  const constructor = '[System.Runtime]Ghul.Internal.IL_OUTPUT_ATTRIBUTE::.ctor(string[], int32[], int32[], int32[])'
  return `.custom instance void ${constructor} = (${blob.toString('hex').replace(/../g, '$&\n')})`
}

function marks(...ranges: Range[]) {
  const array = (item: (range: Range) => Buffer) => [int32(ranges.length), ...ranges.map(item)]
  const numbers = (['start', 'end', 'sequence'] as const).flatMap((key) => array((range) => int32(range[key])))
  return attribute(
    Buffer.concat([hex(0x100, 2), ...array(({ file = 'il.out' }) => counted(file)), ...numbers, hex(0, 2)])
  )
}

const method = (signature: string, ...body: string[]) =>
  `.method public static void ${signature} {\n${body.join('\n')}\n}`
const assembly = (...members: string[]) =>
  assemble(`.assembly extern System.Runtime {} .assembly binary {}
    .class public Ns.A extends [System.Runtime]System.Object {\n${members.join('\n')}\n}`)

describe.each(ILDASM_VERSIONS)('with ildasm %s', (version) => {
  function dump(dll: string, item?: string) {
    const cwd = scratch({ 'binary.exe': fs.readFileSync(dll) })
    execFileSync(ildasm(version), ['-out=il.raw', ...(item ? [`-item=${item}`] : []), 'binary.exe'], { cwd })
    return fs.readFileSync(path.join(cwd, 'il.raw'), 'utf8')
  }
  const members = [method('f()', 'ret'), method('g()', 'nop', 'ret'), '.field public int32 x']
  let plain: string
  beforeAll(() => void (plain = assembly(...members)))

  it('keeps only the classes of a whole assembly, the same from one build to the next', () => {
    const text = cleanDump(dump(plain))
    expect(text).toMatch(/^\.class public auto ansi Ns\.A\n[^]*A::f\n[^]*A::g\n\n\} \/\/ end of class Ns\.A\n$/)
    expect(cleanDump(dump(assembly(...members)).replace(/\r?\n/g, '\r\n'))).toBe(text)
    expect(markedInstructions(dump(plain))).toBeUndefined()
  })

  it('keeps the closing line of an item, as committed snapshots do', () => {
    const text = cleanDump(dump(plain, 'Ns.A::g'))
    expect(text).toMatch(/^\.class [^]*end of method A::g\n[^]*DISASSEMBLY COMPLETE \*+\n$/)
    expect(text).not.toContain('A::f')
  })

  it('tells whether an item exists', () => {
    const items = ['Ns.A', 'Ns.A::f', 'Ns.B', 'Ns.A::h', 'Ns.B::f']
    expect(items.filter((item) => containsItem(dump(plain, item), item))).toEqual(['Ns.A', 'Ns.A::f'])
  })

  it('keeps the ranges of overloads and nested types apart, in the order they opened', () => {
    const first = { start: 0, end: 1 }
    const dll = assembly(
      method('f()', marks({ ...first, sequence: 10 }), 'ldc.i4.0', 'pop', 'ret'),
      method(
        'f(int32)',
        marks({ start: 0, end: 2, sequence: 1 }, { start: 1, end: 2, sequence: 2 }),
        'ldc.i4.1',
        'pop',
        'ret'
      ),
      method('f(bool)', 'ldc.i4.2', 'pop', 'ret'),
      `.class nested public B { ${method("'ū'<T>()", marks({ ...first, sequence: 9 }), 'ldc.i4.3', 'pop', 'ret')} }`
    )
    expect(markedInstructions(dump(dll))).toBe('ldc.i4.1\npop\npop\nldc.i4.3\nldc.i4.0\n')
  })

  it('reads through blocks, branches and strings that look like IL', () => {
    const body = [
      '.try { ldstr "} // end of method x" pop leave.s done }',
      'finally { ldc.i4.0 switch (next) next: endfinally }',
      'done: ret'
    ]
    const dll = assembly(method('f()', marks({ start: 0, end: 19, sequence: 1 }), ...body))
    expect(markedInstructions(dump(dll))).toBe(
      'ldstr      "} // end of method x"\npop\nleave.s    IL_0013\nldc.i4.0\nswitch     (\nendfinally\n'
    )
  })

  it('reads any ranges, with paths of any length', () => {
    const file = fc.tuple(fc.constantFrom('a', ') = (AB ', 'ū'), fc.constantFrom(0, 1, 127, 128, 300, 2100))
    const range = fc.record({ start: fc.nat(19), length: fc.nat(20), file: file.map(([text, n]) => text.repeat(n)) })
    const body = Array.from({ length: 20 }, (_, index) => `ldc.i4.${index % 9}`)
    const property = fc.property(fc.array(range, { minLength: 1, maxLength: 6 }), (drawn) => {
      const ranges = drawn.map((each, index) => ({ ...each, end: each.start + each.length, sequence: 99 - index }))
      const expected = ranges.toReversed().flatMap(({ start, end }) => body.slice(start, end))
      const text = markedInstructions(dump(assembly(method('f()', marks(...ranges), ...body))))
      expect(text).toBe(expected.map((line) => `${line}\n`).join(''))
    })
    fc.assert(property, { seed: 11, numRuns: 10 })
  })

  it.each([
    [marks({ start: 5, end: 9, sequence: 1 }), "no instruction of 'A::f' lies in 5..9"],
    [attribute(Buffer.of(1, 0, 9, 0, 0, 0)), "the ranges attached to 'A::f' cannot be read"]
  ])('refuses ranges that make no sense: %#', (custom, message) => {
    expect(() => markedInstructions(dump(assembly(method('f()', custom, 'ret'))))).toThrow(message)
  })
})
