// Where there is no git, actions/checkout unpacks an archive. Only its dot-files tell of what it lacks.
import fs from 'node:fs'
import path from 'node:path'
import { minimatch } from 'minimatch'
import { unique } from '../../common/collections.js'
import { isFile } from '../../common/files.js'
import { ancestors, isWithin } from '../../common/paths.js'
import { readText } from '../../common/read-file.js'
import type { Search } from '../discover.js'
import { isRead, KNOWN_NAMES } from '../lint.js'
import type { Entry } from './index-entries.js'

const SAMPLE_NAMES = [...KNOWN_NAMES, 'test.ghul', 'image.png.expected']

/** The submodules that the archive names, and its rules of `export-ignore` that bear on tests in these folders. */
export function entriesOfArchive(root: string, folders: string[], search: Search): Entry[] {
  const submodules = matchesIn(path.join(root, '.gitmodules'), /^\s*path\s*=\s*"?(.+?)"?\s*$/gm).map(
    (folder): Entry => ({ file: path.join(root, folder), kind: 'submodule', isSkipped: false })
  )
  const unexported = unique(folders.flatMap(ancestors))
    .filter((folder) => isWithin(root, folder))
    .flatMap((folder) =>
      matchesIn(path.join(folder, '.gitattributes'), /^[ \t]*([^#\s]\S*)[ \t](?:.*[ \t])?export-ignore(?!\S)/gm)
        .filter((pattern) => mayOmitTests(folder, pattern, search))
        .map((pattern): Entry => ({ file: path.join(folder, pattern), kind: 'unexported', isSkipped: false }))
    )
  return [...submodules, ...unexported]
}

function matchesIn(file: string, pattern: RegExp): string[] {
  return isFile(file) ? [...readText(file).matchAll(pattern)].map(([, found = '']) => found) : []
}

function mayOmitTests(folder: string, pattern: string, search: Search): boolean {
  const name = path.posix.basename(pattern)
  const isOfTests = isRead(name) || SAMPLE_NAMES.some((sample) => minimatch(sample, name))
  const mayBeFolder = !name.includes('.')
  const isAtAnyDepth = /^(\*\*\/)?[^/]+\/?$/.test(pattern)
  if (isAtAnyDepth) return isOfTests ? search.mayEnter(folder) : mayBeFolder && search.covers(folder)
  const target = path.join(folder, pattern)
  // A folder without .git may as well be a whole copy.
  return (isOfTests || mayBeFolder) && search.mayEnter(target) && !fs.existsSync(target)
}
