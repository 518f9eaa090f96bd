import { actionEndpoints } from './actions.js'
import { blobEndpoints } from './blobs.js'
import { checkEndpoints } from './checks.js'
import { commitEndpoints } from './commits.js'
import { compareEndpoints } from './compare.js'
import { NOT_ACCESSIBLE, Refusal, refuse, type Endpoints, type Routing } from './endpoint.js'
import { prepareGraphql } from './graphql.js'
import { issueEndpoints } from './issues.js'
import { limitBreaches } from './limits.js'
import { describeOperation } from './openapi.js'
import { collaboratorEndpoints, userEndpoints } from './people.js'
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

const routesNeeding = (
  permission: keyof Permissions | undefined,
  endpoints: Endpoints,
  root = '/repos/{owner}/{repo}'
) =>
  Object.entries(endpoints).map(([name, handle]) => {
    const [method = '', path] = name.split(' ')
    return { name, permission, handle, operation: describeOperation(method, root + path) }
  })

const routes = [
  ...[refEndpoints, commitEndpoints, treeEndpoints, blobEndpoints, compareEndpoints].flatMap((endpoints) =>
    routesNeeding('contents', endpoints)
  ),
  ...routesNeeding('actions', actionEndpoints),
  ...routesNeeding('checks', checkEndpoints),
  ...routesNeeding('pullRequests', { ...pullEndpoints, ...issueEndpoints }),
  ...routesNeeding(undefined, collaboratorEndpoints),
  ...routesNeeding(undefined, userEndpoints, '')
]

const rejection = (breaches: string[]): Routing => ({
  breaches,
  perform: () => new Refusal(422, `Invalid request.\n\n${breaches.join('\n')}`).reply
})

export function route(request: ApiRequest, repository: Repository, state: State): Routing {
  const isGraphql = request.method === 'POST' && request.path === '/graphql'
  const routing = isGraphql ? prepareGraphql(request.body, repository, state) : routeRest(request, repository, state)
  // fetch joins a repeated header into one line, which the pattern catches.
  if (!/^(token|bearer) [^\s,]+$/i.test(request.authorizations.join(','))) {
    return rejection([...routing.breaches, 'needs exactly one authorization header'])
  }
  const perform = () => {
    // Before, for what a test did to the repository directly; after, for what this request did.
    if (/pulls|issues|refs|graphql/.test(request.path)) followBranches(repository, state.pulls)
    try {
      return routing.perform()
    } catch (error) {
      if (error instanceof Refusal) return error.reply
      throw error
    } finally {
      if (request.method !== 'GET' && /refs|graphql/.test(request.path))
        followBranches(repository, state.pulls, state.actor)
    }
  }
  return { ...routing, perform }
}

function routeRest({ method, path, url, body }: ApiRequest, repository: Repository, state: State): Routing {
  const found = routes.find(({ operation }) => operation.match(method, path))
  const parameters = found?.operation.match(method, path)
  if (!found || !parameters) return rejection(['unknown endpoint'])

  const { owner = repository.owner, repo = repository.name, ...rest } = parameters
  if (owner !== repository.owner || repo !== repository.name) return rejection(['unknown repository'])

  const breaches = found.operation.breaches({ path: parameters, query: Object.fromEntries(url.searchParams), body })
  if (breaches.length === 0 && body) breaches.push(...limitBreaches(found.name, body, repository))
  if (breaches.length > 0) return rejection(breaches)

  const perform = () => {
    const access = found.permission && state.permissions[found.permission]
    if (access === 'none' || (access === 'read' && method !== 'GET')) refuse(403, NOT_ACCESSIBLE)
    const [subject = '', detail = ''] = Object.values(rest)
    return found.handle({ url, subject, detail, body: body as never, repository, state })
  }
  return { breaches, perform }
}
