import type { GitHubWithToken } from '../connection.js'
import type { Commit } from '../objects.js'
import { type Pull, pullsFrom } from '../pulls/pulls.js'
import { editsOf, isAmong } from './edits.js'
import { branchServedBy, isSealed, vouchesForEdits } from './message.js'
import { type Branch, tipOf } from './refs.js'

const MAX_UPDATES = 20
const GITHUB_ITSELF = 'noreply@github.com'

/** The commit that holds our changes to a branch under test. */
export interface Capture {
  sha: string
  /** The commit of the branch under test that the changes lie on. */
  base: string
  commit: Commit
}

/**
 * What a capture branch is now. `live` is ours and on offer. `spent` has been merged, or is ours and was closed.
 * `taken` has a person's work, and so has `abandoned`, whose pull request was closed.
 */
export type Standing = Branch & { open?: Pull; pulls: Pull[] } & (
    { state: 'live'; capture: Capture } | { state: 'spent' | 'taken' | 'abandoned' }
  )

export async function standingOf(github: GitHubWithToken, branch: Branch, head: string): Promise<Standing> {
  const pulls = await pullsFrom(github.api, branch.name)
  const open = pulls.find((pull) => pull.isOpen)
  const ended = open ? undefined : pulls.find((pull) => pull.headSha === branch.sha)
  const known = { ...branch, open, pulls }
  if (ended?.isMerged) return { ...known, state: 'spent' }
  const capture = await readCapture(github, branch)
  if (capture) return ended ? { ...known, state: 'spent' } : { ...known, state: 'live', capture }
  if (await github.objects.contains(head, branch.sha)) return { ...known, state: 'spent' }
  return { ...known, state: ended ? 'abandoned' : 'taken' }
}

/** Looks past what "Update branch" has done to it. Undefined if anyone's work would go with the branch. */
export async function readCapture(
  github: GitHubWithToken,
  { name, sha }: Branch,
  updates = 0
): Promise<Capture | undefined> {
  const { objects } = github
  const commit = await objects.commit(sha)
  const [first, second, third] = commit.parents
  if (first === undefined || third !== undefined || updates > MAX_UPDATES) return undefined
  if (isSealed(name, commit)) return { sha, base: first, commit }
  if (second === undefined) {
    const branch = branchServedBy(name, commit)
    const isRebased =
      branch !== undefined &&
      vouchesForEdits(commit.message, await editsOf(objects, first, sha)) &&
      (await wasOn(github, branch, first))
    return isRebased ? { sha, base: first, commit } : undefined
  }
  const earlier = await readCapture(github, { name, sha: first }, updates + 1)
  const branch = earlier && branchServedBy(name, earlier.commit)
  if (!earlier || branch === undefined) return undefined
  const isByButton = commit.committerEmail === GITHUB_ITSELF && commit.message.startsWith(`Merge branch '${branch}' `)
  // A conflict can be resolved by hand in GitHub's editor too, and then a file is as neither parent has it.
  const addsNothing = isAmong(await editsOf(objects, second, sha), await editsOf(objects, second, first))
  return addsNothing && (isByButton || (await wasOn(github, branch, second))) ? earlier : undefined
}

/** Whether a commit is on the branch under test, or was until it was last pushed to or deleted. */
async function wasOn({ api, event, objects }: GitHubWithToken, branch: string, commit: string): Promise<boolean> {
  const tip = (await tipOf(api, branch)) ?? (await pullsFrom(api, branch))[0]?.headSha
  for (const each of [tip, event.branch === branch ? event.before : undefined, event.head]) {
    if (each !== undefined && (await objects.contains(each, commit))) return true
  }
  return false
}
