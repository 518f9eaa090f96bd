import { headCommit, readLocalTree, type Tree, tryGit } from '../common/git.js'
import type { Report } from '../model/report.js'

/**
 * A test with no expectations is either new, or is meant to have no output.
 * This marks it as new if an earlier commit does not have its folder.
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
    // The tree does not list a submodule's files, so a test in one is never marked as new.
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
