// Output that varies from one workflow run to the next would answer each capture with another, without end.
import { type CapturePlan, refuseWhere } from '../../capture/plan.js'
import type { GitHubWithToken } from '../connection.js'
import type { Commit } from '../objects.js'
import { branchOf, type Pull } from '../pulls/pulls.js'
import { editsOf, testOf } from './edits.js'
import { vouchesForTree } from './message.js'
import type { Branch } from './refs.js'
import { readCapture } from './standing.js'

const LONGEST_CHAIN = 50
export const JUST_CAPTURED =
  'a capture was just merged and nothing else changed, so the output varies with time or place'

/** Where a capture can be found once a squash has dropped its message. */
export interface KnownCaptures {
  family: string
  /** The last commits of the family's branches and pull requests. */
  tips: Branch[]
  /** Closed capture pull requests, of any check name. */
  pulls: Pull[]
}

/** The plan without the tests that the captures at the head of the branch have just updated. */
export async function withoutRepeats(
  github: GitHubWithToken,
  plan: CapturePlan,
  known: KnownCaptures
): Promise<CapturePlan> {
  const { event, objects } = github
  const updated = new Set<string>()
  // Suites or legs of a matrix can take turns, so every capture back to the last other commit counts.
  for (let sha = event.head, length = 0; length < LONGEST_CHAIN; length++) {
    const commit = await objects.commit(sha)
    const [parent] = commit.parents
    if (parent === undefined || !(await landsCapture(github, sha, commit, known))) {
      return refuseWhere(plan, ({ test }) => (updated.has(test) ? JUST_CAPTURED : undefined))
    }
    for (const file of (await editsOf(objects, parent, sha)).keys()) updated.add(testOf(file))
    sha = parent
  }
  return refuseWhere(plan, () => JUST_CAPTURED)
}

/** A merge, a squash and a rebase all leave the capture's own tree, unless something else came with it. */
async function landsCapture(
  github: GitHubWithToken,
  sha: string,
  commit: Commit,
  known: KnownCaptures
): Promise<boolean> {
  const { objects } = github
  const { message, tree, parents } = commit
  if (vouchesForTree(message, known.family, tree)) return true
  for (const merged of parents.slice(1)) {
    if (vouchesForTree((await objects.commit(merged)).message, known.family, tree)) return true
  }
  const heads = known.pulls.filter((pull) => pull.isMerged && pull.mergeCommit === sha).map(branchOf)
  for (const tip of [...heads, ...known.tips]) {
    if ((await objects.commit(tip.sha)).tree === tree && (await readCapture(github, tip))) return true
  }
  return false
}
