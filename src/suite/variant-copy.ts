import fs from 'node:fs'
import path from 'node:path'
import { isFile, isFolder, listFolder, remove } from '../common/files.js'
import { isWithin, realPath } from '../common/paths.js'
import type { Target } from '../model/target.js'
import { forAnyTarget } from '../snapshot/kinds.js'
import { type Case, expectationName } from './case.js'
import { fileIn, has } from './folder.js'

const COPIES = '.targets'
const LEFTOVER =
  /^(failed|out\.il|binary\..*|formatted.*)$|\.(out|err|grep|sort|diff|exit|raw|tmp|mjs|wasm|exe|dll|pdb)$/
const LEFTOVER_FOLDER = /^(\..*|bin|obj|out|formatted)$/
/** With a marker in it, the copy would be a test of its own to a runner that enters dot-folders. */
const NOT_COPIED = ['ghulflags', 'test.json', 'targets']

/** Inside, the copy has the test's own name, from which the compiler derives namespaces. */
export function copyFolderOf(folder: string, target: Target, where: 'inside' | 'beside'): string {
  const name = path.basename(folder)
  return where === 'inside'
    ? path.join(folder, COPIES, target, name)
    : path.join(path.dirname(folder), `${COPIES}-${name}-${target}`)
}

export function removeCopies(folder: string, target: Target): void {
  for (const copy of [path.join(folder, COPIES, target), copyFolderOf(folder, target, 'beside')]) remove(copy)
  const copies = path.join(folder, COPIES)
  if (listFolder(copies).every((name) => name === '.gitignore')) remove(copies)
}

/** Makes a variant's copy anew. A test that is built in place loses its old copies, which a project could take for sources. */
export function prepareWorkFolder(test: Case): void {
  const { folder, workFolder } = test
  if (!test.isVariant) {
    if (has(test, COPIES)) remove(fileIn(test, COPIES))
    return
  }
  remove(workFolder)
  fs.mkdirSync(workFolder, { recursive: true })
  for (const name of test.files) {
    const copy = isFolder(fileIn(test, name)) ? name : nameInCopy(test, name)
    if (copy !== undefined) copyEntry(fileIn(test, name), path.join(workFolder, copy), [folder])
  }
  // Copies are left behind to be looked at, and must not be committed.
  fs.writeFileSync(path.join(isWithin(folder, workFolder) ? fileIn(test, COPIES) : workFolder, '.gitignore'), '*\n')
}

function nameInCopy(test: Case, name: string): string | undefined {
  const shared = forAnyTarget(name)
  if (name.endsWith('.expected')) return expectationName(test, shared) === name ? shared : undefined
  const isLeftover = LEFTOVER.test(name) && name !== 'externs.mjs' && !name.endsWith('.ghul')
  return isLeftover || NOT_COPIED.includes(name) ? undefined : name
}

/** Copies what links lead to. `above` holds the folders being copied, to which a link would lead in a circle. */
function copyEntry(from: string, to: string, above: string[]): void {
  try {
    if (isFile(from)) fs.copyFileSync(from, to)
    if (!isFolder(from) || LEFTOVER_FOLDER.test(path.basename(from))) return
    const real = realPath(from)
    if (above.some((folder) => isWithin(real, folder))) return
    fs.mkdirSync(to)
    for (const name of listFolder(from)) copyEntry(path.join(from, name), path.join(to, name), [...above, real])
  } catch (error) {
    // A test nested in this one may be tidying its folder just now.
    if (fs.existsSync(from)) throw error
  }
}
