import fs from 'node:fs'
import path from 'node:path'
import { isFolder, isLink, listFolder, remove } from '../common/files.js'
import { realPath } from '../common/paths.js'
import { expectedImages, forAnyTarget, SNAPSHOTS } from '../snapshot/kinds.js'
import { callsCompiler, type Case, workFile } from './case.js'
import { fileKindOf, hasTrait } from './file-kinds.js'
import { FAILED_MARKER, MARKERS, type TestFolder } from './folder.js'

export const FORMATTED_FOLDER = 'formatted'
export const RUNTIME_DLL = 'ghul-runtime.dll'

const MAX_OWN_FILES = 1000

/** The files in and below a test's folder or its copy, except generated files and those of nested tests. */
export function ownFilesOf(test: Case, folder: string): string[] {
  const found: string[] = []
  const isSkipped = (name: string): boolean => {
    // Only ghul-cli builds into out/. In other tests it may hold the program's results.
    if (name === 'out') return test.build.by === 'ghul-cli'
    return fileKindOf(`${name}/`) === 'generated' || hasTrait(`${name}/`, 'notSearched')
  }
  const walk = (prefix: string): void => {
    const entries = fs.readdirSync(path.join(folder, prefix), { withFileTypes: true })
    if (prefix !== '' && entries.some(({ name }) => MARKERS.some((marker) => marker === name))) return
    for (const entry of entries) {
      if (found.length === MAX_OWN_FILES) return
      if (entry.isFile()) found.push(prefix + entry.name)
      else if (entry.isDirectory() && !isSkipped(entry.name)) walk(`${prefix}${entry.name}/`)
    }
  }
  walk('')
  const images = expectedImages(test.files)
  return found.filter((name) => fileKindOf(name) !== 'generated' && !images.includes(name))
}

/** Removes what an earlier attempt left. `runtimeDll` is the library that this run links into the folder, if any. */
export function removeGeneratedFiles(test: Case, runtimeDll: string | undefined): void {
  const library = workFile(test, RUNTIME_DLL)
  // A real file stays if it is the library that this run uses, or if the run has none to link in its place.
  const removesLibrary =
    runtimeDll === undefined ? isLink(library) : ![runtimeDll, realPath(runtimeDll)].includes(library)
  removeGenerated(test.workFolder, test.files, callsCompiler(test) && removesLibrary)
  if (test.build.by === 'direct') removeAssembly(test.workFolder, test.build.project.assembly)
}

/** Cleans the folder of a test whose failure has been accepted. */
export function removeFailureFiles({ folder, files }: Pick<TestFolder, 'folder' | 'files'>): void {
  // A direct build leaves a link to the runtime and a runtimeconfig.json beside the project.
  const isDirect = isLink(path.join(folder, RUNTIME_DLL)) && files.some((name) => name.endsWith('.ghulproj'))
  for (const name of isDirect ? files : []) {
    if (name.endsWith('.runtimeconfig.json')) removeAssembly(folder, name.replace('.runtimeconfig.json', ''))
  }
  removeGenerated(folder, files, isLink(path.join(folder, RUNTIME_DLL)))
  removeGeneratedFile(folder, FAILED_MARKER)
}

/** Keeps a folder of that name, except formatted/, because it may be a nested test. */
export function removeGeneratedFile(folder: string, name: string): void {
  const file = path.join(folder, name)
  if (name === FORMATTED_FOLDER || isLink(file) || !isFolder(file)) remove(file)
}

function removeAssembly(folder: string, assembly: string): void {
  for (const ending of ['dll', 'pdb', 'runtimeconfig.json']) removeGeneratedFile(folder, `${assembly}.${ending}`)
}

function removeGenerated(folder: string, files: string[], withRuntime: boolean): void {
  const others = [
    ...expectedImages(files),
    ...(withRuntime ? [RUNTIME_DLL] : []),
    ...(files.map(forAnyTarget).includes(SNAPSHOTS.format.expected) ? [FORMATTED_FOLDER] : [])
  ]
  for (const name of listFolder(folder)) {
    if (others.includes(name) || hasTrait(name, 'deleted')) removeGeneratedFile(folder, name)
  }
}

export function writeGeneratedFiles(folder: string, files: Iterable<[string, Buffer]>): void {
  for (const [name, content] of new Map(files)) {
    // If the name is a link, writing would overwrite its target.
    removeGeneratedFile(folder, name)
    fs.writeFileSync(path.join(folder, name), content)
  }
}
