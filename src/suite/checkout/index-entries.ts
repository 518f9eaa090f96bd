import path from 'node:path'
import { groupBy } from '../../common/collections.js'
import { isFile, listFolder } from '../../common/files.js'
import { askGit } from '../../common/git.js'
import { findCheckout, relativePosix } from '../../common/paths.js'
import { readText } from '../../common/saved-text.js'

/** A path that git tracks. */
export interface Entry {
  /** Absolute. */
  file: string
  kind: 'file' | 'link' | 'submodule'
  /** Whether a sparse checkout leaves it out. */
  isSkipped: boolean
}

const KINDS: Record<string, Entry['kind']> = { '120000': 'link', '160000': 'submodule' }

export interface Index {
  entries: Entry[]
  /** The checkouts that git could list. */
  checkouts: Set<string>
}

/** What git tracks under these folders, with one call for each checkout and each submodule that `enters` admits. */
export async function readIndex(folders: string[], enters: (submodule: string) => boolean): Promise<Index> {
  const checkouts = new Set<string>()
  const list = async (checkout: string, within: string[]): Promise<Entry[]> => {
    const paths = within.map((folder) => relativePosix(checkout, folder))
    const listing = await askGit(checkout, 'ls-files', '-z', '-t', '--stage', '--', ...paths)
    if (!listing) return []
    checkouts.add(checkout)
    const own = [...listing.toString().matchAll(/(\S) (\d+) \w+ \d\t([^\0]+)\0/g)].map(
      ([, tag, mode = '', file = '']): Entry => ({
        file: checkout + path.sep + file.replaceAll('/', path.sep),
        kind: KINDS[mode] ?? 'file',
        isSkipped: tag === 'S'
      })
    )
    const inner = own.filter(({ file, kind }) => kind === 'submodule' && findCheckout(file) === file && enters(file))
    return [own, ...(await Promise.all(inner.map(({ file }) => list(file, [file]))))].flat()
  }
  const byCheckout = [...groupBy(folders, (folder) => findCheckout(folder) ?? '')].filter(([checkout]) => checkout)
  const entries = await Promise.all(byCheckout.map(([checkout, within]) => list(checkout, fewOf(checkout, within))))
  return { entries: entries.flat(), checkouts }
}

const MOST_PATHS = 20

/** A command line is short, and git compares every path with every entry. */
function fewOf(checkout: string, folders: string[]): string[] {
  return folders.length > MOST_PATHS ? [checkout] : folders
}

/** Where there is no git, actions/checkout unpacks an archive. That has .gitmodules, and none of what it names. */
export function submodulesOfArchive(root: string): Entry[] {
  const file = path.join(root, '.gitmodules')
  const named = isFile(file) ? [...readText(file).matchAll(/^\s*path\s*=\s*"?(.+?)"?\s*$/gm)] : []
  return named
    .map(([, folder = '']): Entry => ({ file: path.join(root, folder), kind: 'submodule', isSkipped: false }))
    .filter((entry) => listFolder(entry.file).length === 0)
}
