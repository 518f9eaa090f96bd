import { headCommit, readLocalTree, type Tree, tryGit } from '../common/git.js'
import type { Report, TestResult } from '../model/report.js'
import { originFinder } from './origins.js'

/**
 * A test with no expectations is either new, or is meant to have no output.
 * This marks it as new if an earlier commit has neither its folder nor a test that it may have come from.
 */
export async function markNewTests(
  report: Report,
  root: string,
  earlier: (tests: string[]) => Promise<Tree | undefined>
): Promise<void> {
  const blank = report.tests.filter((test) => test.proposal?.age === 'blank' && test.path !== '.')
  const tree = blank.length > 0 ? await earlier(blank.map((test) => test.path)) : undefined
  if (!tree) return
  const folders = foldersOf(tree)
  // The tree does not list a submodule's files, so a test in one is never marked as new.
  const isAdded = ({ path }: TestResult): boolean =>
    !folders.has(path) && ![...foldersAbove(path), path].some((folder) => tree.has(folder))
  const originOf = originFinder(tree, root, report.tests.filter(isAdded))
  for (const test of blank.filter(isAdded)) {
    const origin = originOf(test)
    if (test.proposal) Object.assign(test.proposal, origin === undefined ? { age: 'new' } : { origin })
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
