import { currentEnvironment } from './environment.js'
import { runProcess, succeeded } from './process.js'

export const COMMIT_SHA = /^[0-9a-f]{40,64}$/

/** What git prints, or undefined where there is no git, no repository or no such object. */
export async function askGit(cwd: string, ...args: string[]): Promise<Buffer | undefined> {
  // In a container job the checkout belongs to another user. These commands only read, and never fetch.
  const command = ['git', '-c', 'safe.directory=*', '--literal-pathspecs', ...args]
  const env = { ...currentEnvironment(), GIT_NO_LAZY_FETCH: '1', GIT_OPTIONAL_LOCKS: '0' }
  const result = await runProcess(command, { cwd, env, timeoutSeconds: 60 })
  return succeeded(result) ? result.stdout : undefined
}

export async function headCommit(cwd: string): Promise<string | undefined> {
  return (await askGit(cwd, 'rev-parse', '--verify', 'HEAD'))?.toString().trim()
}

export interface TreeEntry {
  mode: string
  sha: string
}

/** Every file of a commit, by its path. */
export type Tree = Map<string, TreeEntry>

export async function readLocalTree(cwd: string, commit: string): Promise<Tree | undefined> {
  const listing = await askGit(cwd, 'ls-tree', '-r', '-z', commit)
  if (!listing) return undefined
  const rows = listing.toString().matchAll(/(\d+) \w+ (\w+)\t([^\0]+)\0/g)
  return new Map([...rows].map(([, mode = '', sha = '', file = '']) => [file, { mode, sha }]))
}
