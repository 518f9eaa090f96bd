import type { Api } from '../api.js'
import type { GitHubWithToken } from '../connection.js'
import { ignoreForbidden } from '../errors.js'
import type { Label } from '../event.js'
import { type Pull, readPull } from '../pulls/pulls.js'
import { skip } from './request.js'

// A person's consent to a commit: a label, or a ticked box. It is checked again just before the branch moves.
export interface Consent {
  /** Who gave it. */
  people: string[]
  /** What they did, such as "added the label". */
  action: string
  /** What they can do if the branch has moved. */
  remedy: string
  /** Why it no longer holds, if it does not. `pull` is missing if the token may not read it. */
  whyWithdrawn: (pull: Pull | undefined) => Promise<string | undefined>
}

export const PULL_IS_CLOSED = 'the pull request is closed.'

/** Skips the capture unless the pull request is open, and the consent, if one is needed, still holds. */
export async function checkConsent({ api, event }: GitHubWithToken, consent: Consent | undefined): Promise<void> {
  for (const person of consent?.people ?? []) {
    if (!(await mayWrite(api, person))) skip(`${person} ${consent?.action}, but may not write to this repository.`)
  }
  const number = event.pullRequest?.number
  // If the token may not read the pull request, it counts as open.
  const pull = number === undefined ? undefined : await readPull(api, number).catch(ignoreForbidden)
  if (pull?.state === 'closed') skip(PULL_IS_CLOSED)
  const reason = await consent?.whyWithdrawn(pull)
  if (reason !== undefined) skip(reason)
}

/** The triage role can add a label but not write. The API reports it as `read`. */
export async function mayWrite(api: Api, username: string): Promise<boolean> {
  const found = await api.find(({ rest }) => rest.repos.getCollaboratorPermissionLevel({ ...api.repository, username }))
  return ['admin', 'write'].includes(found?.data.permission ?? 'none')
}

export function labelConsent({ api, event }: GitHubWithToken, { name, sender }: Label): Consent {
  const isLabel = (label?: { name?: string }): boolean => label?.name?.toLowerCase() === name.toLowerCase()
  // Every job of the labelled run takes the label off, and the first to finish must not stop the others.
  const isTakenOffByThisRun = async ({ number }: Pull): Promise<boolean> => {
    if (event.attempt > 1) return false
    const query = { ...api.repository, issue_number: number, per_page: 100 }
    const events = await api.call(({ paginate, rest }) => paginate(rest.issues.listEvents, query))
    const last = events.findLast((each) => each.event === 'unlabeled' && 'label' in each && isLabel(each.label))
    return api.isOwner(last?.actor)
  }
  return {
    people: [sender],
    action: 'added the label',
    remedy: 'Add the label again.',
    whyWithdrawn: async (pull) =>
      !pull || pull.labels.some(isLabel) || (await isTakenOffByThisRun(pull)) ? undefined : 'the label was taken off.'
  }
}
