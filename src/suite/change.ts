import { unique } from '../common/collections.js'
import { messageOf } from '../common/errors.js'
import { headCommit, readLocalTree, type Tree, tryGit } from '../common/git.js'
import { findCheckout } from '../common/paths.js'

/** The commit that the checkout is compared with. */
export interface Base {
  /** A commit or a ref. Missing where the event has none. */
  name?: string
  /** Gets the files of a commit that a shallow checkout lacks. */
  fetchTree?: (commit: string) => Promise<Tree>
  /** False in CI, where untracked files come from earlier steps. */
  countsUntracked: boolean
}

/** The files that differ from the base, by their paths from the root. `unknown` says why git cannot list them. */
export type ChangedFiles = { since: string; files: string[] } | { unknown: string }

export async function readChangedFiles(
  root: string,
  { name, fetchTree, countsUntracked }: Base
): Promise<ChangedFiles> {
  if (name === undefined) return { unknown: 'this event has no earlier commit to compare with' }
  if (findCheckout(root) !== root) return { unknown: 'the tests are not in a git checkout' }
  // A job that checks out another commit than the change's would otherwise pass with nothing run.
  if (fetchTree && name === (await headCommit(root))) return { unknown: 'the checkout is the base itself' }
  const since = name.replace(/^([0-9a-f]{7})[0-9a-f]{33,57}$/, '$1')
  const list = async (...args: string[]): Promise<string[] | undefined> =>
    (await tryGit(root, ...args))?.toString().split('\0').filter(Boolean)
  const diff = (...commits: string[]): Promise<string[] | undefined> =>
    list('diff', '--name-only', '-z', '--no-renames', '--ignore-submodules=none', '--end-of-options', ...commits, '--')
  const fetched = async (): Promise<string[] | undefined> => {
    const head = fetchTree && (await readLocalTree(root, 'HEAD'))
    return head && differences(await fetchTree(name), head)
  }
  try {
    const parts = await Promise.all([
      name === 'HEAD' ? [] : diff(name, 'HEAD').then((files) => files ?? fetched()),
      diff('HEAD'),
      countsUntracked ? list('ls-files', '-z', '--others', '--exclude-standard') : []
    ])
    if (parts.includes(undefined)) return { unknown: `git cannot compare the checkout with ${since}` }
    return { since, files: unique(parts.flatMap((files) => files ?? [])) }
  } catch (error) {
    return { unknown: `${since} could not be fetched: ${messageOf(error)}` }
  }
}

function differences(before: Tree, after: Tree): string[] {
  const versionOf = (tree: Tree, file: string): string => `${Number(tree.get(file)?.mode)} ${tree.get(file)?.sha ?? ''}`
  return unique([...before.keys(), ...after.keys()]).filter(
    (file) => versionOf(before, file) !== versionOf(after, file)
  )
}
