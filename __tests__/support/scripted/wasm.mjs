/* global Buffer */
import fs from 'node:fs'
import loadWabt from 'wabt'
import { escaped, lower } from './lower.mjs'
import { InputError } from './options.mjs'

const PAGE = 65536
const INSTRUCTIONS = { crash: '(unreachable)', hang: '(loop (result i32) (br 0))' }

/** Assembles a real module, and copies the loader beside it. */
export async function emit(steps, { output, isExecutable, loader, has, last }) {
  if (isExecutable && !output.endsWith('.wasm'))
    throw new InputError('the output file of a wasm executable must have the extension .wasm')
  const text = moduleText(await lower(steps), isExecutable)
  if (has('--wat')) fs.writeFileSync(last('--wat'), text)
  fs.writeFileSync(output, (await loadWabt()).parseWat('module.wat', text).toBinary({}).buffer)
  if (isExecutable) fs.copyFileSync(loader, output.replace(/wasm$/, 'mjs'))
  return 0
}

function moduleText(calls, isExecutable) {
  const imports = new Set()
  let data = Buffer.alloc(0)
  const code = (value) => {
    if (typeof value === 'number') return `(i32.const ${value})`
    if (Buffer.isBuffer(value)) {
      data = Buffer.concat([data, value])
      return code(['text', data.length - value.length, value.length])
    }
    const [name, ...args] = value
    if (INSTRUCTIONS[name]) return INSTRUCTIONS[name]
    const from = name.startsWith('extern_') ? `"ghul:extern" "${name.replace('extern_', '')}"` : `"ghul:host" "${name}"`
    imports.add(`(import ${from} (func $${name} (param${' i32'.repeat(args.length)}) (result i32)))`)
    return `(call ${[`$${name}`, ...args.map(code)].join(' ')})`
  }
  const body = calls.map((call) => ` (drop ${code(call)})`).join('')
  const fields = [
    ...imports,
    `(memory (export "memory") ${Math.ceil(data.length / PAGE)})`,
    `(data (i32.const 0) "${escaped(data, '\\')}")`,
    `(func${isExecutable ? ' (export "_start")' : ''}${body})`
  ]
  return `(module\n  ${fields.join('\n  ')})\n`
}
