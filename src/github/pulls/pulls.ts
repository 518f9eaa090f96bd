import type { Api, Rest } from '../api.js'
import type { GitHub } from '../connection.js'
import { explainWriteError, httpStatusOf } from '../errors.js'
import { isReadOnly, type Label, type RunEvent } from '../event.js'
import type { Branch } from '../refs.js'

export type Pull = Awaited<ReturnType<Rest['pulls']['list']>>['data'][number] | PullDetail
type PullDetail = Awaited<ReturnType<Rest['pulls']['get']>>['data']
type Filter = Pick<NonNullable<Parameters<Rest['pulls']['list']>[0]>, 'state' | 'head' | 'base' | 'sort' | 'direction'>
type Fields = Record<'head' | 'base' | 'title' | 'body', string>

/** Lists only those that come from `source`, by default this repository. A fork's branch can be named like ours. */
export async function listPulls(api: Api, filter: Filter, maxPages = 1, source?: string): Promise<Pull[]> {
  let pages = 0
  const pulls = await api.call(({ paginate, rest }) =>
    paginate(rest.pulls.list, { ...api.repository, ...filter, per_page: 100 }, ({ data }, stop) => {
      if (++pages === maxPages) stop()
      return data
    })
  )
  return pulls.filter((pull) => isFrom(pull, source ?? `${api.repository.owner}/${api.repository.repo}`))
}

export function isFrom({ head }: Pull, repository: string): boolean {
  // The repository is null once a fork is deleted, though its type does not say so.
  return (head.repo as typeof head.repo | null)?.full_name.toLowerCase() === repository.toLowerCase()
}

/** The pull request's head branch, which may have been deleted since. */
export function branchOf({ head }: Pull): Branch {
  return { name: head.ref, sha: head.sha }
}

export function isOpen({ state }: Pull): boolean {
  return state === 'open'
}

/** The pull requests, open or not, that a branch of this repository has had, newest first. */
export async function pullsFrom(api: Api, branch: string): Promise<Pull[]> {
  const pulls = await listPulls(api, { state: 'all', head: `${api.repository.owner}:${branch}` })
  return pulls.filter((pull) => pull.head.ref === branch)
}

export async function readPull(api: Api, number: number): Promise<Pull> {
  return (await api.call(({ rest }) => rest.pulls.get({ ...api.repository, pull_number: number }))).data
}

export async function editPull(api: Api, pull: Pull, fields: Partial<Fields> & { state?: 'closed' }): Promise<void> {
  await api.call(({ rest }) => rest.pulls.update({ ...api.repository, pull_number: pull.number, ...fields }))
}

/** Opens the branch's pull request, or brings the `open` one up to date. */
export async function ensurePull(api: Api, fields: Fields, open: Pull | undefined): Promise<Pull> {
  const { head, title, body } = fields
  if (open) {
    if (open.title !== title || open.body?.trim() !== body.trim()) await editPull(api, open, { title, body })
    return open
  }
  try {
    return (await api.call(({ rest }) => rest.pulls.create({ ...api.repository, ...fields }))).data
  } catch (error) {
    // It may exist already, from another job or from an earlier try of this request.
    const found = httpStatusOf(error) === 422 ? (await pullsFrom(api, head)).find(isOpen) : undefined
    if (!found) throw error
    return ensurePull(api, fields, found)
  }
}

/** The label, if adding it triggered this run. GitHub's labels ignore case. */
export function addedLabel({ label }: RunEvent, name: string | undefined): Label | undefined {
  return label?.name.toLowerCase() === name?.toLowerCase() ? label : undefined
}

/** Returns a notice if the label cannot be removed. */
export async function removeLabel({ api, event }: GitHub, label: Label | undefined): Promise<string[]> {
  const number = event.pullRequest?.number
  if (!api || !label || number === undefined) return []
  try {
    // A 404 means that it is already removed.
    await api.find(({ rest }) => rest.issues.removeLabel({ ...api.repository, issue_number: number, name: label.name }))
    return []
  } catch (error) {
    const why = isReadOnly(event) ? "A fork's run may not write." : explainWriteError(error, 'pull-requests: write')
    return [`The label could not be taken off, so remove it by hand. ${why}`]
  }
}
