import { setTimeout as sleep } from 'node:timers/promises'
import type { getOctokit } from '@actions/github'
import type { ThrottlingOptions } from '@octokit/plugin-throttling'
import { type ApiError, httpStatusOf, isRateLimit } from './errors.js'
import type { RunEvent } from './event.js'

type Octokit = ReturnType<typeof getOctokit>
export type Rest = Octokit['rest']

const REQUEST_TIMEOUT_MS = 60_000
/** The owner of `GITHUB_TOKEN`. */
export const DEFAULT_LOGIN = 'github-actions[bot]'
const RETRIES = 3
/** The longest that a whole run waits for rate limits. */
const MAX_WAIT_SECONDS = 150
const DEFAULT_WAIT_SECONDS = 60
const CLIENT_ERRORS = Array.from({ length: 100 }, (_, index) => 400 + index)
/** Runs a job at once. It replaces the throttling plugin's queues, which would delay each write by a second or more. */
const NO_QUEUE = {
  key: () => ({
    schedule: (_options: unknown, job: (argument: unknown) => unknown, argument: unknown) => job(argument)
  })
} as unknown as ThrottlingOptions['write']

/** GitHub's API for one repository. It retries after server errors and lost connections, and waits for rate limits. */
export class Api {
  readonly repository: { owner: string; repo: string }
  private octokit?: Promise<Octokit>
  private knownLogin?: Promise<string>
  private secondsWaited = 0

  constructor(
    private readonly token: string,
    { owner, repo }: RunEvent,
    private readonly signal: AbortSignal
  ) {
    this.repository = { owner, repo }
  }

  async call<T>(send: (octokit: Octokit) => Promise<T>): Promise<T> {
    return send(await (this.octokit ??= this.load()))
  }

  /** As `call`, but a 404 gives undefined. */
  find<T>(send: (octokit: Octokit) => Promise<T>): Promise<T | undefined> {
    return this.call(send).catch((error: unknown) => {
      if (httpStatusOf(error) !== 404) throw error
      return undefined
    })
  }

  /** Whether this is the token's own account. An app's has two spellings. */
  async isOwner(user: { login: string; type: string } | null | undefined): Promise<boolean> {
    if (!user) return false
    const login = await (this.knownLogin ??= loginOf(this))
    return user.login === login || (user.type === 'Bot' && user.login === `${login}[bot]`)
  }

  /** Most runs make no request, so the libraries are loaded on first use. */
  private async load(): Promise<Octokit> {
    const { getOctokit } = await import('@actions/github')
    const { retry } = await import('@octokit/plugin-retry')
    const { throttling } = await import('@octokit/plugin-throttling')
    const wait = (seconds: number, _options: unknown, _octokit: unknown, retryCount: number): Promise<boolean> =>
      this.waitForRateLimit(seconds, retryCount)
    const options = {
      retry: { retries: RETRIES, retryAfterBaseValue: 250, doNotRetry: CLIENT_ERRORS },
      throttle: {
        onRateLimit: wait,
        onSecondaryRateLimit: wait,
        // The plugin's own wait cannot be cancelled, so it is set to zero and `waitForRateLimit` waits instead.
        retryAfterBaseValue: 0,
        global: NO_QUEUE,
        write: NO_QUEUE,
        notifications: NO_QUEUE
      }
    }
    // Each plugin wraps those before it, so the first one sees every try of a request.
    return getOctokit(this.token, options, (octokit) => wrapEachTry(octokit.hook, this.signal), throttling, retry)
  }

  /** Returns whether to try again. */
  private async waitForRateLimit(seconds: number, retryCount: number): Promise<boolean> {
    if (retryCount >= RETRIES || this.secondsWaited + seconds > MAX_WAIT_SECONDS) return false
    this.secondsWaited += seconds
    return sleep(seconds * 1000, true, { signal: this.signal }).catch(() => false)
  }
}

/** GraphQL is asked first, because REST cannot name the owner of an app's token. */
async function loginOf(api: Api): Promise<string> {
  try {
    return (await api.call(({ graphql }) => graphql<{ viewer: { login: string } }>('query { viewer { login } }')))
      .viewer.login
  } catch {
    const user = await api.call(({ rest }) => rest.users.getAuthenticated()).catch(() => undefined)
    return user?.data.login ?? DEFAULT_LOGIN
  }
}

/** A write that must not happen twice passes this as `request.findResult`. It finds what a failed try still created. */
export type FindResult = () => Promise<object | undefined>

/** Adds what the plugins lack: a timeout, cancellation, `findResult`, and errors that they would miss. */
function wrapEachTry(hook: Octokit['hook'], cancelled: AbortSignal): void {
  hook.wrap('request', async (send, options) => {
    const { findResult, isRetry } = options.request as { findResult?: FindResult; isRetry?: boolean }
    const signal = AbortSignal.any([cancelled, AbortSignal.timeout(REQUEST_TIMEOUT_MS)])
    // All requests share the original object, so it is copied.
    options.request = { ...options.request, signal, isRetry: true }
    try {
      const data = isRetry && (await findResult?.())
      if (data) return { status: 200, url: options.url, headers: {}, data }
      const response = await send(options)
      const error = errorInSuccess(response)
      if (error) throw Object.assign(error, { request: { ...options } })
      return response
    } catch (error) {
      cancelled.throwIfAborted()
      if (isRateLimit(error)) addResetTime(error as ApiError)
      throw error
    }
  })
}

/** The error in a reply that Octokit takes for a success, with the status that makes the plugins retry it. */
function errorInSuccess(response: { status: number; data: unknown }): Error | undefined {
  if (response.status === 204) return undefined
  // Octokit returns JSON that it cannot parse as text.
  if (typeof response.data !== 'object')
    return Object.assign(new Error("GitHub's reply was cut short"), { status: 500 })
  // GraphQL reports rate limits with status 200. The plugin recognises only the primary one, and only on github.com.
  const { errors = [] } = (response.data ?? {}) as { errors?: { type?: string; message: string }[] }
  const limit = errors.find(({ type, message }) => /rate[ _]limit/i.test(`${type} ${message}`))
  return limit && Object.assign(new Error(limit.message), { status: 429, response })
}

/** The throttling plugin ignores a rate limit that has no reset time, unless its message says "secondary rate". */
function addResetTime({ response }: ApiError): void {
  if (!response) return
  const { 'retry-after': retryAfter, 'x-ratelimit-remaining': remaining } = response.headers
  if (retryAfter === undefined && remaining === '0') return
  const reset = Math.floor(Date.now() / 1000) + Number(retryAfter ?? DEFAULT_WAIT_SECONDS)
  Object.assign(response.headers, { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(reset) })
}
