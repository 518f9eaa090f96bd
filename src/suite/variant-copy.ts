import fs from 'node:fs'
import path from 'node:path'
import { isFile, isFolder, listFolder, remove } from '../common/files.js'
import { isWithin, realPath } from '../common/paths.js'
import type { Target } from '../model/target.js'
import { forAnyTarget } from '../snapshot/kinds.js'
import { type Case, expectationName } from './case.js'
import { hasTrait, isStray } from './file-kinds.js'
import { fileIn, has } from './folder.js'

export const COPIES = '.targets'

/** A copy inside the test keeps the test's name, because the compiler derives namespaces from it. */
export function copyFolderOf(folder: string, target: Target, where: 'inside' | 'beside'): string {
  const name = path.basename(folder)
  return where === 'inside'
    ? path.join(folder, COPIES, target, name)
    : path.join(path.dirname(folder), `${COPIES}-${name}-${target}`)
}

/**
 * The compiler names a source that has no `namespace` after its folders, up to the nearest project file or test.json.
 * A copy beside its test, or with no such file, would add its own folders. This gives the names that the test has in place.
 */
export function withNamesAsInPlace(text: Buffer, { folder, workFolder }: Case): Buffer {
  if (workFolder === folder) return text
  const prefixOf = (each: string): Buffer =>
    Buffer.from(path.relative(path.dirname(folder), each).split(path.sep).map(namespacePartOf).join(''))
  const [inCopy, inPlace] = [prefixOf(workFolder), prefixOf(folder)]
  if (!text.includes(inCopy)) return text
  const renamed = text.toString('latin1').replaceAll(inCopy.toString('latin1'), () => inPlace.toString('latin1'))
  return Buffer.from(renamed, 'latin1')
}

function namespacePartOf(folderName: string): string {
  const identifier = folderName.replace(/[-.]/g, '_').replace(/[^\p{L}\p{Nd}_]/gu, '')
  return `${identifier.replace(/^(?=\P{L})/u, '`')}__`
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
    for (const name of listFolder(from).filter((each) => !isStray(each)))
      copyEntry(path.join(from, name), path.join(to, name), [...above, real])
  } catch (error) {
    // A nested test that is running may have just deleted the file.
    if (fs.existsSync(from)) throw error
  }
}
