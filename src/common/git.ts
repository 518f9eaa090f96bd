import path from 'node:path'
import { groupBy, memoise } from './collections.js'
import { findCheckout, relativePosix } from './paths.js'
import { runProcess, succeeded } from './process.js'

export const COMMIT_SHA = /^[0-9a-f]{40,64}$/

/** What git prints, or undefined where there is no git, no repository or no such object. */
export function tryGit(cwd: string, ...args: string[]): Promise<Buffer | undefined> {
  return readFromGit(cwd, ['--literal-pathspecs', ...args])
}

async function readFromGit(cwd: string, args: string[], input?: Buffer): Promise<Buffer | undefined> {
  // In a container job the checkout belongs to another user. These commands only read, and never fetch.
  const command = ['git', '-c', 'safe.directory=*', ...args]
  const env = { GIT_NO_LAZY_FETCH: '1', GIT_OPTIONAL_LOCKS: '0' }
  const result = await runProcess(command, { cwd, env, input, timeoutSeconds: 60 })
  return succeeded(result) ? result.stdout : undefined
}

/** Of these files, which need not exist, those that `git add` would pass over, each with the rule that says so. */
export async function ignoredByGit(files: string[]): Promise<Map<string, string>> {
  const ignored = new Map<string, string>()
  const checkoutOf = memoise(findCheckout)
  for (const [checkout, own] of groupBy(files, (file) => checkoutOf(path.dirname(file)) ?? '')) {
    if (checkout === '') continue
    const input = Buffer.from(own.map((file) => `./${relativePosix(checkout, file)}`).join('\0'))
    const listing = await readFromGit(checkout, ['check-ignore', '-z', '--verbose', '--stdin'], input)
    const rows = String(listing ?? '').matchAll(/(.*?)\0(\d+)\0(.*?)\0(.*?)\0/gs)
    for (const [, source = '', line = '', pattern = '', file = ''] of rows) {
      if (!pattern.startsWith('!')) ignored.set(path.join(checkout, file), `${source}:${line}: ${pattern}`)
    }
  }
  return ignored
}

export async function headCommit(cwd: string): Promise<string | undefined> {
  return (await tryGit(cwd, 'rev-parse', '--verify', 'HEAD'))?.toString().trim()
}

export interface TreeEntry {
  mode: string
  sha: string
}

/** Every file of a commit, by its path. */
export type Tree = Map<string, TreeEntry>

export async function readLocalTree(cwd: string, commit: string): Promise<Tree | undefined> {
  const listing = await tryGit(cwd, 'ls-tree', '-r', '-z', commit)
  if (!listing) return undefined
  const rows = listing.toString().matchAll(/(\d+) \w+ (\w+)\t([^\0]+)\0/g)
  return new Map([...rows].map(([, mode = '', sha = '', file = '']) => [file, { mode, sha }]))
}
