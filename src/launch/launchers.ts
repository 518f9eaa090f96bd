import fs from 'node:fs'
import path from 'node:path'
import type { Attempt } from '../attempt/attempt.js'
import { readBytes } from '../common/read-file.js'
import type { Target } from '../model/target.js'
import { type Case, workFile, writesBinary } from '../suite/case.js'
import { fileIn, has } from '../suite/folder.js'
import { RUNTIME_DLL, writeGeneratedFiles } from '../suite/generated-files.js'
import type { Requirements } from '../toolchain/toolchain.js'

/** How one target's binaries are named and started. */
interface Launcher {
  /** The file extensions of a binary that the compiler writes, and of ghul-cli's programs and libraries. */
  extensions: { compiler: string; cliProgram: string; cliLibrary: string }
  /** Compiler options that this target adds. */
  buildOptions?(testCase: Case): string[]
  needs(testCase: Case): Requirements
  /** Puts in place what the binary needs beside it, and returns the command that starts it. */
  prepare(attempt: Attempt, binary: string): string[]
  /** The cause, if stderr shows that the program never started. That is a crash, whatever status is expected. */
  failedToStart?(stderr: string): string | undefined
}

const HOST_FAILURE =
  /^(You must install or update \.NET|A fatal error was encountered|The application to execute does not exist|Invalid runtimeconfig\.json|Failed to create CoreCLR)/m

const dotnetLauncher: Launcher = {
  extensions: { compiler: '.exe', cliProgram: '.exe', cliLibrary: '.dll' },
  needs: () => ({ dotnet: true, host: 'dotnet' }),
  prepare: ({ testCase, tools }, binary) => {
    if (tools.runtimeDll !== undefined) linkRuntime(tools.runtimeDll, workFile(testCase, RUNTIME_DLL))
    return [...tools.host.command, binary]
  },
  failedToStart: (stderr) => (HOST_FAILURE.test(stderr) ? 'could not be started by .NET' : undefined)
}

/** Puts the runtime library where .NET looks for it: beside the binary. */
function linkRuntime(runtimeDll: string, link: string): void {
  if (fs.existsSync(link)) return
  try {
    fs.symlinkSync(runtimeDll, link)
  } catch {
    // Windows grants links only to some users.
    fs.copyFileSync(runtimeDll, link)
  }
}

const EXTERNS = 'externs.mjs'
/** The loader reports the program's own exceptions. Node prints its version only after one that the loader missed. */
const NODE_FAILURE = /^Node\.js v\d+\.\d+\.\d+\S*\s*$|^(?:Uncaught )?(?:CompileError|LinkError): WebAssembly\./m

const wasmLauncher: Launcher = {
  extensions: { compiler: '.wasm', cliProgram: '.wasm', cliLibrary: '.wasm' },
  needs: (testCase) => (writesBinary(testCase) && !testCase.isLibrary ? { host: 'wasm' } : {}),
  prepare: ({ testCase, tools: { host } }, binary) => {
    const stem = binary.replace(/\.\w+$/, '')
    const { dir, base } = path.parse(workFile(testCase, `${stem}.${EXTERNS}`))
    if (has(testCase, EXTERNS)) writeGeneratedFiles(dir, [[base, readBytes(fileIn(testCase, EXTERNS))]])
    return [...host.command, host.runsModules ? binary : `${stem}.mjs`]
  },
  failedToStart: (stderr) => (NODE_FAILURE.test(stderr) ? 'ended in an error of Node or of the loader' : undefined)
}

const LOADER_FAILURE = /^\S+: (error while loading shared libraries|symbol lookup error): /m

const nativeLauncher: Launcher = {
  extensions: { compiler: '.exe', cliProgram: '', cliLibrary: '.ll' },
  buildOptions: ({ optimise }) => (optimise === undefined ? [] : ['--optimise', String(optimise)]),
  needs: (testCase) =>
    writesBinary(testCase) && !testCase.isLibrary && !testCase.flags.includes('--llvm-no-link') ? { linker: true } : {},
  prepare: ({ testCase }, binary) => [workFile(testCase, binary)],
  failedToStart: (stderr) => (LOADER_FAILURE.test(stderr) ? 'lacks a shared library' : undefined)
}

export const LAUNCHERS: Record<Target, Launcher> = { dotnet: dotnetLauncher, wasm: wasmLauncher, llvm: nativeLauncher }
