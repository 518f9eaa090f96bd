import fs from 'node:fs'
import path from 'node:path'
import { isFolder, isLink, listFolder, remove } from '../common/files.js'
import { realPath } from '../common/paths.js'
import { diffNameOf, expectedImages, forAnyTarget, SNAPSHOTS } from '../snapshot/kinds.js'
import { callsCompiler, type Case, workFile } from './case.js'
import { holdsTest } from './discover.js'
import { FAILED_MARKER, MARKERS, type TestFolder } from './folder.js'

export const FORMATTED_FOLDER = 'formatted'
export const RUNTIME_DLL = 'ghul-runtime.dll'

const SNAPSHOT_FILES = Object.values(SNAPSHOTS).flatMap((kind) => [kind.actual, diffNameOf(kind)])

/** What else ghul-test, the compiler and ildasm write into a test's folder. */
const OTHER_ARTIFACTS = [
  /^(binary|formatted)\.(exe|exe\.mdb|wasm|mjs|externs\.mjs|pdb|cells\.json|runtimeconfig\.json)$/,
  /^(formatted-)?compiler(\.out|\.trim|\.trim\.out)$/,
  /^(err|warn)\.grep$|^exception\.(grep|sort|diff)$/,
  /^il\.(raw|res|err|tmp)$|^out\.il$/,
  /^format\.err$/,
  /^(formatted-)?run\.(out|err|exit|diff|err\.diff|check\.out.*)$/,
  /^\.build\.rsp$/
]

/** Any other file in a test's folder is someone's own. */
function isArtifact(name: string): boolean {
  return SNAPSHOT_FILES.includes(name) || OTHER_ARTIFACTS.some((pattern) => pattern.test(name))
}

/** What a build or the runner makes and keeps. */
const OUTPUT_FOLDER = /^(bin|obj|out|formatted|node_modules|\.git|\.targets.*)$/
const MAX_OWN_FILES = 1000

/** Whether the runner, a capture or a build makes a file or folder at this path. */
export function isMadeByRuns(file: string): boolean {
  const name = path.basename(file)
  // Outside a test, these two may be the names of tests.
  if (name === 'out' || name === FORMATTED_FOLDER) return holdsTest(path.dirname(file))
  const isImage = name.endsWith('.png') && expectedImages(listFolder(path.dirname(file))).includes(name)
  const isOurs = isArtifact(name) || name === RUNTIME_DLL || name.startsWith('.capture-')
  return isImage || isOurs || OUTPUT_FOLDER.test(name) || (name === FAILED_MARKER && !isFolder(file))
}

/** The files in and below a test's folder or its copy, without the runner's own and those of nested tests. */
export function ownFilesOf(test: Case, folder: string): string[] {
  const found: string[] = []
  // Only ghul-cli builds into out/, which is also a likely place for a program's results.
  const isOutput = (name: string): boolean => (name === 'out' ? test.build.by === 'ghul-cli' : OUTPUT_FOLDER.test(name))
  const walk = (prefix: string): void => {
    const entries = fs.readdirSync(path.join(folder, prefix), { withFileTypes: true })
    if (prefix !== '' && entries.some(({ name }) => MARKERS.some((marker) => marker === name))) return
    for (const entry of entries) {
      if (found.length === MAX_OWN_FILES) return
      if (entry.isFile()) found.push(prefix + entry.name)
      else if (entry.isDirectory() && !isOutput(entry.name)) walk(`${prefix}${entry.name}/`)
    }
  }
  walk('')
  const ours = [FAILED_MARKER, RUNTIME_DLL, ...expectedImages(test.files)]
  return found.filter((name) => !ours.includes(name) && !isArtifact(name))
}

/** `runtimeDll` is the library that the run links into the folder, if it links one. */
export function removeArtifacts(test: Case, runtimeDll: string | undefined): void {
  const library = workFile(test, RUNTIME_DLL)
  // A file stays if it is the library that the run uses, or if no other would take its place.
  const isOurs = runtimeDll === undefined ? isLink(library) : ![runtimeDll, realPath(runtimeDll)].includes(library)
  sweep(test.workFolder, test.files, callsCompiler(test) && isOurs)
  if (test.build.by === 'direct') removeAssembly(test.workFolder, test.build.project.assembly)
}

/** For a test whose failure has been accepted. */
export function removeFailureFiles({ folder, files }: Pick<TestFolder, 'folder' | 'files'>): void {
  // A direct build is known by the link and the runtimeconfig that it leaves beside the project.
  const isDirect = isLink(path.join(folder, RUNTIME_DLL)) && files.some((name) => name.endsWith('.ghulproj'))
  for (const name of isDirect ? files : []) {
    if (name.endsWith('.runtimeconfig.json')) removeAssembly(folder, name.replace('.runtimeconfig.json', ''))
  }
  sweep(folder, files, isLink(path.join(folder, RUNTIME_DLL)))
  removeArtifact(folder, FAILED_MARKER)
}

/** A folder of that name is someone's own, and may be another test. */
export function removeArtifact(folder: string, name: string): void {
  const file = path.join(folder, name)
  if (name === FORMATTED_FOLDER || isLink(file) || !isFolder(file)) remove(file)
}

function removeAssembly(folder: string, assembly: string): void {
  for (const ending of ['dll', 'pdb', 'runtimeconfig.json']) removeArtifact(folder, `${assembly}.${ending}`)
}

function sweep(folder: string, files: string[], withRuntime: boolean): void {
  const others = [
    ...expectedImages(files),
    ...(withRuntime ? [RUNTIME_DLL] : []),
    ...(files.map(forAnyTarget).includes(SNAPSHOTS.format.expected) ? [FORMATTED_FOLDER] : [])
  ]
  for (const name of listFolder(folder)) {
    if (others.includes(name) || isArtifact(name)) removeArtifact(folder, name)
  }
}

export function writeArtifacts(folder: string, files: Iterable<[string, Buffer]>): void {
  for (const [name, content] of new Map(files)) {
    // A link of that name would lead the write elsewhere.
    removeArtifact(folder, name)
    fs.writeFileSync(path.join(folder, name), content)
  }
}
