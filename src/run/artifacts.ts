import fs from 'node:fs'
import { isFolder, isLink, listFolder, remove } from '../common/files.js'
import { realPath } from '../common/paths.js'
import { expectedImages, forAnyTarget, SNAPSHOTS } from '../snapshot/kinds.js'
import { FAILED_MARKER, fileIn, type Test, type TestFolder } from '../suite/test.js'
import { RUNTIME_DLL } from '../toolchain/compiler/runtime-library.js'

export const FORMATTED_FOLDER = 'formatted'

/** What ghul-test, the compiler and ildasm write into a test's folder. Anything else there is someone's own. */
const ARTIFACTS = [
  /^(binary|formatted)\.(exe|exe\.mdb|pdb|cells\.json|runtimeconfig\.json)$/,
  /^(formatted-)?compiler(\.out|\.trim|\.trim\.out)$/,
  /^(err|warn|exception)\.(grep|sort|diff)$/,
  /^il\.(out|raw|res|err|tmp|diff)$|^out\.il$/,
  /^format\.(out|err|diff)$/,
  /^(formatted-)?run\.(out|err|exit|diff|err\.diff|check\.out.*)$/,
  /^\.build\.rsp$/
]

export function removeArtifacts(test: Test, runtimeDll: string | undefined): void {
  const library = fileIn(test, RUNTIME_DLL)
  // A file stays if it is the library that the run uses, or if no other would take its place.
  const isOurs = runtimeDll === undefined ? isLink(library) : ![runtimeDll, realPath(runtimeDll)].includes(library)
  sweep(test, test.build === 'compiler' && isOurs)
}

/** For a test whose failure has been accepted. */
export function forgetFailure(test: TestFolder): void {
  sweep(test, isLink(fileIn(test, RUNTIME_DLL)))
  removeArtifact(test, FAILED_MARKER)
}

/** A folder of that name is someone's own, and may be another test. */
export function removeArtifact(test: TestFolder, name: string): void {
  const file = fileIn(test, name)
  if (name === FORMATTED_FOLDER || isLink(file) || !isFolder(file)) remove(file)
}

function sweep(test: TestFolder, withRuntime: boolean): void {
  const others = [
    ...expectedImages(test.files),
    ...(withRuntime ? [RUNTIME_DLL] : []),
    ...(test.files.map(forAnyTarget).includes(SNAPSHOTS.format.expected) ? [FORMATTED_FOLDER] : [])
  ]
  for (const name of listFolder(test.folder)) {
    if (others.includes(name) || ARTIFACTS.some((pattern) => pattern.test(name))) removeArtifact(test, name)
  }
}

export function writeArtifacts(test: Test, files: Map<string, Buffer>): void {
  for (const [name, content] of files) {
    // A link of that name would lead the write elsewhere.
    removeArtifact(test, name)
    fs.writeFileSync(fileIn(test, name), content)
  }
}

/** Puts the runtime library where .NET looks for it: beside the binary. */
export function linkRuntime(test: Test, runtimeDll: string | undefined): void {
  const link = fileIn(test, RUNTIME_DLL)
  if (runtimeDll === undefined || fs.existsSync(link)) return
  try {
    fs.symlinkSync(runtimeDll, link)
  } catch {
    // Windows grants links only to some users.
    fs.copyFileSync(runtimeDll, link)
  }
}
