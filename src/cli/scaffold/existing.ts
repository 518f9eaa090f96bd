// What a repository has already, which new files must go with.
import fs from 'node:fs'
import path from 'node:path'
import { messageOf, SetupError } from '../../common/errors.js'
import { findFileUpward, relativePosix } from '../../common/paths.js'
import { DEFAULT_TESTS } from '../../model/options.js'
import { isExpectation } from '../../snapshot/kinds.js'
import { CONFIGURATION_FILE } from '../../suite/configuration.js'
import { discover } from '../../suite/discover.js'
import { fileKindOf } from '../../suite/file-kinds.js'
import { COMPILER_MARKERS, MARKERS, type TestFolder } from '../../suite/folder.js'
import { CLI_MANIFEST, type Repository } from './project.js'

/** The tests below a folder, of any form. Another tool's test.json, or a project of the repository's own, is none. */
export async function existingTests(folder: string, root: string): Promise<TestFolder[]> {
  const { folders } = await discover([folder], root, root, [...MARKERS])
  return folders.filter(({ folder: test, files }) =>
    COMPILER_MARKERS.some((marker) => files.includes(marker))
      ? files.some((name) => fileKindOf(name) === 'source' || name === CLI_MANIFEST)
      : files.some(isExpectation) || relativePosix(folder, test).split('/').includes(DEFAULT_TESTS)
  )
}

export function hasConfiguration({ folder }: Repository): boolean {
  return findFileUpward(folder, CONFIGURATION_FILE) !== undefined
}

/** Writes a file unless something has its name, and says whether it did. */
export function writeIfMissing(file: string, content: string): boolean {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true })
    if (fs.lstatSync(file, { throwIfNoEntry: false })) return false
    fs.writeFileSync(file, content, { flag: 'wx' })
    return true
  } catch (error) {
    throw new SetupError(`${file} could not be written: ${messageOf(error)}`)
  }
}
