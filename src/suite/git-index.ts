// Lists the files that the commit holds, from git's index. Without git it reads .gitmodules and .gitattributes.
import fs from 'node:fs'
import path from 'node:path'
import { minimatch } from 'minimatch'
import { groupBy, unique } from '../common/collections.js'
import { isFile } from '../common/files.js'
import { headCommit, tryGit } from '../common/git.js'
import { ancestors, findCheckout, isWithin, relativePosix } from '../common/paths.js'
import { readText } from '../common/read-file.js'
import type { SearchScope } from './discover.js'
import { hasTrait, SAMPLE_READ_NAMES } from './file-kinds.js'

/** A path that git tracks. */
export interface IndexEntry {
  /** Absolute. */
  file: string
  /** For `unexported`, `file` is an export-ignore pattern. */
  kind: 'file' | 'link' | 'submodule' | 'unexported'
  /** Whether a sparse checkout leaves it out. */
  isSkipped?: boolean
  /** Whether a submodule is checked out at another commit than it should be. */
  isMoved?: boolean
}

/** With more paths than this the whole checkout is listed, which is quicker and fits on a command line. */
const MAX_PATHS = 40
const KINDS: Record<string, IndexEntry['kind']> = { '120000': 'link', '160000': 'submodule' }

/** What git tracks at or under these paths, by each checkout that it can list. Submodules in scope are listed too. */
export async function readIndex(folders: string[], scope: SearchScope): Promise<Map<string, IndexEntry[]>> {
  const index = new Map<string, IndexEntry[]>()
  const list = async (checkout: string, within: string[]): Promise<void> => {
    const paths = (within.length > MAX_PATHS ? [checkout] : within).map((folder) => relativePosix(checkout, folder))
    const listing = await tryGit(checkout, 'ls-files', '-z', '-t', '--stage', '--', ...paths)
    if (!listing) return
    const entries = index.get(checkout) ?? []
    index.set(checkout, entries)
    for (const [, tag, mode = '', sha, name = ''] of listing.toString().matchAll(/(\S) (\d+) (\w+) \d\t([^\0]+)\0/g)) {
      const file = checkout + path.sep + name.replaceAll('/', path.sep)
      const kind = KINDS[mode] ?? 'file'
      const enters = kind === 'submodule' && findCheckout(file) === file && scope.mayEnter(file)
      entries.push({ file, kind, isSkipped: tag === 'S', isMoved: enters && sha !== (await headCommit(file)) })
      if (enters) await list(file, [file])
    }
  }
  for (const [checkout, within] of groupBy(folders, (folder) => findCheckout(folder) ?? '')) {
    if (checkout) await list(checkout, within)
  }
  return index
}

/** Without git, actions/checkout unpacks an archive. This lists its submodules and export-ignore patterns. */
export function entriesOfArchive(root: string, folders: string[], scope: SearchScope): IndexEntry[] {
  const submodules = matchesIn(path.join(root, '.gitmodules'), /^\s*path\s*=\s*"?(.+?)"?\s*$/gm).map(
    (folder): IndexEntry => ({ file: path.join(root, folder), kind: 'submodule' })
  )
  const unexported = unique(folders.flatMap(ancestors))
    .filter((folder) => isWithin(root, folder))
    .flatMap((folder) =>
      matchesIn(path.join(folder, '.gitattributes'), /^[ \t]*([^#\s]\S*)[ \t](?:.*[ \t])?export-ignore(?!\S)/gm)
        .filter((pattern) => mayOmitTests(folder, pattern, scope))
        .map((pattern): IndexEntry => ({ file: path.join(folder, pattern), kind: 'unexported' }))
    )
  return [...submodules, ...unexported]
}

function matchesIn(file: string, pattern: RegExp): string[] {
  return isFile(file) ? [...readText(file).matchAll(pattern)].map(([, found = '']) => found) : []
}

function mayOmitTests(folder: string, pattern: string, scope: SearchScope): boolean {
  const name = path.posix.basename(pattern)
  const isOfTests = hasTrait(name, 'read') || SAMPLE_READ_NAMES.some((sample) => minimatch(sample, name))
  const mayBeFolder = !name.includes('.')
  const isAtAnyDepth = /^(\*\*\/)?[^/]+\/?$/.test(pattern)
  if (isAtAnyDepth) return isOfTests ? scope.mayEnter(folder) : mayBeFolder && scope.covers(folder)
  const target = path.join(folder, pattern)
  // If the path exists, this is a full copy rather than an archive.
  return (isOfTests || mayBeFolder) && scope.mayEnter(target) && !fs.existsSync(target)
}
