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
  const others = [
    ...(callsCompiler(test) && removesLibrary ? [RUNTIME_DLL] : []),
    ...(test.build.by === 'direct' ? assemblyFiles(test.build.project.assembly) : [])
  ]
  for (const name of generatedIn(test.workFolder, test.files, others)) remove(workFile(test, name))
}

/** The names of what a failed attempt has left in a test's folder. */
export function failureFilesOf({ folder, files }: Pick<TestFolder, 'folder' | 'files'>): string[] {
  const isLinked = isLink(path.join(folder, RUNTIME_DLL))
  // A direct build leaves a link to the runtime and a runtimeconfig.json beside the project.
  const isDirect = isLinked && files.some((name) => name.endsWith('.ghulproj'))
  const assemblies = (isDirect ? files : []).flatMap((name) => /^(.*)\.runtimeconfig\.json$/.exec(name)?.[1] ?? [])
  const others = [...assemblies.flatMap(assemblyFiles), ...(isLinked ? [RUNTIME_DLL] : []), FAILED_MARKER]
  return generatedIn(folder, files, others)
}

/** Cleans the folder of a test whose failure has been accepted. */
export function removeFailureFiles(test: Pick<TestFolder, 'folder' | 'files'>): void {
  for (const name of failureFilesOf(test)) remove(path.join(test.folder, name))
}

export function removeGeneratedFile(folder: string, name: string): void {
  if (isRemovable(folder, name)) remove(path.join(folder, name))
}

/** A folder with a generated file's name stays, except formatted/, because it may be a nested test. */
function isRemovable(folder: string, name: string): boolean {
  const file = path.join(folder, name)
  return name === FORMATTED_FOLDER || isLink(file) || !isFolder(file)
}

function assemblyFiles(assembly: string): string[] {
  return ['dll', 'pdb', 'runtimeconfig.json'].map((ending) => `${assembly}.${ending}`)
}

/** The names in a folder that every run deletes, with those of `others` that are there. */
function generatedIn(folder: string, files: string[], others: string[]): string[] {
  const formats = files.map(forAnyTarget).includes(SNAPSHOTS.format.expected)
  const names = [...others, ...expectedImages(files), ...(formats ? [FORMATTED_FOLDER] : [])]
  return listFolder(folder).filter(
    (name) => (names.includes(name) || hasTrait(name, 'deleted')) && isRemovable(folder, name)
  )
}

export function writeGeneratedFiles(folder: string, files: Iterable<[string, Buffer]>): void {
  for (const [name, content] of new Map(files)) {
    // If the name is a link, writing would overwrite its target.
    removeGeneratedFile(folder, name)
    fs.writeFileSync(path.join(folder, name), content)
  }
}
