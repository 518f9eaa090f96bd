// Reads and changes branches. A change fails if someone else has pushed since the branch was read.
import type { Api } from './api.js'
import { httpStatusOf, isRateLimit, RefRejectedError } from './errors.js'

const NO_COMMIT = '0'.repeat(40)
const REPOSITORY_ID = 'query ($owner: String!, $repo: String!) { repository(owner: $owner, name: $repo) { id } }'
const UPDATE_REFS = 'mutation ($input: UpdateRefsInput!) { updateRefs(input: $input) { clientMutationId } }'

export interface Branch {
  name: string
  sha: string
}

/** `conflict` means that someone else changed the branch first. After a rejection the branch is unchanged. */
export type RefResult = 'updated' | 'conflict' | RefRejectedError

export async function tipOf(api: Api, branch: string): Promise<string | undefined> {
  return (await api.find(({ rest }) => rest.git.getRef({ ...api.repository, ref: `heads/${branch}` })))?.data.object.sha
}

/** The branches whose names start with `<folder>/`. */
export async function listBranches(api: Api, folder: string): Promise<Branch[]> {
  const { data } = await api.call(({ rest }) =>
    rest.git.listMatchingRefs({ ...api.repository, ref: `heads/${folder}` })
  )
  return data
    .map(({ ref, object }) => ({ name: ref.replace('refs/heads/', ''), sha: object.sha }))
    .filter(({ name }) => name.startsWith(`${folder}/`))
}

export function createBranch(api: Api, { name, sha }: Branch): Promise<RefResult> {
  const request = api.call(({ rest }) => rest.git.createRef({ ...api.repository, ref: `refs/heads/${name}`, sha }))
  return resultOf(api, request, { name, to: sha })
}

/** Like `git push --force-with-lease`. */
export function forceBranch(api: Api, { name, sha }: Branch, to: string): Promise<RefResult> {
  return compareAndSwap(api, { name, from: sha, to }, true)
}

export function deleteBranch(api: Api, { name, sha }: Branch): Promise<RefResult> {
  return compareAndSwap(api, { name, from: sha }, true)
}

export async function fastForwardBranch(api: Api, { name, sha }: Branch, to: string): Promise<RefResult> {
  const move = { name, from: sha, to }
  const result = await compareAndSwap(api, move, false)
  if (!(result instanceof RefRejectedError)) return result
  // REST is only the fallback, because it would also fast-forward a branch that was just reset, and undo the reset.
  const request = api.call(({ rest }) =>
    rest.git.updateRef({ ...api.repository, ref: `heads/${name}`, sha: to, force: false })
  )
  return resultOf(api, request, move)
}

/** A missing `from` creates the branch, and a missing `to` deletes it. */
interface RefMove {
  name: string
  from?: string
  to?: string
}

/** Only GraphQL can make a change depend on the branch's current commit. */
function compareAndSwap(api: Api, move: RefMove, force: boolean): Promise<RefResult> {
  const update = { name: `refs/heads/${move.name}`, beforeOid: move.from, afterOid: move.to ?? NO_COMMIT, force }
  const request = api.call(async ({ graphql }) => {
    const { repository } = await graphql<{ repository: { id: string } }>(REPOSITORY_ID, api.repository)
    await graphql(UPDATE_REFS, { input: { repositoryId: repository.id, refUpdates: [update] } })
  })
  return resultOf(api, request, move)
}

/** After an error the branch is read again, because the request may have succeeded and only its reply been lost. */
async function resultOf(api: Api, request: Promise<unknown>, { name, from, to }: RefMove): Promise<RefResult> {
  try {
    await request
    return 'updated'
  } catch (error) {
    if (httpStatusOf(error) === 401 || isRateLimit(error)) throw error
    const tip = await tipOf(api, name)
    if (tip === to) return 'updated'
    return tip === from ? new RefRejectedError(error) : 'conflict'
  }
}
