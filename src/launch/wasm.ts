import path from 'node:path'
import { readBytes } from '../common/read-file.js'
import { writeArtifacts } from '../suite/artifacts.js'
import { workFile, writesBinary } from '../suite/case.js'
import { fileIn, has } from '../suite/folder.js'
import type { Launcher } from './launcher.js'

const EXTERNS = 'externs.mjs'
/** The loader reports the program's own exceptions. Node signs off like this only after one that escaped the loader. */
const NODE_FAILURE = /^Node\.js v\d+\.\d+\.\d+\S*\s*$|^(?:Uncaught )?(?:CompileError|LinkError): WebAssembly\./m

export const wasmLauncher: Launcher = {
  extensions: { compiler: '.wasm', cliProgram: '.wasm', cliLibrary: '.wasm' },
  needs: (test) => (writesBinary(test) && !test.isLibrary ? { host: 'wasm' } : {}),
  prepare: ({ test, tools: { host } }, binary) => {
    const stem = binary.replace(/\.\w+$/, '')
    if (has(test, EXTERNS))
      writeArtifacts(path.dirname(workFile(test, binary)), [
        [`${path.basename(stem)}.${EXTERNS}`, readBytes(fileIn(test, EXTERNS))]
      ])
    return [...host.command, host.runsModules ? binary : `${stem}.mjs`]
  },
  failedToStart: (stderr) => (NODE_FAILURE.test(stderr) ? 'ended in an error of Node or of the loader' : undefined)
}
