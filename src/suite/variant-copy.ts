import fs from 'node:fs'
import path from 'node:path'
import { isFile, isFolder, listFolder, remove } from '../common/files.js'
import { isWithin, realPath } from '../common/paths.js'
import type { Target } from '../model/target.js'
import { forAnyTarget } from '../snapshot/kinds.js'
import { type Case, expectationName } from './case.js'
import { hasTrait } from './file-kinds.js'
import { fileIn, has } from './folder.js'

const COPIES = '.targets'

/** A copy inside the test keeps the test's name, because the compiler derives namespaces from it. */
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

/** Makes a fresh copy for a variant. For any other case it removes old copies, since a project would compile them. */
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
  // Copies stay after the run for inspection, and must not be committed.
  fs.writeFileSync(path.join(isWithin(folder, workFolder) ? fileIn(test, COPIES) : workFolder, '.gitignore'), '*\n')
}

function nameInCopy(test: Case, name: string): string | undefined {
  const shared = forAnyTarget(name)
  if (name.endsWith('.expected')) return expectationName(test, shared) === name ? shared : undefined
  return hasTrait(name, 'notCopied') ? undefined : name
}

/** Follows links. `above` lists the folders being copied, so that a cycle of links ends. */
function copyEntry(from: string, to: string, above: string[]): void {
  try {
    if (isFile(from)) fs.copyFileSync(from, to)
    if (!isFolder(from) || hasTrait(`${path.basename(from)}/`, 'notCopied')) return
    const real = realPath(from)
    if (above.some((folder) => isWithin(real, folder))) return
    fs.mkdirSync(to)
    for (const name of listFolder(from)) copyEntry(path.join(from, name), path.join(to, name), [...above, real])
  } catch (error) {
    // A nested test that is running may have just deleted the file.
    if (fs.existsSync(from)) throw error
  }
}
