// Finds the files that a command runs, through any wrapper scripts.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { unique } from '../common/collections.js'
import { variable } from '../common/environment.js'
import { isFile, isFolder, listFolder } from '../common/files.js'
import { realPath } from '../common/paths.js'

const PROGRAM_NAME = /\.(dll|exe|[cm]?js|sh|py|ps1|cmd|bat)$/
const MAX_SCRIPT_BYTES = 64 * 1024
/** A wrapper may start another wrapper. */
const MAX_SCRIPT_DEPTH = 3

/** The files behind the words of a command: the programs, what their scripts start, and the assemblies beside them. */
export function filesBehind(words: string[], workingDirectory: string): string[] {
  const found = new Set<string>()
  let next = words.flatMap((word) => (path.isAbsolute(word) ? word : onPath(word)))
  for (let depth = 0; depth <= MAX_SCRIPT_DEPTH; depth++) {
    const files = unique(next).filter((file) => !found.has(file) && !isFolder(file))
    for (const file of files) found.add(file)
    next = files.flatMap((file) => programsUsedBy(file, workingDirectory))
  }
  return [...found]
}

function programsUsedBy(file: string, workingDirectory: string): string[] {
  try {
    const real = realPath(file)
    const folder = path.dirname(real)
    // An assembly loads those beside it, and an executable may only be the launcher of one.
    if (real.endsWith('.dll') || isFile(`${real.replace(/\.exe$/, '')}.dll`))
      return listFolder(folder).flatMap((name) =>
        /\.(dll|runtimeconfig\.json)$/.test(name) ? path.join(folder, name) : []
      )
    const text = isProgram(real) && fs.statSync(real).size <= MAX_SCRIPT_BYTES ? fs.readFileSync(real, 'utf8') : ''
    // A loader may be too large to search, and its module lies beside it.
    return [
      real,
      real.replace(/\.mjs$/, '.wasm'),
      ...(text.includes('\0') ? [] : programsNamedIn(text, [folder, workingDirectory]))
    ]
  } catch {
    return []
  }
}

/** A script is not run to learn its paths, so each word is tried from every folder that it could be relative to. */
function programsNamedIn(script: string, folders: string[]): string[] {
  const text = script
    .replace(/\$\{?(\w+)\}?/g, (_whole, name: string) => variable(name) ?? '')
    .replaceAll('~/', `${os.homedir()}/`)
  const quoted = [...text.matchAll(/"([^"\n]+)"|'([^'\n]+)'/g)].map(([, double, single]) => double ?? single ?? '')
  const words = unique([...text.split(/[\s"'`=;|&<>(){},]+/), ...quoted]).filter((word) => /\w|\.\./.test(word))
  // A word that starts with a slash may have followed a variable that the script sets.
  const pathsFrom = (bases: string[]): string[] =>
    unique(bases.flatMap((base) => words.flatMap((word) => [path.resolve(base, word), path.join(base, word)])))
  const near = pathsFrom(folders)
  return [
    // These need not exist, so that a compiler that is not built yet is noticed when it is.
    ...near.filter((file) => PROGRAM_NAME.test(file)),
    ...[...near, ...pathsFrom(near.filter(isFolder))].filter(isProgram),
    ...words.flatMap(onPath)
  ]
}

/** Other files are left out, because a wrapper may write a log. */
function isProgram(file: string): boolean {
  return isFile(file) && (PROGRAM_NAME.test(file) || (fs.statSync(file).mode & 0o111) !== 0)
}

export function onPath(word: string): string[] {
  const folders = /^\w[\w.-]*$/.test(word) ? (variable('PATH') ?? '').split(path.delimiter) : []
  return folders
    .map((folder) => path.resolve(folder, word))
    .filter(isProgram)
    .slice(0, 1)
}
