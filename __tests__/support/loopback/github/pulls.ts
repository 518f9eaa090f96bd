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

/** GitHub closes a pull request that loses a branch, or whose head has nothing that its base lacks. */
export function followBranches(repository: Repository, pulls: Pull[]): void {
  for (const pull of pulls.filter(({ state }) => state === 'open')) {
    const head = repository.branch(pull.head)
    const base = repository.branch(pull.base)
    if (head) pull.headSha = head
    if (!head || !base || repository.isAncestor(head, base)) pull.state = 'closed'
  }
}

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

function presentPull(repository: Repository, { head, headSha, base, ...pull }: Pull) {
  const repo = { full_name: `${repository.owner}/${repository.name}` }
  return {
    ...pull,
    html_url: `${repository.htmlUrl}/pull/${pull.number}`,
    user: { login: actionsBot.name, type: 'Bot' },
    head: { label: `${repository.owner}:${head}`, ref: head, sha: headSha, repo },
    base: { label: `${repository.owner}:${base}`, ref: base, sha: repository.branch(base), repo }
  }
}

const findPull = (state: State, number: string) =>
  state.pulls.find((pull) => pull.number === Number(number)) ?? notFound()

export const pullEndpoints: Endpoints = {
  'GET /pulls': ({ repository, state, url }) => {
    const { state: wanted = 'open', head, base, direction } = Object.fromEntries(url.searchParams)
    const matches = state.pulls
      .filter((pull) => wanted === 'all' || pull.state === wanted)
      .filter((pull) => !base || pull.base === base)
      // GitHub ignores a head filter that does not name an owner.
      .filter((pull) => !head?.includes(':') || head === `${repository.owner}:${pull.head}`)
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
    if (updated.state === 'open') updated.headSha = requireOpenable(repository, state.pulls, updated)
    else if (updated.base !== pull.base) {
      invalid({ code: 'invalid', field: 'base', message: 'Cannot change the base branch of a closed pull request.' })
    }
    return { status: 200, body: presentPull(repository, Object.assign(pull, updated)) }
  }
}
