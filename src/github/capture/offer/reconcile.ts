// Decides what the capture branch of the branch under test should hold, given what it holds now.
import { branchOf, pullsFrom } from '../../pulls/pulls.js'
import type { Edits } from '../edits.js'
import { JUST_CAPTURED, withoutRepeats } from '../loops.js'
import { familyOf, newestOf } from '../names.js'
import { committable } from '../on-head.js'
import { type Branch, tipOf } from '../refs.js'
import { type Standing, standingOf } from '../standing.js'
import { contentOf } from '../tree.js'
import { carriedOver } from './carry.js'
import { closedCaptures, endOf, refusalOf } from './closing.js'
import { publish, type Reconciled, retract, type Session } from './publish.js'

/** Merging a capture sets these off. */
export const EVENTS_OF_A_MERGE = ['push', 'pull_request']

export async function reconcile(session: Session, branches: Branch[]): Promise<Reconciled | 'raced'> {
  const { api, event, family, branch } = session
  const newest = newestOf(branches, family)
  if (!newest && session.plan.accepted.length === 0) return {}
  // Only after the capture branch is read: if a later run gets in between, our change to it then fails.
  const tip = await tipOf(api, branch)
  if (tip === undefined) return { declined: `${branch} is gone, or the token may not see the repository.` }
  if (tip !== event.head) return { declined: movedOn(branch), settled: newest?.name }
  const end = EVENTS_OF_A_MERGE.includes(event.name) && (await endOf(session, { name: branch, sha: tip }))
  if (end) return { declined: `pull request #${end.number} is no longer open.` }
  const standing = newest && (await standingOf(session, newest, event.head))
  return standing?.state === 'taken' ? leftAlone(session, standing) : rebuild(session, standing)
}

function movedOn(branch: string): string {
  return `${branch} has moved on since this run began, and a later run will do it.`
}

function leftAlone({ plan }: Session, { name, open }: Standing): Reconciled {
  const isIdle = plan.accepted.length === 0 && open
  return {
    settled: name,
    declined: `${name} has someone else's commits, and is left alone. Merge or close its pull request, or delete it, to have it made afresh.`,
    notices: isIdle
      ? [`Nothing is left to accept, but pull request #${open.number} has someone else's commits, and stays open.`]
      : []
  }
}

async function rebuild(session: Session, standing: Standing | undefined): Promise<Reconciled | 'raced'> {
  const { api, event, objects, report, store, family, branch } = session
  const isOffering = session.plan.accepted.length > 0
  const closed = isOffering ? await closedCaptures(api, branch) : []
  const own = [
    ...(standing?.pulls ?? (await pullsFrom(api, family))),
    ...closed.filter(({ head }) => familyOf(head) === family)
  ]
  const tips = [...(standing ? [standing] : []), ...own.slice(0, 1).map(branchOf)]

  const valid = await committable(session, session)
  const mayLoop = isOffering && EVENTS_OF_A_MERGE.includes(event.name)
  const plan = mayLoop ? await withoutRepeats(session, valid.plan, { family, tips, pulls: closed }) : valid.plan
  const fresh = contentOf(plan, valid.tree, store)
  const kept: Edits =
    standing?.state === 'live'
      ? await carriedOver(objects, standing.capture, event.head, report.tests)
      : new Map<never, never>()
  const edits = new Map([...kept, ...fresh.edits])

  const declined =
    plan.accepted.length === 0 && plan.refusals.some(({ reason }) => reason === JUST_CAPTURED)
      ? `${JUST_CAPTURED}.`
      : undefined
  const refusal = edits.size > 0 && !standing?.open ? await refusalOf(session, edits, own) : undefined
  const done =
    edits.size === 0 || refusal
      ? await retract(session, standing)
      : await publish(session, standing, { plan, fresh, edits, tree: valid.tree })
  if (done === 'raced') return done
  if (done === 'stale') return { declined: movedOn(branch) }
  const turnedDown =
    refusal &&
    `#${refusal.number} had the same changes, and was closed. Restore its branch and reopen it to have them offered again.`
  // The summary's command and patch still serve for what is held back here.
  return { ...done, plan: (declined ?? turnedDown) ? undefined : plan, declined: declined ?? turnedDown }
}
