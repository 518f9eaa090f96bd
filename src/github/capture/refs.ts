import { type Api, httpStatusOf, isRateLimit } from '../api.js'
import { PREFIX } from './names.js'

const NO_COMMIT = '0'.repeat(40)
const REPOSITORY_ID = 'query ($owner: String!, $repo: String!) { repository(owner: $owner, name: $repo) { id } }'
const UPDATE_REFS = 'mutation ($input: UpdateRefsInput!) { updateRefs(input: $input) { clientMutationId } }'

export interface Branch {
  name: string
  sha: string
}

/** `raced`: someone else has changed the branch. `refused`: GitHub would not, and it is as it was. */
export type Outcome = { is: 'done' | 'raced' } | { is: 'refused'; error: unknown }

export async function tipOf(api: Api, branch: string): Promise<string | undefined> {
  return (await api.find((rest) => rest.git.getRef({ ...api.repository, ref: `heads/${branch}` })))?.data.object.sha
}

export async function captureBranches(api: Api): Promise<Branch[]> {
  const ref = `heads/${PREFIX.slice(0, -1)}`
  const { data } = await api.call((rest) => rest.git.listMatchingRefs({ ...api.repository, ref }))
  return data
    .map((each) => ({ name: each.ref.replace('refs/heads/', ''), sha: each.object.sha }))
    .filter(({ name }) => name.startsWith(PREFIX))
}

export function createBranch(api: Api, { name, sha }: Branch): Promise<Outcome> {
  return settle(api, name, undefined, sha, () =>
    api.call((rest) => rest.git.createRef({ ...api.repository, ref: `refs/heads/${name}`, sha }))
  )
}

/** Moves the branch anywhere, but only from the commit at which it was seen. */
export function moveBranch(api: Api, branch: Branch, to: string): Promise<Outcome> {
  return swap(api, branch, to, true)
}

/** Deletes the branch, but only at the commit at which it was seen. */
export function deleteBranch(api: Api, branch: Branch): Promise<Outcome> {
  return swap(api, branch, undefined, true)
}

/** Adds a commit to the branch, without force. */
export async function advanceBranch(api: Api, branch: Branch, sha: string): Promise<Outcome> {
  // REST comes second: it would also fast-forward a branch that has just been reset, and so undo the reset.
  const outcome = await swap(api, branch, sha, false)
  if (outcome.is !== 'refused') return outcome
  return settle(api, branch.name, branch.sha, sha, () =>
    api.call((rest) => rest.git.updateRef({ ...api.repository, ref: `heads/${branch.name}`, sha, force: false }))
  )
}

/** Only GraphQL can make a change depend on where the branch is. */
function swap(api: Api, { name, sha }: Branch, to: string | undefined, force: boolean): Promise<Outcome> {
  return settle(api, name, sha, to, async () => {
    const { repository } = await api.graphql<{ repository: { id: string } }>(REPOSITORY_ID, api.repository)
    const update = { name: `refs/heads/${name}`, beforeOid: sha, afterOid: to ?? NO_COMMIT, force }
    await api.graphql(UPDATE_REFS, { input: { repositoryId: repository.id, refUpdates: [update] } })
  })
}

/** An error's wording is no guide, and a lost reply hides a success, so the branch itself says what happened. */
async function settle(
  api: Api,
  name: string,
  from: string | undefined,
  to: string | undefined,
  change: () => Promise<unknown>
): Promise<Outcome> {
  try {
    await change()
    return { is: 'done' }
  } catch (error) {
    if (httpStatusOf(error) === 401 || isRateLimit(error)) throw error
    const now = await tipOf(api, name)
    if (now === to) return { is: 'done' }
    return now === from ? { is: 'refused', error } : { is: 'raced' }
  }
}
