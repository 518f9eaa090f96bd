// What a test's results rest on, apart from the toolchain. A capture checks that none of it has changed.
import fs from 'node:fs'
import path from 'node:path'
import { isFile } from '../common/files.js'
import { readBytes } from '../common/read-file.js'
import { expectedImages } from '../snapshot/kinds.js'
import { holdsTest } from './discover.js'
import { fileKindOf } from './file-kinds.js'
import { findDifference, fingerprintOf, type TestFolder } from './folder.js'

/** Fingerprints, by path from the test's folder. */
export type InputFingerprints = Record<string, string>

/** A test's sources and inputs, and the data files that git tracks. Other data may be what its program wrote. */
export function inputsOf({ folder, files, tracked }: TestFolder): InputFingerprints {
  const images = expectedImages(files)
  return readInputs(folder, (name) => tracked?.has(name) === true && !images.includes(name))
}

/** Leaves out the data files that changed while the test ran, which its program may rewrite each time. */
export function withoutRewrittenData(folder: string, inputs: InputFingerprints): InputFingerprints {
  const now = readInputs(folder, (name) => Object.hasOwn(inputs, name))
  return Object.fromEntries(Object.entries(inputs).filter(([name, hash]) => !isData(name) || now[name] === hash))
}

/** Names an input that was edited, added or removed since these fingerprints were taken. */
export function findChangedInput(folder: string, then: InputFingerprints): string | undefined {
  return findDifference(
    then,
    readInputs(folder, (name) => Object.hasOwn(then, name))
  )
}

function readInputs(folder: string, wantsData: (name: string) => boolean): InputFingerprints {
  const inputs = namesIn(folder, '').flatMap((name) => {
    const isWanted = isData(name) ? wantsData(name) : ['source', 'input'].includes(fileKindOf(path.basename(name)))
    const fingerprint = isWanted && fingerprintIfReadable(path.join(folder, name))
    return fingerprint ? [[name, fingerprint] as const] : []
  })
  return Object.fromEntries(inputs)
}

function isData(name: string): boolean {
  return fileKindOf(path.basename(name)) === 'data'
}

/** The files in and below a folder, except those of nested tests and of generated folders. */
function namesIn(folder: string, prefix: string): string[] {
  try {
    return fs.readdirSync(path.join(folder, prefix), { withFileTypes: true }).flatMap((entry) => {
      const name = prefix + entry.name
      if (!entry.isDirectory()) return [name]
      const isOwn = fileKindOf(`${entry.name}/`) === 'data' && !holdsTest(path.join(folder, name))
      return isOwn ? namesIn(folder, `${name}/`) : []
    })
  } catch {
    return []
  }
}

/** A test reports an unreadable file by itself, if it needs it. */
function fingerprintIfReadable(file: string): string | undefined {
  try {
    return isFile(file) ? fingerprintOf(path.basename(file), readBytes(file)) : undefined
  } catch {
    return undefined
  }
}
