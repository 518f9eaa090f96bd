/** What a suite needs in order to be built for wasm and llvm by a stand-in. */
import { spawnSync } from 'node:child_process'
import * as fs from 'node:fs'
import * as path from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { under, writeFiles, type Files } from './scratch.js'
import { SCRIPTED_COMPILER } from './scripted.js'

const beside = (name: string) => fileURLToPath(new URL(name, import.meta.url))

/** Whether the stand-in ghul-llvm can work here. It is a shell script around `cc`. */
export const CAN_LINK = process.platform !== 'win32' && spawnSync('cc', ['--version']).status === 0

/** For the variable of this name. Its folder serves for the PATH. */
export const GHUL_LLVM = beside('hosts/ghul-llvm')

export const LOADER = beside('hosts/loader.mjs')

/** The quick form of ghul-cli, for a configuration's `ghul`. launcher.ts has the real `dotnet ghul`. */
export const SCRIPTED_GHUL = `node ${beside('scripted/ghul-cli.mjs')}`

/** A core library's one source, in the language of each stand-in compiler. */
const CORE = {
  scripted: fs.readFileSync(beside('hosts/core.ghul')),
  ghul: `namespace IO is
    namespace Std is
        write_line(text: string) is
            Host.write("{text}\\n", 1);
        si
    si
si
`
}

/** How a configuration names the library that `runtimeCheckout` makes. */
export const RUNTIME_LIBRARY = {
  name: 'ghul-runtime',
  root: 'libraries/ghul-runtime',
  sources: 'ghul-core/src/**/*.ghul',
  loader: 'ghul-core/host/loader.mjs'
}

/** A configuration's `targets`, with that library for both. */
export const WITH_RUNTIME = { wasm: { libraries: [RUNTIME_LIBRARY] }, llvm: { libraries: [RUNTIME_LIBRARY] } }

/** A stand-in for a checkout of ghul-runtime, without which a program for wasm or llvm cannot print. */
export function runtimeCheckout(language: keyof typeof CORE = 'scripted', root = RUNTIME_LIBRARY.root): Files {
  return under(root, {
    VERSION: '1.0.0\n',
    'ghul-core/src/io/std.ghul': CORE[language],
    [RUNTIME_LIBRARY.loader]: fs.readFileSync(LOADER)
  })
}

/** The scripts that the real projects' compilers and hosts are replaced by, at the places where those keep them. */
export const HOSTS = { native: 'hosts/llvm/ghul', module: 'hosts/wasm/ghul.mjs', wasm: 'hosts/wasm-host' }

const starting = (script: string, variables: object = {}) =>
  `Object.assign(process.env, ${JSON.stringify(variables)})\nimport(${JSON.stringify(pathToFileURL(script))})\n`

/** Writes an executable that runs a script of Node's. */
export function writeProgram(file: string, script: string, variables?: object): void {
  writeFiles(path.dirname(file), { [path.basename(file)]: `#!${process.execPath}\n${starting(script, variables)}` })
  fs.chmodSync(file, 0o755)
}

/**
 * Writes the scripted compiler as an executable and as a .mjs file, and a `wasm_host`. As the real ones, these
 * compilers are recent, need no .NET and cannot build for it.
 */
export function writeHosts(folder: string, wasmHost = HOSTS.wasm): void {
  const variables = { SCRIPTED_HOST: 'true', SCRIPTED_SERVES: 'true' }
  writeFiles(folder, { [HOSTS.module]: starting(SCRIPTED_COMPILER, variables) })
  writeProgram(path.join(folder, HOSTS.native), SCRIPTED_COMPILER, variables)
  writeProgram(path.join(folder, wasmHost), beside('hosts/wasm-host.mjs'))
}
