import { blobEndpoints } from './blobs.js'
import { checkEndpoints } from './checks.js'
import { commitEndpoints } from './commits.js'
import { compareEndpoints } from './compare.js'
import { Refusal, refuse, type Endpoints, type Reply } from './endpoint.js'
import { limitBreaches } from './limits.js'
import { describeOperation } from './openapi.js'
import { followBranches, pullEndpoints } from './pulls.js'
import { refEndpoints } from './refs.js'
import type { Repository } from './repository.js'
import type { Permissions, State } from './state.js'
import { treeEndpoints } from './trees.js'

interface ApiRequest {
  method: string
  path: string
  url: URL
  body: unknown
  authorizations: string[]
}

interface Routing {
  breaches: string[]
  /** Takes effect and replies; a request in breach only replies. */
  perform(): Reply
}

const routesNeeding = (permission: keyof Permissions, endpoints: Endpoints) =>
  Object.entries(endpoints).map(([name, handle]) => {
    const [method = '', path] = name.split(' ')
    return { name, permission, handle, operation: describeOperation(method, `/repos/{owner}/{repo}${path}`) }
  })

const routes = [
  ...[refEndpoints, commitEndpoints, treeEndpoints, blobEndpoints, compareEndpoints].flatMap((endpoints) =>
    routesNeeding('contents', endpoints)
  ),
  ...routesNeeding('checks', checkEndpoints),
  ...routesNeeding('pullRequests', pullEndpoints)
]

const rejection = (breaches: string[]): Routing => ({
  breaches,
  perform: () => new Refusal(422, `Invalid request.\n\n${breaches.join('\n')}`).reply
})

export function route(request: ApiRequest, repository: Repository, state: State): Routing {
  const { method, path, url, body, authorizations } = request
  const found = routes.find(({ operation }) => operation.match(method, path))
  const parameters = found?.operation.match(method, path)
  if (!found || !parameters) return rejection(['unknown endpoint'])

  const { owner, repo, ...rest } = parameters
  if (owner !== repository.owner || repo !== repository.name) return rejection(['unknown repository'])

  const breaches = found.operation.breaches({ path: parameters, query: Object.fromEntries(url.searchParams), body })
  if (breaches.length === 0 && body) breaches.push(...limitBreaches(found.name, body, repository))
  // fetch joins a repeated header into one line, which the pattern catches.
  if (!/^(token|bearer) [^\s,]+$/i.test(authorizations.join(',')))
    breaches.push('needs exactly one authorization header')
  if (breaches.length > 0) return rejection(breaches)

  const perform = () => {
    // Before, for what a test did to the repository directly; after, for what this request did.
    followBranches(repository, state.pulls)
    try {
      const access = state.permissions[found.permission]
      if (access === 'none' || (access === 'read' && method !== 'GET'))
        refuse(403, 'Resource not accessible by integration')
      return found.handle({ url, subject: Object.values(rest)[0] ?? '', body: body as never, repository, state })
    } catch (error) {
      if (error instanceof Refusal) return error.reply
      throw error
    } finally {
      if (method !== 'GET') followBranches(repository, state.pulls)
    }
  }
  return { breaches, perform }
}
