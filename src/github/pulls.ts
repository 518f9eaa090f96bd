import { type Api, type Rest, httpStatusOf } from './api.js'

export interface PullRequest {
  number: number
  url: string
}

interface Listed {
  number: number
  html_url: string
  title: string
  body: string | null
}

async function openPull(rest: Rest, { repository }: Api, branch: string): Promise<Listed | undefined> {
  const { data } = await rest.pulls.list({ ...repository, state: 'open', head: `${repository.owner}:${branch}` })
  return data.find((pull) => pull.head.ref === branch)
}

export async function findPull(api: Api, branch: string): Promise<PullRequest | undefined> {
  const pull = await api.call((rest) => openPull(rest, api, branch))
  return pull && { number: pull.number, url: pull.html_url }
}

/** Opens the branch's pull request, or brings the one it has up to date. */
export async function ensurePull(
  api: Api,
  wanted: { head: string; base: string; title: string; body: string }
): Promise<PullRequest> {
  const { head, title, body } = wanted
  const attempt = (): Promise<Listed> =>
    api.call(async (rest) => {
      const open = await openPull(rest, api, head)
      if (!open) return (await rest.pulls.create({ ...api.repository, ...wanted })).data
      const isCurrent = open.title === title && open.body?.trim() === body.trim()
      if (!isCurrent) await rest.pulls.update({ ...api.repository, pull_number: open.number, title, body })
      return open
    })
  // Another job may open it between our look and our request.
  const pull = await attempt().catch((error: unknown) => {
    if (httpStatusOf(error) !== 422) throw error
    return attempt()
  })
  return { number: pull.number, url: pull.html_url }
}

export async function closePull(api: Api, { number }: PullRequest): Promise<void> {
  await api.call((rest) => rest.pulls.update({ ...api.repository, pull_number: number, state: 'closed' }))
}
