import type { Api, Rest } from '../api.js'
import { httpStatusOf } from '../faults.js'

export interface Pull {
  number: number
  url: string
  title: string
  body: string
  author?: string
  isOpen: boolean
  isMerged: boolean
  createdAt: string
  closedAt?: string
  /** A branch, as is `base`. */
  head: string
  headSha: string
  /** Missing once a fork is deleted. */
  headRepository?: string
  base: string
  /** GitHub's test merge commit while it is open. Once merged, the resulting commit on the base branch. */
  mergeCommit?: string
}

type Listed = Awaited<ReturnType<Rest['pulls']['list']>>['data'][number]
type Full = Awaited<ReturnType<Rest['pulls']['get']>>['data']
type Filter = Pick<NonNullable<Parameters<Rest['pulls']['list']>[0]>, 'state' | 'head' | 'base' | 'sort' | 'direction'>

function pullOf(data: Listed | Full): Pull {
  return {
    number: data.number,
    url: data.html_url,
    title: data.title,
    body: data.body ?? '',
    author: data.user?.login,
    isOpen: data.state === 'open',
    isMerged: Boolean(data.merged_at),
    createdAt: data.created_at,
    closedAt: data.closed_at ?? undefined,
    head: data.head.ref,
    headSha: data.head.sha,
    headRepository: (data.head.repo as Listed['head']['repo'] | null)?.full_name,
    base: data.base.ref,
    mergeCommit: data.merge_commit_sha ?? undefined
  }
}

export function listPulls(api: Api, filter: Filter, maxPages = 1): Promise<Pull[]> {
  let pages = 0
  return api.call(({ paginate, rest }) =>
    paginate(rest.pulls.list, { ...api.repository, ...filter, per_page: 100 }, ({ data }, stop) => {
      if (++pages === maxPages) stop()
      return data.map(pullOf)
    })
  )
}

/** The pull request's head branch, which may have been deleted since. */
export function branchOf({ head, headSha }: Pull): { name: string; sha: string } {
  return { name: head, sha: headSha }
}

export function isFrom({ headRepository }: Pull, repository: string): boolean {
  return headRepository?.toLowerCase() === repository.toLowerCase()
}

/** False for a fork's pull request, whose branch can have the same name as one of ours. */
export function isFromHere({ repository: { owner, repo } }: Api, pull: Pull): boolean {
  return isFrom(pull, `${owner}/${repo}`)
}

/** The pull requests, open or not, that a branch of this repository has had, newest first. */
export async function pullsFrom(api: Api, branch: string): Promise<Pull[]> {
  const pulls = await listPulls(api, { state: 'all', head: `${api.repository.owner}:${branch}` })
  return pulls.filter((pull) => pull.head === branch && isFromHere(api, pull))
}

export async function readPull(api: Api, number: number): Promise<Pull> {
  return pullOf((await api.call(({ rest }) => rest.pulls.get({ ...api.repository, pull_number: number }))).data)
}

export async function editPull(
  api: Api,
  { number }: Pull,
  fields: { title?: string; body: string; state?: 'closed' }
): Promise<void> {
  await api.call(({ rest }) => rest.pulls.update({ ...api.repository, pull_number: number, ...fields }))
}

/** Opens the branch's pull request, or brings the `open` one up to date. */
export async function ensurePull(
  api: Api,
  fields: { head: string; base: string; title: string; body: string },
  open: Pull | undefined
): Promise<Pull> {
  const { head, title, body } = fields
  if (open) {
    if (open.title !== title || open.body.trim() !== body.trim()) await editPull(api, open, { title, body })
    return open
  }
  try {
    return pullOf((await api.call(({ rest }) => rest.pulls.create({ ...api.repository, ...fields }))).data)
  } catch (error) {
    // It may exist already, from another job or from an earlier try of this request.
    const found = httpStatusOf(error) === 422 ? (await pullsFrom(api, head)).find((pull) => pull.isOpen) : undefined
    if (!found) throw error
    return ensurePull(api, fields, found)
  }
}
