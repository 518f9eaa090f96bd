// A tool's identity tells whether two shards tested the same thing. It depends on no path.
import fs from 'node:fs'
import path from 'node:path'
import { compareBytewise, unique } from '../common/collections.js'
import { isFile, listFolder } from '../common/files.js'
import { sha256, shortHash } from '../common/hash.js'
import { realPath } from '../common/paths.js'
import { filesBehind } from './files-behind.js'
import { runtimeIdentifier } from './set-up-context.js'

/** The first bytes of an ELF, Mach-O or Windows executable, in hexadecimal. */
const EXECUTABLE_MAGIC = /^(7f454c46|cffaedfe|cafebabe|4d5a)/
/** A self-contained publish folder also holds .NET, whose files differ by platform. */
const PART_OF_DOTNET = /^(System|Microsoft|WindowsBase|netstandard|mscor\w+|clr\w+|coreclr|host\w+|msquic)\./i
const MODULE = /\.(dll|[cm]?js|wasm)$/i
const SCRIPT_OR_MODULE = /\.(dll|[cm]?js|wasm|sh)$/i

/** A hash of these files' contents, in this order. A text file's line ends do not count, since git may convert them. */
export function identityOfFiles(files: string[]): string {
  const hashes = files.map((file) => {
    const content = fs.readFileSync(file)
    return sha256(content.includes(0) ? content : content.toString('latin1').replaceAll('\r\n', '\n'))
  })
  return shortHash(hashes)
}

/**
 * The identity of a program and of the code that it loads from its folder. Nothing in two platforms' native executables
 * shows that they have one source, so such an identity names its platform, as in `0a1b… for linux-x64`.
 */
export function identityOfProgram(file: string): string {
  const code = codeOf(realPath(file))
  return identityOfFiles(code) + (code.some(isNative) ? ` for ${runtimeIdentifier()}` : '')
}

/** The identity of a compiler command. A host such as Node is left out. Undefined if the command names no file. */
export function identityOfCommand([program = '', ...args]: string[]): string | undefined {
  const code = args.filter((word) => SCRIPT_OR_MODULE.test(word) && isFile(word))
  if (code.length > 0) return code.map(identityOfProgram).join(' ')
  return isFile(program) ? identityOfProgram(program) : undefined
}

function codeOf(file: string): string[] {
  const folder = path.dirname(file)
  const stem = file.replace(/\.(dll|exe|[cm]?js)$/i, '')
  // The launcher of a .NET program differs by platform, and only starts the dll.
  const isManaged = /\.dll$/i.test(file) || (!SCRIPT_OR_MODULE.test(file) && isFile(`${stem}.runtimeconfig.json`))
  if (!isManaged) return unique([file, `${stem}.wasm`, `${stem}.externs.mjs`, ...startedBy(file)]).filter(isFile)
  const libraries = listFolder(folder).filter((name) => /\.dll$/i.test(name) && !PART_OF_DOTNET.test(name))
  return unique([`${stem}.dll`, ...libraries.sort(compareBytewise).map((name) => path.join(folder, name))]).filter(
    isFile
  )
}

/** The assemblies and modules that a wrapper script names. Executables are left out, since most are the machine's own. */
function startedBy(file: string): string[] {
  if (MODULE.test(file) || isNative(file)) return []
  return filesBehind([file], path.dirname(file))
    .filter((each) => MODULE.test(each) && !PART_OF_DOTNET.test(path.basename(each)) && isFile(each))
    .map(realPath)
    .sort((a, b) => compareBytewise(path.basename(a), path.basename(b)))
}

function isNative(file: string): boolean {
  if (SCRIPT_OR_MODULE.test(file)) return false
  const start = Buffer.alloc(4)
  const descriptor = fs.openSync(file, 'r')
  fs.readSync(descriptor, start)
  fs.closeSync(descriptor)
  return EXECUTABLE_MAGIC.test(start.toString('hex'))
}
