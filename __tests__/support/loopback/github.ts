import { STATUS_CODES } from 'node:http'
import { storedLog } from './github/actions.js'
import { actionsBot } from './github/commits.js'
import type { Reply } from './github/endpoint.js'
import { Repository } from './github/repository.js'
import { route } from './github/router.js'
import type { State } from './github/state.js'
import { listen, sendJson, type Exchange, type Server } from './server.js'

export type { Annotation, Pull } from './github/state.js'

export interface GitHubRequest {
  /** Its place in `requests`. */
  index: number
  method: string
  /** Decoded, and without the query. */
  path: string
  query: Record<string, string>
  body: unknown
  /** Absent until the request is answered. */
  status?: number | 'dropped'
}

/** With `after`, the request takes effect and only its reply is lost. */
export type Fault =
  | { status: number; headers?: Record<string, string>; message?: string; body?: object; after?: boolean }
  | { drop: true; after?: boolean }

/** GraphQL's answer while a rate limit lasts, which has status 200. */
export function graphqlRateLimit(kind: 'primary' | 'secondary', seconds: number): Fault {
  const reset = String(Math.floor(Date.now() / 1000) + seconds)
  return kind === 'primary'
    ? {
        status: 200,
        headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': reset },
        body: { errors: [{ type: 'RATE_LIMITED', message: 'API rate limit exceeded for installation ID 1.' }] }
      }
    : {
        status: 200,
        headers: { 'retry-after': String(seconds) },
        body: { errors: [{ message: 'You have exceeded a secondary rate limit.' }] }
      }
}

export interface GitHub extends Server, State {
  readonly requests: GitHubRequest[]
  readonly violations: string[]
  /** Runs before each request is served. */
  intercept?: (request: GitHubRequest) => Fault | void | Promise<Fault | void>
}

interface GitHubOptions {
  /** A bare repository. */
  gitDirectory: string
  owner?: string
  repo?: string
}

export async function startGitHub({ gitDirectory, owner = 'ghul', repo = 'sample' }: GitHubOptions): Promise<GitHub> {
  const repository = new Repository(gitDirectory, owner, repo)
  const github: GitHub = {
    ...(await listen((exchange) => serve(exchange, github, repository))),
    requests: [],
    violations: [],
    workflowRuns: [],
    checkRuns: [],
    pulls: [],
    comments: [],
    collaborators: {},
    actor: actionsBot.name,
    protectedBranches: [],
    allowGraphql: true,
    permissions: { contents: 'write', checks: 'write', pullRequests: 'write' },
    allowPullRequests: true,
    truncateTrees: false
  }
  return github
}

async function serve(exchange: Exchange, github: GitHub, repository: Repository): Promise<void> {
  const { method, url, response } = exchange
  const log = storedLog(github, url.pathname)
  if (log !== undefined) return void response.writeHead(200, { 'content-type': 'text/plain' }).end(log)
  const request: GitHubRequest = {
    index: github.requests.length,
    method,
    path: decodeURIComponent(url.pathname),
    query: Object.fromEntries(url.searchParams),
    body: parseBody(exchange.body.toString())
  }
  github.requests.push(request)

  const record = (violation: string) => github.violations.push(`${method} ${request.path}: ${violation}`)
  const answer = ({ status, body, headers }: Reply) => {
    request.status = status
    sendJson(response, status, body, headers)
  }

  try {
    const fault = await github.intercept?.(request)
    const authorizations = exchange.request.headersDistinct.authorization ?? []
    const { breaches, perform } = route({ ...request, url, authorizations }, repository, github)
    breaches.forEach(record)
    if (!fault) return answer(perform())

    if (fault.after) perform()
    if ('drop' in fault) {
      request.status = 'dropped'
      response.destroy()
    } else {
      answer({ ...fault, body: fault.body ?? { message: fault.message ?? STATUS_CODES[fault.status] } })
    }
  } catch (error) {
    // A client's retry would otherwise hide a broken hook or service.
    record(`the service failed: ${error}`)
    answer({ status: 500, body: { message: String(error) } })
  }
}

/** Text that is not JSON is kept as it is, and then fails its schema. */
function parseBody(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return text || undefined
  }
}
