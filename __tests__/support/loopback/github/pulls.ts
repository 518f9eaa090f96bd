import { actionsBot } from './commits.js'
import { notFound, paginate, refuse, type Call, type Endpoints } from './endpoint.js'
import type { Repository } from './repository.js'
import type { Pull, State } from './state.js'

interface NewPull {
  head: string
  base: string
  title?: string
  body?: string
}

const now = () => new Date().toISOString()

export function close(pull: Pull, closedBy?: string, mergedAs?: string): void {
  Object.assign(pull, { state: 'closed', closedAt: now(), closedBy, mergedAs })
}

/** GitHub closes a pull request that loses a branch, and takes one for merged once its base has its head. */
export function followBranches(repository: Repository, pulls: Pull[], actor?: string): void {
  const open = pulls.filter(({ state, fork }) => state === 'open' && !fork)
  const refs = open.length > 0 ? repository.refs() : undefined
  for (const pull of open) {
    const [head, base] = [pull.head, pull.base].map((name) => refs?.get(`refs/heads/${name}`))
    const hasMoved = head !== pull.headSha
    if (head) pull.headSha = head
    if (!head || !base) close(pull, actor)
    else if (repository.isAncestor(head, base)) close(pull, actor, hasMoved ? undefined : base)
  }
}

export const presentUser = (login = actionsBot.name) => ({ login, type: login.endsWith('[bot]') ? 'Bot' : 'User' })

const labelOf = (repository: Repository, { fork, head }: Pull) => `${fork?.split('/')[0] ?? repository.owner}:${head}`

const invalid = (error: object): never => refuse(422, 'Validation Failed', [{ resource: 'PullRequest', ...error }])

/** Refuses a pull request that could not be open, and returns its head commit. */
function requireOpenable(repository: Repository, pulls: Pull[], { number, head, base }: Omit<Pull, 'headSha'>) {
  const baseSha = repository.branch(base) ?? invalid({ code: 'invalid', field: 'base' })
  const headSha = repository.branch(head) ?? invalid({ code: 'invalid', field: 'head' })
  if (
    pulls.some((pull) => pull.number !== number && pull.state === 'open' && pull.head === head && pull.base === base)
  ) {
    invalid({ code: 'custom', message: `A pull request already exists for ${repository.owner}:${head}.` })
  }
  if (repository.isAncestor(headSha, baseSha)) {
    invalid({ code: 'custom', message: `No commits between ${base} and ${head}` })
  }
  return headSha
}

function presentPull(repository: Repository, pull: Pull) {
  const { number, state, title, body, head, base } = pull
  const repo = { full_name: `${repository.owner}/${repository.name}` }
  return {
    ...{ number, state, title, body },
    html_url: `${repository.htmlUrl}/pull/${number}`,
    user: presentUser(pull.author),
    labels: (pull.labels ?? []).map((name) => ({ name })),
    created_at: pull.createdAt ?? new Date(0).toISOString(),
    closed_at: state === 'open' ? null : (pull.closedAt ?? now()),
    merged_at: pull.mergedAs ? (pull.closedAt ?? now()) : null,
    merge_commit_sha: pull.mergedAs ?? null,
    head: {
      label: labelOf(repository, pull),
      ref: head,
      sha: pull.headSha,
      repo: pull.fork ? { full_name: pull.fork } : repo
    },
    base: { label: `${repository.owner}:${base}`, ref: base, repo }
  }
}

export const findPull = (state: State, number: string) =>
  state.pulls.find((pull) => pull.number === Number(number)) ?? notFound()

export const pullEndpoints: Endpoints = {
  'GET /pulls': ({ repository, state, url }) => {
    const { state: wanted = 'open', head, base, direction } = Object.fromEntries(url.searchParams)
    const matches = state.pulls
      .filter((pull) => wanted === 'all' || pull.state === wanted)
      .filter((pull) => !base || pull.base === base)
      // GitHub ignores a head filter that does not name an owner.
      .filter((pull) => !head?.includes(':') || head === labelOf(repository, pull))
    const { page, headers } = paginate(url, direction === 'asc' ? matches : matches.reverse())
    return { status: 200, headers, body: page.map((pull) => presentPull(repository, pull)) }
  },

  'GET /pulls/{pull_number}': ({ repository, state, subject }) => ({
    status: 200,
    body: presentPull(repository, findPull(state, subject))
  }),

  'POST /pulls': ({ repository, state, body: { head, base, title, body } }: Call<NewPull>) => {
    if (!state.allowPullRequests) refuse(403, 'GitHub Actions is not permitted to create or approve pull requests.')
    const proposal = {
      number: Math.max(0, ...state.pulls.map(({ number }) => number)) + 1,
      state: 'open' as const,
      title: title || invalid({ code: 'missing_field', field: 'title' }),
      body: body ?? null,
      author: state.actor,
      createdAt: now(),
      head: head.replace(`${repository.owner}:`, ''),
      base
    }
    const pull = { ...proposal, headSha: requireOpenable(repository, state.pulls, proposal) }
    state.pulls.push(pull)
    return { status: 201, body: presentPull(repository, pull) }
  },

  'PATCH /pulls/{pull_number}': ({ repository, state, subject, body }: Call<Partial<Pull> | undefined>) => {
    const pull = findPull(state, subject)
    const updated = { ...pull, ...body }
    if (updated.state === 'open' && (pull.state !== 'open' || updated.base !== pull.base))
      updated.headSha = requireOpenable(repository, state.pulls, updated)
    else if (updated.base !== pull.base) {
      invalid({ code: 'invalid', field: 'base', message: 'Cannot change the base branch of a closed pull request.' })
    }
    if (updated.state === 'closed' && pull.state === 'open') close(updated, state.actor)
    return { status: 200, body: presentPull(repository, Object.assign(pull, updated)) }
  }
}
