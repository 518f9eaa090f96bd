import path from 'node:path'
import { groupBy } from '../../common/collections.js'
import { headCommit, tryGit } from '../../common/git.js'
import { findCheckout, relativePosix } from '../../common/paths.js'

/** A path that git tracks. */
export interface Entry {
  /** Absolute. */
  file: string
  /** `unexported` is a pattern, for whatever an archive leaves out by it. */
  kind: 'file' | 'link' | 'submodule' | 'unexported'
  /** Whether a sparse checkout leaves it out. */
  isSkipped: boolean
  /** For a submodule, the commit that it should be at. */
  sha?: string
}

const KINDS: Record<string, Entry['kind']> = { '120000': 'link', '160000': 'submodule' }

export interface Index {
  entries: Entry[]
  /** The checkouts that git could list. */
  checkouts: Set<string>
  /** The submodules that are checked out at another commit than they should be. */
  moved: Set<string>
}

/** What git tracks at or under these paths, with one call for each checkout and two for each submodule that `enters` admits. */
export async function readIndex(folders: string[], enters: (submodule: string) => boolean): Promise<Index> {
  const checkouts = new Set<string>()
  const moved = new Set<string>()
  const enter = async ({ file, sha }: Entry): Promise<Entry[]> => {
    const [head, entries] = await Promise.all([headCommit(file), list(file, [file])])
    if (head !== sha) moved.add(file)
    return entries
  }
  const list = async (checkout: string, within: string[]): Promise<Entry[]> => {
    const paths = within.map((folder) => relativePosix(checkout, folder))
    const listing = await tryGit(checkout, 'ls-files', '-z', '-t', '--stage', '--', ...paths)
    if (!listing) return []
    checkouts.add(checkout)
    const own = [...listing.toString().matchAll(/(\S) (\d+) (\w+) \d\t([^\0]+)\0/g)].map(
      ([, tag, mode = '', sha, file = '']): Entry => ({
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
  const entries = await Promise.all(byCheckout.map(([checkout, within]) => list(checkout, fewOf(checkout, within))))
  return { entries: entries.flat(), checkouts, moved }
}

const MAX_PATHS = 40

/** A command line is short, and git compares every path with every entry. */
function fewOf(checkout: string, folders: string[]): string[] {
  return folders.length > MAX_PATHS ? [checkout] : folders
}
