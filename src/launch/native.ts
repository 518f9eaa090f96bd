import { workFile, writesBinary } from '../suite/case.js'
import type { Launcher } from './launcher.js'

const LOADER_FAILURE = /^\S+: (error while loading shared libraries|symbol lookup error): /m

export const nativeLauncher: Launcher = {
  extensions: { compiler: '.exe', cliProgram: '', cliLibrary: '.ll' },
  buildOptions: ({ optimise }) => (optimise === undefined ? [] : ['--optimise', String(optimise)]),
  needs: (test) =>
    writesBinary(test) && !test.isLibrary && !test.flags.includes('--llvm-no-link') ? { linker: true } : {},
  prepare: ({ test }, binary) => [workFile(test, binary)],
  failedToStart: (stderr) => (LOADER_FAILURE.test(stderr) ? 'lacks a shared library' : undefined)
}
