/* global process */
import { write } from './steps.mjs'

const fs = process.getBuiltinModule('node:fs')

/** Writes the steps for target.mjs to take. */
export async function emit(steps, { output, isExecutable, has, all }) {
  const needsRuntime = all('-a').some((file) => file.endsWith('ghul-runtime.dll'))
  fs.writeFileSync(output, JSON.stringify({ library: !isExecutable, needsRuntime, steps }))
  if (has('--debug')) fs.writeFileSync(output.replace(/\.\w+$/, '.pdb'), '')
  if (!isExecutable) return 0
  fs.writeFileSync(output.replace(/\.\w+$/, '.runtimeconfig.json'), '{}')
  // The real compiler hands the path to chmod without quotes.
  if (process.platform === 'win32' || !output.includes(' ')) return 0
  await write(process.stderr, `compiled, but could not make ${output} executable\n`)
  return 1
}
