// Reads and changes branches. A change throws `RefConflictError` if someone else has pushed since the branch was read.
import type { Api } from './api.js'
import { httpStatusOf, isRateLimit, RefConflictError, RefRejectedError } from './errors.js'

const NO_COMMIT = '0'.repeat(40)
const REPOSITORY_ID = 'query ($owner: String!, $repo: String!) { repository(owner: $owner, name: $repo) { id } }'
const UPDATE_REFS = 'mutation ($input: UpdateRefsInput!) { updateRefs(input: $input) { clientMutationId } }'

export interface Branch {
  name: string
  sha: string
}

/** Undefined if the change was made. After a rejection the branch is unchanged. */
export type Rejection = RefRejectedError | undefined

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

export async function createBranch(api: Api, { name, sha }: Branch): Promise<void> {
  const request = api.call(({ rest }) => rest.git.createRef({ ...api.repository, ref: `refs/heads/${name}`, sha }))
  const rejection = await rejectionOf(api, request, { name, sha: NO_COMMIT }, sha)
  if (rejection) throw rejection
}

/** Like `git push --force-with-lease`. Only GraphQL can make a change depend on the branch's current commit. */
export function moveBranch(api: Api, branch: Branch, to: string, { force = true } = {}): Promise<Rejection> {
  const update = { name: `refs/heads/${branch.name}`, beforeOid: branch.sha, afterOid: to, force }
  const request = api.call(async ({ graphql }) => {
    const { repository } = await graphql<{ repository: { id: string } }>(REPOSITORY_ID, api.repository)
    await graphql(UPDATE_REFS, { input: { repositoryId: repository.id, refUpdates: [update] } })
  })
  return rejectionOf(api, request, branch, to)
}

export function deleteBranch(api: Api, branch: Branch): Promise<Rejection> {
  return moveBranch(api, branch, NO_COMMIT)
}

export async function fastForwardBranch(api: Api, branch: Branch, to: string): Promise<void> {
  if (!(await moveBranch(api, branch, to, { force: false }))) return
  // REST is only the fallback, because it would also fast-forward a branch that was just reset, and undo the reset.
  const update = { ...api.repository, ref: `heads/${branch.name}`, sha: to, force: false }
  const request = api.call(({ rest }) => rest.git.updateRef(update))
  const rejection = await rejectionOf(api, request, branch, to)
  if (rejection) throw rejection
}

/** After an error the branch is read again, because the request may have succeeded and only its reply been lost. */
async function rejectionOf(api: Api, request: Promise<unknown>, from: Branch, to: string): Promise<Rejection> {
  try {
    await request
  } catch (error) {
    if (httpStatusOf(error) === 401 || isRateLimit(error)) throw error
    const tip = (await tipOf(api, from.name)) ?? NO_COMMIT
    if (tip === to) return undefined
    if (tip !== from.sha) throw new RefConflictError()
    return new RefRejectedError(error)
  }
  return undefined
}
