/* global Buffer, process */
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { escaped, lower } from './lower.mjs'
import { write } from './steps.mjs'

function code(value) {
  if (typeof value === 'number') return String(value)
  if (Buffer.isBuffer(value)) return `host_text("${escaped(value, '\\x')}", ${value.length})`
  const [name, ...args] = value
  return `host_${name}(${args.map(code).join(', ')})`
}

/** Writes C where the real compiler writes LLVM's text, and has the stand-in ghul-llvm link it. */
export async function emit(steps, { output, isExecutable, has, last }) {
  const input = `void entry(void) {\n${(await lower(steps)).map((call) => `  ${code(call)};\n`).join('')}}\n`
  if (has('--llvm-output')) fs.writeFileSync(last('--llvm-output'), input)
  if (!isExecutable) {
    fs.writeFileSync(output, input)
    return 0
  }
  const linker = process.env.GHUL_LLVM || 'ghul-llvm'
  const level = last('--optimise') ?? (has('--debug') ? 0 : 2)
  const { status, error, stderr } = spawnSync(linker, [`-O${level}`, '-o', output], { input, encoding: 'utf8' })
  if (status === 0) return 0
  await write(process.stderr, `error: ${linker} failed: ${stderr?.trim() || error?.message}\n`)
  return 2
}
