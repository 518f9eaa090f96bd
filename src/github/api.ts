import { setTimeout as sleep } from 'node:timers/promises'
import type { getOctokit } from '@actions/github'
import pRetry from 'p-retry'
import { messageOf } from '../common/errors.js'
import { truncate } from '../common/text.js'
import type { RunEvent } from './event.js'

type Octokit = ReturnType<typeof getOctokit>
export type Rest = Octokit['rest']

const PAGE_SIZE = 100
const REQUEST_TIMEOUT_MS = 60_000
/** How long a whole run will wait for rate limits to lift. */
const PATIENCE_MS = 150_000

interface Refused {
  status?: number
  response?: { headers: Record<string, string | undefined> }
}

export function httpStatusOf(error: unknown): number | undefined {
  return (error as Refused | undefined)?.status
}

/** How long GitHub asks us to wait. Undefined when the error is no rate limit. */
function rateLimitMs(error: unknown): number | undefined {
  const { status, response } = error as Refused
  if (status !== 403 && status !== 429) return undefined
  const {
    'retry-after': after,
    'x-ratelimit-remaining': remaining,
    'x-ratelimit-reset': reset
  } = response?.headers ?? {}
  if (after !== undefined) return Number(after) * 1000
  if (remaining === '0') return Math.max(0, Number(reset) * 1000 - Date.now())
  return status === 429 || /rate limit/i.test(messageOf(error)) ? 60_000 : undefined
}

export function isRateLimit(error: unknown): boolean {
  return rateLimitMs(error) !== undefined
}

export function isForbidden(error: unknown): boolean {
  // GitHub hides what a token may not see.
  return (httpStatusOf(error) === 403 || httpStatusOf(error) === 404) && !isRateLimit(error)
}

export function describeFault(error: unknown): string {
  const status = (error as Refused | undefined)?.response && httpStatusOf(error)
  return truncate(`${status ? `GitHub answered ${status}: ` : ''}${messageOf(error)}`, 300)
}

/** GitHub's API for one repository, with retries. */
export class Api {
  readonly repository: { owner: string; repo: string }
  private octokit?: Promise<Octokit>
  private patienceMs = PATIENCE_MS

  constructor(
    private readonly token: string,
    { owner, repo }: RunEvent,
    private readonly signal: AbortSignal
  ) {
    this.repository = { owner, repo }
  }

  /** A request that failed may still have taken effect, so `work` is told when it has to look first. */
  async call<T>(work: (rest: Rest, isRetry: boolean) => Promise<T>): Promise<T> {
    const { rest } = await (this.octokit ??= this.connect())
    return pRetry((attempt) => work(rest, attempt > 1), {
      retries: 3,
      minTimeout: 500,
      signal: this.signal,
      shouldRetry: ({ error }) => this.waitOut(error)
    })
  }

  /** Undefined where there is no such thing. */
  find<T>(work: (rest: Rest) => Promise<T>): Promise<T | undefined> {
    return this.call(work).catch((error: unknown) => {
      if (httpStatusOf(error) !== 404) throw error
      return undefined
    })
  }

  /** The items of a list's pages, from the first until the last or `mostPages`. */
  async list<T>(
    read: (rest: Rest, page: { page: number; per_page: number }) => Promise<{ data: T[] }>,
    mostPages = Infinity
  ): Promise<T[]> {
    const items: T[] = []
    for (let page = 1; page <= mostPages; page++) {
      const { data } = await this.call((rest) => read(rest, { page, per_page: PAGE_SIZE }))
      items.push(...data)
      if (data.length < PAGE_SIZE) break
    }
    return items
  }

  /** Throws for the errors that GraphQL sends with status 200 too. */
  async graphql<T>(query: string, variables: Record<string, unknown> = {}): Promise<T> {
    const { graphql } = await (this.octokit ??= this.connect())
    return this.call(() => graphql<T>(query, variables))
  }

  private async waitOut(error: unknown): Promise<boolean> {
    const wait = rateLimitMs(error)
    // Octokit reports a lost connection as 500.
    if (wait === undefined) return (httpStatusOf(error) ?? 0) >= 500
    if (!(wait <= this.patienceMs)) return false
    this.patienceMs -= wait
    await sleep(wait, undefined, { signal: this.signal })
    return true
  }

  private async connect(): Promise<Octokit> {
    // Most runs make no request, and need not load the library.
    const octokit = (await import('@actions/github')).getOctokit(this.token)
    octokit.hook.before('request', (options) => {
      options.request.signal = AbortSignal.any([this.signal, AbortSignal.timeout(REQUEST_TIMEOUT_MS)])
    })
    octokit.hook.after('request', ({ status, data }) => {
      // Octokit takes a reply that breaks off for a success, and hands over the text that came.
      if (status !== 204 && typeof data !== 'object')
        throw Object.assign(new Error("GitHub's reply was cut short"), { status: 500 })
    })
    return octokit
  }
}
