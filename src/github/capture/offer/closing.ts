// How a capture pull request ends: we withdraw it, or a person turns it down.
import { truncate } from '../../../common/text.js'
import { BODY_MARK } from '../../../report/markdown/pull-request-body.js'
import type { Api } from '../../api.js'
import type { GitHubWithToken } from '../../connection.js'
import { branchOf, editPull, isFromHere, listPulls, type Pull, pullsFrom } from '../../pulls/pulls.js'
import { type Edits, editsOf, isAmong } from '../edits.js'
import { isCaptureBranch } from '../names.js'
import { type Branch, deleteBranch, type Outcome } from '../refs.js'
import { readCapture } from '../standing.js'

const WITHDRAWN = '<!-- ghul-capture: withdrawn -->'
const MAX_BODY_CHARACTERS = 65_500

/** Deletes a capture branch and closes its pull request. Where GitHub will not delete it safely, the branch stays. */
export async function withdraw(api: Api, branch: Branch & { open?: Pull }, reason: string): Promise<Outcome> {
  const { open } = branch
  const headed = (...notes: string[]): string => truncate([...notes, open?.body].join('\n\n'), MAX_BODY_CHARACTERS)
  // Deleting the branch closes the pull request, and that must never look like a person's refusal.
  if (open && !open.body.startsWith(WITHDRAWN)) await editPull(api, open, { body: headed(WITHDRAWN) })
  const outcome = await deleteBranch(api, branch)
  if (open && outcome.is !== 'raced')
    await editPull(api, open, { state: 'closed', body: headed(WITHDRAWN, `**${reason}**`) })
  return outcome
}

/** The capture pull requests of a branch that were closed lately, of any check name. */
export async function closedCaptures(api: Api, base: string): Promise<Pull[]> {
  const pulls = await listPulls(api, { state: 'closed', base, sort: 'updated', direction: 'desc' })
  return pulls.filter((pull) => isCaptureBranch(pull.head) && isFromHere(api, pull))
}

/** The last of a family's pull requests that a person closed, if it had all of these changes. */
export async function refusalOf(github: GitHubWithToken, edits: Edits, pulls: Pull[]): Promise<Pull | undefined> {
  const [last] = pulls
    .filter(({ isOpen, isMerged, body }) => !isOpen && !isMerged && !body.startsWith(WITHDRAWN))
    .sort((a, b) => b.number - a.number)
  const capture = last && (await readCapture(github, branchOf(last)))
  if (!capture || !isAmong(edits, await editsOf(github.objects, capture.base, capture.sha))) return undefined
  return last.body.includes(BODY_MARK) || !(await isClosedByAuthor(github.api, last)) ? last : undefined
}

/** Version 1.0 left no mark on the pull requests that it closed. */
async function isClosedByAuthor(api: Api, { number, author }: Pull): Promise<boolean> {
  const { data } = await api.call((rest) => rest.issues.get({ ...api.repository, issue_number: number }))
  return data.closed_by?.login === author
}

/** The pull request with which a branch's work ended: it is merged or closed, and nothing has been pushed since. */
export async function endOf({ api, event }: GitHubWithToken, { name, sha }: Branch): Promise<Pull | undefined> {
  const pulls = name === event.defaultBranch ? [] : await pullsFrom(api, name)
  return pulls.some((pull) => pull.isOpen) ? undefined : pulls.find((pull) => pull.headSha === sha)
}
