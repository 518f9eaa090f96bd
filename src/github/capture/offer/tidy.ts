// No run comes for a branch that is merged or deleted, so every run clears up after the others.
import type { GitHubWithToken } from '../../connection.js'
import { isFromHere, listPulls, type Pull } from '../../pulls/pulls.js'
import { branchServedBy } from '../message.js'
import { familyOf, newestOf, seemsToServe } from '../names.js'
import { type Branch, captureBranches, tipOf } from '../refs.js'
import { type Standing, standingOf } from '../standing.js'
import { endOf, withdraw } from './closing.js'

/** Each look takes about five of the repository's 1,000 requests an hour. */
const MAX_LOOKS = 30
const MAX_IDLE_LOOKS = 5
const MAX_PAGES = 5

/** Withdraws the captures that have no purpose left, other than `own`. */
export async function tidy(github: GitHubWithToken, own: string | undefined): Promise<void> {
  const { api, event } = github
  const branches = await captureBranches(api)
  const open = (await listPulls(api, { state: 'open' }, MAX_PAGES)).filter((pull) => isFromHere(api, pull))
  const pullOf = (name: string | undefined): Pull | undefined => open.find((pull) => pull.head === name)
  const successorOf = ({ name }: Branch): Pull | undefined => {
    const newest = newestOf(branches, familyOf(name))?.name
    return newest === name ? undefined : pullOf(newest)
  }
  const isInUse = (branch: Branch): boolean => {
    const base = pullOf(branch.name)?.base
    if (base === undefined || successorOf(branch) || !seemsToServe(branch.name, base)) return false
    return base === event.defaultBranch || pullOf(base) !== undefined
  }
  const doubtful = branches.filter((branch) => branch.name !== own && !isInUse(branch))
  // Runs start at different places, so that branches which must stay cannot hide the rest for ever.
  const start = event.runId % doubtful.length
  const urgency = (branch: Branch): number => (pullOf(branch.name) ? 1 + Number(!!successorOf(branch)) : 0)
  const queue = [...doubtful.slice(start), ...doubtful.slice(0, start)].sort((a, b) => urgency(b) - urgency(a))
  let idle = 0
  let canDelete = true
  for (const branch of queue.slice(0, MAX_LOOKS)) {
    if (idle === MAX_IDLE_LOOKS || (!canDelete && !pullOf(branch.name))) break
    const standing = await standingOf(github, branch, event.head)
    const reason = await reasonToGo(github, standing, successorOf(branch))
    if (reason === undefined) idle++
    else if ((await withdraw(api, standing, reason)).is === 'refused') canDelete = false
  }
}

async function reasonToGo(github: GitHubWithToken, standing: Standing, successor?: Pull): Promise<string | undefined> {
  if (standing.state === 'spent') return 'Closed, since its commits have been merged.'
  if (standing.state !== 'live') return undefined
  if (successor) return `Superseded by #${successor.number}.`
  const name = branchServedBy(standing.name, standing.capture.commit)
  if (name === undefined) return undefined
  const sha = await tipOf(github.api, name)
  if (sha === undefined) return 'Closed, since the branch that it was made for is gone.'
  const end = await endOf(github, { name, sha })
  // A capture that is younger than that was asked for by a schedule or a dispatch, on a branch that lives on.
  const isOutlived = end?.closedAt !== undefined && end.closedAt >= (standing.open?.createdAt ?? '')
  return isOutlived ? `Closed, since #${end.number} is no longer open.` : undefined
}
