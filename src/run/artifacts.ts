import fs from 'node:fs'
import { listFolder, remove } from '../common/files.js'
import { expectedImages, SNAPSHOTS } from '../snapshot/kinds.js'
import { expects, fileIn, type Test } from '../suite/test.js'
import { RUNTIME_DLL } from '../toolchain/runtime-library.js'

export const FORMATTED_FOLDER = 'formatted'

/** What ghul-test, the compiler and ildasm write into a test's folder. Anything else there is someone's own. */
const ARTIFACTS = [
  /^(binary|formatted)\.(exe|pdb|runtimeconfig\.json)$/,
  /^(formatted-)?compiler(\.out|\.trim|\.trim\.out)$/,
  /^(err|warn|exception)\.(grep|sort|diff)$/,
  /^il\.(out|raw|res|err|tmp|diff)$/,
  /^format\.(out|err|diff)$/,
  /^(formatted-)?run\.(out|err|exit|diff|err\.diff|check\.out.*)$/,
  /^\.build\.rsp$/
]

/** `runtimeDll` is the library that the run uses, which stays even if it lies in this folder. */
export function removeArtifacts(test: Test, runtimeDll: string | undefined): void {
  const others = [
    ...expectedImages(test.files),
    ...(test.build === 'compiler' && runtimeDll !== fileIn(test, RUNTIME_DLL) ? [RUNTIME_DLL] : []),
    ...(expects(test, SNAPSHOTS.format.expected) ? [FORMATTED_FOLDER] : [])
  ]
  for (const name of listFolder(test.folder)) {
    if (others.includes(name) || ARTIFACTS.some((pattern) => pattern.test(name))) remove(fileIn(test, name))
  }
}

export function writeArtifacts(test: Test, files: Map<string, Buffer>): void {
  for (const [name, content] of files) {
    // A link of that name would lead the write elsewhere.
    remove(fileIn(test, name))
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
