import { headCommit, readLocalTree, type Tree, tryGit } from '../common/git.js'
import type { Report } from '../model/report.js'

/**
 * A test with no expectations is either new, or has always been expected to build in silence.
 * Only history can tell them apart: this marks as new those that an earlier tree does not have.
 */
export async function markNewTests(
  report: Report,
  earlier: (tests: string[]) => Promise<Tree | undefined>
): Promise<void> {
  const blank = report.tests.filter((test) => test.proposal?.age === 'blank' && test.path !== '.')
  const tree = blank.length > 0 ? await earlier(blank.map((test) => test.path)) : undefined
  if (!tree) return
  const folders = foldersOf(tree)
  for (const { path, proposal } of blank) {
    // A submodule is one entry, which says nothing of what lies in it.
    const isKnown = folders.has(path) || [...foldersAbove(path), path].some((folder) => tree.has(folder))
    if (proposal && !isKnown) proposal.age = 'new'
  }
}

export function foldersOf(tree: Tree): Set<string> {
  return new Set([...tree.keys()].flatMap(foldersAbove))
}

function foldersAbove(file: string): string[] {
  return [...file.matchAll(/\//g)].map(({ index }) => file.slice(0, index))
}

/** Empty for a repository with no commit yet, and undefined where there is no repository. */
export async function committedTree(root: string): Promise<Tree | undefined> {
  const commit = await headCommit(root)
  if (commit !== undefined) return readLocalTree(root, commit)
  return (await tryGit(root, 'rev-parse', '--git-dir')) && new Map()
}
