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
  isSkipped: boolean
  /** For a submodule, the commit that it should be at. */
  sha?: string
}

/** With more paths than this the whole checkout is listed, which is quicker and fits on a command line. */
const MAX_PATHS = 40
const KINDS: Record<string, IndexEntry['kind']> = { '120000': 'link', '160000': 'submodule' }

export interface GitIndex {
  entries: IndexEntry[]
  /** The checkouts that git could list. */
  checkouts: Set<string>
  /** The submodules that are checked out at another commit than they should be. */
  moved: Set<string>
}

/** What git tracks at or under these paths, including the submodules for which `enters` is true. */
export async function readIndex(folders: string[], enters: (submodule: string) => boolean): Promise<GitIndex> {
  const checkouts = new Set<string>()
  const moved = new Set<string>()
  const enter = async ({ file, sha }: IndexEntry): Promise<IndexEntry[]> => {
    const [head, entries] = await Promise.all([headCommit(file), list(file, [file])])
    if (head !== sha) moved.add(file)
    return entries
  }
  const list = async (checkout: string, within: string[]): Promise<IndexEntry[]> => {
    const paths = within.map((folder) => relativePosix(checkout, folder))
    const listing = await tryGit(checkout, 'ls-files', '-z', '-t', '--stage', '--', ...paths)
    if (!listing) return []
    checkouts.add(checkout)
    const own = [...listing.toString().matchAll(/(\S) (\d+) (\w+) \d\t([^\0]+)\0/g)].map(
      ([, tag, mode = '', sha, file = '']): IndexEntry => ({
        file: checkout + path.sep + file.replaceAll('/', path.sep),
        kind: KINDS[mode] ?? 'file',
        isSkipped: tag === 'S',
        sha
      })
    )
    const inner = own.filter(({ file, kind }) => kind === 'submodule' && findCheckout(file) === file && enters(file))
    return [own, ...(await Promise.all(inner.map(enter)))].flat()
  }
  const byCheckout = [...groupBy(folders, (folder) => findCheckout(folder) ?? '')].filter(([checkout]) => checkout)
  const entries = await Promise.all(
    byCheckout.map(([checkout, within]) => list(checkout, within.length > MAX_PATHS ? [checkout] : within))
  )
  return { entries: entries.flat(), checkouts, moved }
}

/** Without git, actions/checkout unpacks an archive. This lists its submodules and export-ignore patterns. */
export function entriesOfArchive(root: string, folders: string[], scope: SearchScope): IndexEntry[] {
  const submodules = matchesIn(path.join(root, '.gitmodules'), /^\s*path\s*=\s*"?(.+?)"?\s*$/gm).map(
    (folder): IndexEntry => ({ file: path.join(root, folder), kind: 'submodule', isSkipped: false })
  )
  const unexported = unique(folders.flatMap(ancestors))
    .filter((folder) => isWithin(root, folder))
    .flatMap((folder) =>
      matchesIn(path.join(folder, '.gitattributes'), /^[ \t]*([^#\s]\S*)[ \t](?:.*[ \t])?export-ignore(?!\S)/gm)
        .filter((pattern) => mayOmitTests(folder, pattern, scope))
        .map((pattern): IndexEntry => ({ file: path.join(folder, pattern), kind: 'unexported', isSkipped: false }))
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
