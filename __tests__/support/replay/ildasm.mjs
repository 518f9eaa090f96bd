#!/usr/bin/env node
/* global Buffer, process */
// Wraps a recorded il.expected in what ildasm prints around it. The replay's binary names its recording.
import fs from 'node:fs'

const option = (name) => process.argv.find((word) => word.startsWith(`-${name}=`))?.slice(name.length + 2)
const [, recording] = fs.readFileSync(process.argv.at(-1), 'utf8').split('\n')
const expected = fs.readFileSync(`${recording}/il.expected`, 'latin1')
const itemFile = `${recording}/il.item`
const item = fs.existsSync(itemFile) ? fs.readFileSync(itemFile, 'utf8').trim() : undefined

/** A method in which `@IL.output` marks these instructions, and not the one after them. */
function markedMethod(instructions) {
  const range = Buffer.from(Int32Array.of(1, 0, 1, instructions.length, 1, 1).buffer)
  const blob = Buffer.concat([Buffer.from('\x01\0\x01\0\0\0\x06il.out'), range, Buffer.alloc(2)])
  return [
    '.method public static void marked() cil managed\n{',
    `  .custom instance void Ghul.Internal.IL_OUTPUT_ATTRIBUTE::.ctor() = ( ${blob.toString('hex').toUpperCase().replace(/../g, '$& ')})`,
    ...[...instructions, 'ret'].map((text, offset) => `  IL_${offset.toString(16).padStart(4, '0')}:  ${text}`),
    '} // end of global method marked'
  ].join('\n')
}

function members() {
  if (!/^\s*\.(assembly|class|method|field|property)/m.test(expected))
    return markedMethod(expected.split(/\r?\n/).filter(Boolean))
  return option('item') === item ? expected : '.class public SomethingElse {}'
}

const banner = '//  .NET IL Disassembler.  Version 10.0.0\n'
fs.writeFileSync(option('out'), `${banner}\n${members()}\n\n// Image base: 0x00007F00\n`, 'latin1')
