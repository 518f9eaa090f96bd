// The names of capture branches and the messages of capture commits. Users' repositories hold both, so neither may change.
import { compareBytewise } from '../../common/collections.js'
import { shortHash } from '../../common/hash.js'
import type { Commit } from '../objects.js'
import type { Branch } from '../refs.js'
import type { TreeDiff } from '../trees.js'

export const BRANCH_FOLDER = 'ghul-capture'

/**
 * The capture branch of a branch under test and a check name.
 * If it cannot be moved safely, it is replaced by `<name>.2`, then `<name>.3`, and so on.
 */
export function captureBranchName(branch: string, checkName: string): string {
  return `${namePrefix(branch)}${shortHash(branch, checkName).slice(0, 8)}`
}

function namePrefix(branch: string): string {
  return `${BRANCH_FOLDER}/${branch.replace(/[^a-z0-9]+/gi, '-').slice(0, 60)}-`
}

export function isCaptureBranch(name: string): boolean {
  return name.startsWith(`${BRANCH_FOLDER}/`)
}

/** Whether the name fits this branch under test. The hash is ignored, because it depends on the check name. */
export function isNamedAfter(name: string, branch: string): boolean {
  return withoutNumber(name).slice(0, -8) === namePrefix(branch)
}

export function withoutNumber(name: string): string {
  return name.replace(/\.\d+$/, '')
}

function numberOf(name: string): number {
  return Number(/\.(\d+)$/.exec(name)?.[1] ?? 1)
}

export function withNextNumber(name: string): string {
  return `${withoutNumber(name)}.${numberOf(name) + 1}`
}

/** The branch with the highest number among `name` and its replacements. */
export function newestBranch(branches: Branch[], name: string): Branch | undefined {
  return branches
    .filter((branch) => withoutNumber(branch.name) === withoutNumber(name))
    .sort((a, b) => numberOf(b.name) - numberOf(a.name))[0]
}

export function commitSubject(branch: string, checkName: string): string {
  return `Update the expectations of ${checkName} on ${branch}`
}

/** The branch under test that the commit's subject names, if it agrees with the name of the capture branch. */
export function testedBranchOf(name: string, { message }: Commit): string | undefined {
  const [, checkName = '', branch = ''] = /^Update the expectations of (.*) on (\S+)$/m.exec(message) ?? []
  return captureBranchName(branch, checkName) === withoutNumber(name) ? branch : undefined
}

function branchTrailer(name: string, tree: string): string {
  return `Ghul-Capture: ${shortHash(withoutNumber(name), tree)}`
}

/** Hashes the tree and the parents, so it no longer matches after an amend or a rebase. */
export function commitTrailer(name: string, { tree, parents }: Pick<Commit, 'tree' | 'parents'>): string {
  return `${branchTrailer(name, tree)} ${shortHash(parents)}`
}

/** Hashes the tree alone, so it still matches after a squash, and for any check name. */
export function treeTrailer(tree: string): string {
  return `Ghul-Capture-Tree: ${shortHash(tree)}`
}

/** Hashes the changed files alone, so it still matches after a rebase. */
export function diffTrailer(diff: TreeDiff): string {
  const sorted = [...diff].sort(([a], [b]) => compareBytewise(a, b))
  return `Ghul-Capture-Edits: ${shortHash(sorted.map(([file, entry]) => [file, entry?.mode, entry?.sha]))}`
}

/** Whether the message is, or quotes, that of a capture commit with this tree. Version 1.0 wrote no tree trailer. */
export function hasTrailerForTree(message: string, name: string, tree: string): boolean {
  return message.includes(treeTrailer(tree)) || message.includes(branchTrailer(name, tree))
}
