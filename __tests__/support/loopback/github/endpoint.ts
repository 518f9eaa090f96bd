import type { Repository } from './repository.js'
import type { State } from './state.js'

export interface Call<Body> {
  url: URL
  /** The decoded value of the route's parameter after owner and repo, and of the next. */
  subject: string
  detail: string
  body: Body
  repository: Repository
  state: State
}

export interface Reply {
  status: number
  body?: unknown
  headers?: Record<string, string>
}

export interface Routing {
  breaches: string[]
  /** Takes effect and replies; a request in breach only replies. */
  perform(): Reply
}

export const NOT_ACCESSIBLE = 'Resource not accessible by integration'

/** Keyed by method and the path under `/repos/{owner}/{repo}`, spelled as in the OpenAPI description. */
export type Endpoints = Record<string, (call: Call<never>) => Reply>

/** An error that GitHub gives to a well-formed request, so not a violation. */
export class Refusal extends Error {
  readonly reply: Reply

  constructor(status: number, message: string, errors?: object[]) {
    super(message)
    this.reply = { status, body: { message, errors, status: String(status) } }
  }
}

export function refuse(status: number, message: string, errors?: object[]): never {
  throw new Refusal(status, message, errors)
}

export const notFound = (): never => refuse(404, 'Not Found')

export function paginate<Item>(url: URL, items: Item[]): { page: Item[]; headers: Record<string, string> } {
  const size = Math.min(Number(url.searchParams.get('per_page') ?? 30), 100)
  const number = Number(url.searchParams.get('page') ?? 1)
  const next = new URL(url)
  next.searchParams.set('page', String(number + 1))
  return {
    page: items.slice((number - 1) * size, number * size),
    headers: number * size < items.length ? { link: `<${next.href}>; rel="next"` } : {}
  }
}
