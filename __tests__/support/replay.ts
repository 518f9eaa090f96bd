import * as fs from 'node:fs'
import * as path from 'node:path'
import { fileURLToPath } from 'node:url'
import { scratch } from './scratch.js'
import { scriptTools, type ScriptTools } from './script-tools.js'

/**
 * Inputs for a compiler, an ildasm and programs that answer for each test below `tested` with the expectations of the
 * folder at the same place below `recordings`. A `run.session` or a `run.check` cannot be replayed.
 * They are started thousands of times, and `sh` starts far sooner than Node. On Windows it comes with Git.
 */
export function replay(tested: string, recordings = tested): ScriptTools & { 'runtime-dll': string } {
  return {
    ...scriptTools('sh', (name) => `replay/${name}.sh`, tested, recordings, ilWriter(recordings)),
    ildasm: fileURLToPath(new URL('replay/ildasm.mjs', import.meta.url)),
    'runtime-dll': path.join(scratch({ 'ghul-runtime.dll': '' }), 'ghul-runtime.dll')
  }
}

/** Empty IL expectations date a suite: they went when the compiler stopped writing il.out. */
function ilWriter(recordings: string): 'compiler' | 'ildasm' {
  const isEmptyIl = (file: string) =>
    path.basename(file) === 'il.expected' && fs.statSync(path.join(recordings, file)).size === 0
  return fs.readdirSync(recordings, { recursive: true, encoding: 'utf8' }).some(isEmptyIl) ? 'compiler' : 'ildasm'
}
