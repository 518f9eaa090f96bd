// Brings the capture branch and its pull request to what has been decided.
import type { CapturePlan } from '../../../capture/plan.js'
import { unique } from '../../../common/collections.js'
import type { Tree } from '../../../common/git.js'
import { truncate } from '../../../common/text.js'
import { renderPullRequestBody } from '../../../report/markdown/pull-request-body.js'
import { describeFault } from '../../api.js'
import type { GitHubWithToken } from '../../connection.js'
import { BranchRefusal, explainApiError } from '../../faults.js'
import { ensurePull, type Pull } from '../../pulls/pulls.js'
import { type Edits, editsOf, isAmong, testOf } from '../edits.js'
import { isSealed, type Purpose, subjectFor } from '../message.js'
import { successorOf } from '../names.js'
import { type Branch, createBranch, deleteBranch, moveBranch, tipOf } from '../refs.js'
import type { CaptureRequest } from '../request.js'
import type { Capture, Standing } from '../standing.js'
import { type Content, createCommit } from '../tree.js'
import { targetTrailers } from './carry.js'
import { withdraw } from './closing.js'

export interface Session extends CaptureRequest, GitHubWithToken, Purpose {
  family: string
}

export interface Reconciled {
  /** This run's part of the pull request. */
  plan?: CapturePlan
  pull?: Pull
  /** Why this run's changes are not on offer. */
  declined?: string
  notices?: string[]
  /** The capture branch that has been seen to. */
  settled?: string
}

interface Wanted {
  plan: CapturePlan
  /** What this run brings. */
  fresh: Content
  /** That, and what stays from earlier runs. */
  edits: Edits
  /** The head's files. */
  tree: Tree
}

type Placed = { name: string; notices: string[] } | 'raced' | 'stale'

export async function retract({ api }: Session, standing: Standing | undefined): Promise<Reconciled | 'raced'> {
  if (!standing || standing.state === 'abandoned') return { settled: standing?.name }
  const { name: settled, open } = standing
  try {
    const outcome = await withdraw(api, standing, 'Closed, since nothing is left to accept.')
    if (outcome.is === 'raced') return 'raced'
    const stays =
      outcome.is === 'refused'
        ? ` Its branch stays, since GitHub would not delete it safely: ${describeFault(outcome.error)}.`
        : ''
    return {
      settled,
      notices: open && [`Pull request #${open.number} is closed, since nothing is left to accept.${stays}`]
    }
  } catch (error) {
    if (!open) throw error
    const fault = explainApiError(error, 'pull-requests: write')
    return {
      settled,
      notices: [`Pull request #${open.number} has nothing left to accept, but could not be closed. ${fault}`]
    }
  }
}

export async function publish(
  session: Session,
  standing: Standing | undefined,
  wanted: Wanted
): Promise<Reconciled | 'raced' | 'stale'> {
  const earlier = standing?.state === 'live' ? standing.capture : undefined
  const held: Edits = earlier ? await editsOf(session.objects, earlier.base, earlier.sha) : new Map<never, never>()
  const isCurrent =
    standing &&
    earlier &&
    (await isOnHead(session, standing)) &&
    held.size === wanted.edits.size &&
    isAmong(held, wanted.edits)
  // A run that brings nothing and changes nothing leaves the description of the run that did.
  if (isCurrent && standing.open && wanted.fresh.edits.size === 0)
    return { settled: standing.name, pull: standing.open }

  for (const entry of held.values()) if (entry) wanted.fresh.unsent.delete(entry.sha)
  const placed = isCurrent
    ? { name: standing.name, notices: [] }
    : await place(session, standing, await commitOf(session, wanted, earlier))
  if (typeof placed === 'string') return placed
  const { name, notices } = placed
  try {
    return {
      settled: name,
      notices,
      pull: await describe(session, name, wanted, name === standing?.name ? standing.open : undefined)
    }
  } catch (error) {
    const url = `${session.event.repositoryUrl}/tree/${name}`
    const fault = explainApiError(error, 'pull-requests: write')
    return {
      settled: name,
      notices: [
        `The expectations are on the branch ${url} but its pull request could not be opened or updated. ${fault}`
      ]
    }
  }
}

/** Whether it is one commit of ours, whose only parent is the head. */
async function isOnHead({ objects, event }: Session, { name, sha }: Branch): Promise<boolean> {
  const commit = await objects.commit(sha)
  return isSealed(name, commit) && commit.parents.join() === event.head
}

async function commitOf(session: Session, { fresh, edits, tree }: Wanted, earlier?: Capture): Promise<string> {
  const trailers = targetTrailers(fresh.edits, edits, session.report, tree, earlier)
  return (await createCommit(session, session, { edits, unsent: fresh.unsent }, trailers)).sha
}

async function place(session: Session, standing: Standing | undefined, sha: string): Promise<Placed> {
  if (!standing) return placeAfresh(session, session.family, sha, [])
  if (standing.state === 'abandoned') return placeAfresh(session, successorOf(standing.name), sha, [])
  const outcome = await moveBranch(session.api, standing, sha)
  if (outcome.is !== 'refused') return outcome.is === 'done' ? { name: standing.name, notices: [] } : 'raced'
  const notice = `GitHub would not move ${standing.name} safely, so a new branch and pull request take its place: ${describeFault(outcome.error)}.`
  return placeAfresh(session, successorOf(standing.name), sha, [notice])
}

async function placeAfresh(
  { api, event, branch }: Session,
  name: string,
  sha: string,
  notices: string[]
): Promise<Placed> {
  const outcome = await createBranch(api, { name, sha })
  if (outcome.is === 'refused') throw new BranchRefusal(outcome.error)
  if (outcome.is === 'raced') return 'raced'
  if ((await tipOf(api, branch)) === event.head) return { name, notices }
  // The run of the later push may be over already, having found no branch to bring up to date.
  await deleteBranch(api, { name, sha })
  return 'stale'
}

function describe(session: Session, name: string, { plan, edits }: Wanted, open: Pull | undefined): Promise<Pull> {
  const { api, event, report, branch } = session
  const accepted = plan.accepted.map(({ test }) => test)
  const own = new Set(accepted)
  const body = renderPullRequestBody({
    report,
    accepted,
    kept: unique([...edits.keys()].map(testOf)).filter((test) => !own.has(test)),
    refusals: plan.refusals,
    repositoryUrl: event.repositoryUrl,
    branch,
    original: event.pullRequest?.number
  })
  return ensurePull(api, { head: name, base: branch, title: truncate(subjectFor(session), 200), body }, open)
}
