// Closes capture pull requests and deletes their branches, and finds those that a person closed.
import { truncate } from '../../common/text.js'
import { BODY_MARK } from '../../report/markdown/pull-request-body.js'
import type { Api } from '../api.js'
import type { GitHubWithToken } from '../connection.js'
import { ignoreConflict } from '../errors.js'
import { branchOf, editPull, isOpen, listPulls, type Pull, pullsFrom } from '../pulls/pulls.js'
import { type Branch, deleteBranch, listBranches, type Rejection, tipOf } from '../refs.js'
import { includesDiff, type TreeDiff } from '../trees.js'
import { type CaptureBranch, findCaptureCommit, inspectBranch } from './history.js'
import { BRANCH_FOLDER, isCaptureBranch, isNamedAfter, newestBranch, testedBranchOf } from './names.js'

const CLOSED_BY_ACTION = '<!-- ghul-capture: withdrawn -->'
const MAX_BODY_CHARACTERS = 65_500
/** Inspecting a branch takes about five of the repository's 1,000 requests an hour. */
const MAX_INSPECTED = 30
const MAX_INSPECTED_AND_KEPT = 5
const MAX_PAGES = 5

/** If GitHub rejects the deletion of the branch, the pull request is still closed. */
export async function closeCapture(api: Api, branch: CaptureBranch, reason: string): Promise<Rejection> {
  const pull = branch.openPull
  const bodyWith = (...notes: string[]): string =>
    truncate([CLOSED_BY_ACTION, ...notes, pull?.body].join('\n\n'), MAX_BODY_CHARACTERS)
  // Deleting the branch closes the pull request. It is marked first, so that no later run thinks a person closed it.
  if (pull && !pull.body?.startsWith(CLOSED_BY_ACTION)) await editPull(api, pull, { body: bodyWith() })
  const rejection = await deleteBranch(api, branch)
  if (pull) await editPull(api, pull, { state: 'closed', body: bodyWith(`**${reason}**`) })
  return rejection
}

/** The recently closed capture pull requests of a branch, of any check name. */
export async function closedCapturePulls(api: Api, base: string): Promise<Pull[]> {
  const pulls = await listPulls(api, { state: 'closed', base, sort: 'updated', direction: 'desc' })
  return pulls.filter((pull) => isCaptureBranch(pull.head.ref))
}

/** The last of these pull requests that a person closed without merging, if it included the whole diff. */
export async function findRejectedPull(
  github: GitHubWithToken,
  diff: TreeDiff,
  pulls: Pull[]
): Promise<Pull | undefined> {
  const { api } = github
  const [last] = pulls
    .filter((pull) => !isOpen(pull) && !pull.merged_at && !pull.body?.startsWith(CLOSED_BY_ACTION))
    .sort((a, b) => b.number - a.number)
  const capture = last && (await findCaptureCommit(github, branchOf(last)))
  if (!capture || !includesDiff(await capture.diff(), diff)) return undefined
  if (last.body?.includes(BODY_MARK)) return last
  // Version 1.0 did not mark the pull requests that it closed, but it was both their author and their closer.
  const { data } = await api.call(({ rest }) => rest.issues.get({ ...api.repository, issue_number: last.number }))
  return data.closed_by?.login === last.user?.login ? undefined : last
}

/** The branch's merged or closed pull request, if it has no open one and nothing has been pushed since. */
export async function finalPullOf({ api, event }: GitHubWithToken, { name, sha }: Branch): Promise<Pull | undefined> {
  const pulls = name === event.defaultBranch ? [] : await pullsFrom(api, name)
  return pulls.some(isOpen) ? undefined : pulls.find((pull) => pull.head.sha === sha)
}

/** A merged or deleted branch gets no more runs, so every run closes the obsolete captures of other branches. */
export async function closeObsoleteCaptures(github: GitHubWithToken, except: string | undefined): Promise<void> {
  const { api, event } = github
  const branches = await listBranches(api, BRANCH_FOLDER)
  const open = await listPulls(api, { state: 'open' }, MAX_PAGES)
  const pullOf = (name: string | undefined): Pull | undefined => open.find((pull) => pull.head.ref === name)
  const replacementOf = ({ name }: Branch): Pull | undefined => {
    const newest = newestBranch(branches, name)?.name
    return newest === name ? undefined : pullOf(newest)
  }
  const isInUse = (branch: Branch): boolean => {
    const base = pullOf(branch.name)?.base.ref
    if (base === undefined || replacementOf(branch) || !isNamedAfter(branch.name, base)) return false
    return base === event.defaultBranch || pullOf(base) !== undefined
  }
  const candidates = branches.filter((branch) => branch.name !== except && !isInUse(branch))
  // A run inspects only a few branches. Each run starts at a different one, so that all are reached in time.
  const start = event.runId % candidates.length
  const priority = (branch: Branch): number => (pullOf(branch.name) ? (replacementOf(branch) ? 2 : 1) : 0)
  const queue = [...candidates.slice(start), ...candidates.slice(0, start)].sort((a, b) => priority(b) - priority(a))
  let kept = 0
  let canDelete = true
  for (const candidate of queue.slice(0, MAX_INSPECTED)) {
    if (kept === MAX_INSPECTED_AND_KEPT || (!canDelete && !pullOf(candidate.name))) break
    const branch = await inspectBranch(github, candidate)
    const reason = await reasonToClose(github, branch, replacementOf(branch))
    if (reason === undefined) kept++
    else if (await closeCapture(api, branch, reason).catch(ignoreConflict)) canDelete = false
  }
}

async function reasonToClose(
  github: GitHubWithToken,
  branch: CaptureBranch,
  replacement?: Pull
): Promise<string | undefined> {
  if (branch.state === 'finished') return 'Closed, since its commits have been merged.'
  if (!branch.capture) return undefined
  if (replacement) return `Superseded by #${replacement.number}.`
  const name = testedBranchOf(branch.name, branch.capture)
  if (name === undefined) return undefined
  const sha = await tipOf(github.api, name)
  if (sha === undefined) return 'Closed, since the branch that it was made for is gone.'
  const final = await finalPullOf(github, { name, sha })
  // A capture opened after that pull request closed came from a schedule or a dispatch, so the branch is still in use.
  const isObsolete = final?.closed_at && final.closed_at >= (branch.openPull?.created_at ?? '')
  return isObsolete ? `Closed, since #${final.number} is no longer open.` : undefined
}
