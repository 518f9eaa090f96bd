// Recognises earlier captures: on a capture branch, and at the head of the branch under test.
import { entryFilesOf } from '../../capture/known-failures.js'
import { type CapturePlan, planCapture, refuseWhere } from '../../report/capture-plan.js'
import type { GitHubWithToken } from '../connection.js'
import type { Commit } from '../objects.js'
import { branchOf, isOpen, type Pull, pullsFrom } from '../pulls/pulls.js'
import { type Branch, tipOf } from '../refs.js'
import { includesDiff, type TreeDiff } from '../trees.js'
import { commitTrailer, diffTrailer, hasTrailerForTree, testedBranchOf, treeTrailer } from './names.js'
import { type CaptureContext, isExpectationPath, testOf } from './request.js'

/** How many merges from "Update branch" are followed to find the capture commit under them. */
const MAX_MERGES = 20
const MAX_CONSECUTIVE_CAPTURES = 50
/** Each ticked box makes a commit. */
const MAX_TICKED_CAPTURES = 100
const GITHUB_COMMITTER = 'noreply@github.com'
export const JUST_CAPTURED =
  'a capture was just merged and nothing else changed, so the output varies with time or place'

export interface CaptureCommit extends Commit {
  /** Its only parent, which is a commit of the branch under test. */
  base: string
  diff: () => Promise<TreeDiff>
}

export interface CaptureBranch extends Branch {
  /**
   * - `active`: it holds only a capture commit, and its pull request has not been closed.
   * - `finished`: it was merged, or it holds only a capture commit and its pull request was closed.
   * - `edited`: it holds a person's commits.
   * - `edited-closed`: it holds a person's commits, and its pull request was closed.
   */
  state: 'active' | 'finished' | 'edited' | 'edited-closed'
  /** Present when the state is `active`. */
  capture?: CaptureCommit
  pulls: Pull[]
  openPull?: Pull
}

export async function inspectBranch(github: GitHubWithToken, branch: Branch): Promise<CaptureBranch> {
  const pulls = await pullsFrom(github.api, branch.name)
  const openPull = pulls.find(isOpen)
  const closedPull = openPull ? undefined : pulls.find((pull) => pull.head.sha === branch.sha)
  const found = { ...branch, openPull, pulls }
  if (closedPull?.merged_at) return { ...found, state: 'finished' }
  const capture = await findCaptureCommit(github, branch)
  if (capture) return closedPull ? { ...found, state: 'finished' } : { ...found, state: 'active', capture }
  if (await github.objects.contains(github.event.head, branch.sha)) return { ...found, state: 'finished' }
  return { ...found, state: closedPull ? 'edited-closed' : 'edited' }
}

/** Follows the merges and rebases that "Update branch" makes. Undefined if the branch holds any work of a person's. */
export async function findCaptureCommit(
  github: GitHubWithToken,
  { name, sha }: Branch,
  merges = 0
): Promise<CaptureCommit | undefined> {
  const { objects } = github
  const commit = await objects.commit(sha)
  const [first, second, third] = commit.parents
  if (first === undefined || third !== undefined || merges > MAX_MERGES) return undefined
  const candidate: CaptureCommit = { ...commit, base: first, diff: () => objects.diff(first, sha) }
  if (commit.message.includes(commitTrailer(name, commit))) return candidate
  if (second === undefined) {
    const branch = testedBranchOf(name, commit)
    const isRebased =
      branch !== undefined &&
      commit.message.includes(diffTrailer(await candidate.diff())) &&
      (await wasOnBranch(github, branch, first))
    return isRebased ? candidate : undefined
  }
  const capture = await findCaptureCommit(github, { name, sha: first }, merges + 1)
  const branch = capture && testedBranchOf(name, capture)
  if (branch === undefined) return undefined
  const isByGitHub =
    commit.committerEmail === GITHUB_COMMITTER && commit.message.startsWith(`Merge branch '${branch}' `)
  // A person can resolve a conflict in GitHub's editor. The merge then has content that neither parent has.
  const addsNothing = includesDiff(await objects.diff(second, first), await objects.diff(second, sha))
  return addsNothing && (isByGitHub || (await wasOnBranch(github, branch, second))) ? capture : undefined
}

/** Whether a commit is on the branch, or was until the branch was last pushed to or deleted. */
async function wasOnBranch({ api, event, objects }: GitHubWithToken, branch: string, commit: string): Promise<boolean> {
  const tip = (await tipOf(api, branch)) ?? (await pullsFrom(api, branch))[0]?.head.sha
  for (const each of [tip, event.branch === branch ? event.before : undefined, event.head]) {
    if (each !== undefined && (await objects.contains(each, commit))) return true
  }
  return false
}

/**
 * Refuses the tests that the captures at the head of the branch have just updated.
 * Otherwise, output that differs in every run would cause an endless chain of captures.
 * If a squash dropped a capture's message, it is recognised by the capture branches `tips` or the `closed` pull requests.
 */
export async function refuseJustCaptured(
  context: CaptureContext,
  plan: CapturePlan,
  tips: Branch[] = [],
  closed: Pull[] = []
): Promise<CapturePlan> {
  const { event, objects } = context
  const updated = new Set<string>()
  // The captures of several suites or matrix legs can alternate, so all consecutive captures count.
  for (let sha = event.head, count = 0; count < MAX_CONSECUTIVE_CAPTURES; count++) {
    const [parent] = (await objects.commit(sha)).parents
    const merged = closed.filter((pull) => pull.merged_at && pull.merge_commit_sha === sha).map(branchOf)
    if (parent === undefined || !(await isMergedCapture(context, sha, [...merged, ...tips]))) {
      return refuseWhere(plan, ({ test }) => (updated.has(test) ? JUST_CAPTURED : undefined))
    }
    for (const file of (await objects.diff(parent, sha)).keys()) updated.add(testOf(file))
    sha = parent
  }
  return refuseWhere(plan, () => JUST_CAPTURED)
}

/** Compares trees: a merge, a squash and a rebase all keep the capture's tree, unless other changes came with it. */
async function isMergedCapture(context: CaptureContext, sha: string, tips: Branch[]): Promise<boolean> {
  const { objects, branchName } = context
  const { tree, parents } = await objects.commit(sha)
  for (const each of [sha, ...parents.slice(1)]) {
    if (hasTrailerForTree((await objects.commit(each)).message, branchName, tree)) return true
  }
  for (const tip of tips) {
    if ((await objects.commit(tip.sha)).tree === tree && (await findCaptureCommit(context, tip))) return true
  }
  return false
}

/** Whether `tip` is the tested head with only capture commits on top. Anyone can copy a trailer, so the files are checked too. */
export async function hasOnlyCapturesSince({ event, objects, report }: CaptureContext, tip: string): Promise<boolean> {
  for (let sha = tip, count = 0; sha !== event.head; count++) {
    const { message, tree, parents } = await objects.commit(sha)
    if (count === MAX_TICKED_CAPTURES || parents.length !== 1 || !message.includes(treeTrailer(tree))) return false
    sha = parents.join()
  }
  const entryFiles = planCapture(report, false).accepted.flatMap(({ test, changes }) => entryFilesOf(test, changes))
  const changed = [...(await objects.diff(event.head, tip)).keys()]
  return changed.every((file) => isExpectationPath(file) || entryFiles.includes(file))
}
