// Classifies the API's errors, and explains them to the user.
import { messageOf } from '../common/errors.js'
import { truncate } from '../common/text.js'

const WORKFLOWS_REMEDY =
  'GitHub lets only a token with the `workflows` permission move a branch across a change to `.github/workflows`, and `GITHUB_TOKEN` cannot have it. Bring the branch up to date, or pass the token of a GitHub App that has it.'

export interface ApiError extends Error {
  status?: number
  response?: { status: number; headers: Record<string, string | undefined> }
}

export function httpStatusOf(error: unknown): number | undefined {
  return (error as ApiError | undefined)?.status
}

export function isRateLimit(error: unknown): boolean {
  if (httpStatusOf(error) !== 403) return httpStatusOf(error) === 429
  const { message, response } = error as ApiError
  const headers = response?.headers ?? {}
  return 'retry-after' in headers || headers['x-ratelimit-remaining'] === '0' || /rate limit/i.test(message)
}

/** GitHub answers 404 for what a token may not see. */
export function isForbidden(error: unknown): boolean {
  return (httpStatusOf(error) === 403 || httpStatusOf(error) === 404) && !isRateLimit(error)
}

export function ignoreForbidden(error: unknown): undefined {
  if (!isForbidden(error)) throw error
}

/** A 403 has other causes too, such as an archived repository. The message tells them apart. */
function lacksPermission(error: unknown): boolean {
  return isForbidden(error) && /not accessible by|^not found|^forbidden/i.test(messageOf(error))
}

export function describeApiError(error: unknown): string {
  const status = (error as ApiError | undefined)?.response?.status
  return truncate(`${status ? `GitHub answered ${status}: ` : ''}${messageOf(error)}`, 300)
}

/** A capture is not made, for the reason in the message. */
export class CaptureSkippedError extends Error {}

/** Someone else changed a branch after it was read. */
export class RefConflictError extends Error {}

export function ignoreConflict(error: unknown): undefined {
  if (!(error instanceof RefConflictError)) throw error
}

/** GitHub rejected a change to a branch. The token has just created a commit, so it has `contents: write`. */
export class RefRejectedError extends Error {
  constructor(cause: unknown) {
    const message = messageOf(cause)
    const remedy = /protected|rule/i.test(message)
      ? ' A branch protection or a ruleset forbids it. Exempt the branch, or pass a token that may bypass it.'
      : /workflow/i.test(message) || lacksPermission(cause)
        ? ` ${WORKFLOWS_REMEDY}`
        : ''
    super(`${describeApiError(cause)}.${remedy}`, { cause })
  }
}

/** As `explainApiError`, for a write. Without a refusal from GitHub, it may have happened. */
export function explainWriteError(error: unknown, ...permissions: string[]): string {
  const isUnanswered = (httpStatusOf(error) ?? 0) >= 500
  return explainApiError(error, ...permissions) + (isUnanswered ? ' It is unknown how much of it GitHub did.' : '')
}

/** The error and its remedy. `permissions` are those that the request needs. */
export function explainApiError(error: unknown, ...permissions: string[]): string {
  if (error instanceof RefRejectedError || error instanceof CaptureSkippedError) return error.message
  const description = `${describeApiError(error)}.`
  if (/not permitted to create/i.test(messageOf(error))) {
    return `${description} Turn on "Allow GitHub Actions to create and approve pull requests" in the repository's Settings, under Actions, General.`
  }
  if (isForbidden(error) && /workflow/i.test(messageOf(error))) return `${description} ${WORKFLOWS_REMEDY}`
  const needed = permissions.map((permission) => `\`${permission}\``).join(' and ')
  return lacksPermission(error) ? `${description} Check that the job's permissions include ${needed}.` : description
}
