// What went wrong with a request, and what to do about it.
import { messageOf } from '../common/errors.js'
import { describeFault, isForbidden } from './api.js'

const WORKFLOWS =
  'GitHub lets only a token with the `workflows` permission move a branch across a change to `.github/workflows`, and `GITHUB_TOKEN` cannot have it. Bring the branch up to date, or pass the token of a GitHub App that has it.'

/** GitHub's refusal to change a branch, by a token that has just been allowed to create the commit. */
export class BranchRefusal extends Error {
  constructor(cause: unknown) {
    const said = messageOf(cause)
    const remedy = /protected|rule/i.test(said)
      ? ' A branch protection or a ruleset forbids it. Exempt the branch, or pass a token that may bypass it.'
      : /workflow/i.test(said) || lacksPermission(cause)
        ? ` ${WORKFLOWS}`
        : ''
    super(`${describeFault(cause)}.${remedy}`, { cause })
  }
}

/** A 403 has other causes too, such as an archived repository, and then says so. */
function lacksPermission(error: unknown): boolean {
  return isForbidden(error) && /not accessible by|^not found|^forbidden/i.test(messageOf(error))
}

/** A fault and its remedy. `permissions` are those that the work needs. */
export function explainApiError(error: unknown, ...permissions: string[]): string {
  if (error instanceof BranchRefusal) return error.message
  const fault = `${describeFault(error)}.`
  if (/not permitted to create/i.test(messageOf(error))) {
    return `${fault} Turn on "Allow GitHub Actions to create and approve pull requests" in the repository's Settings, under Actions, General.`
  }
  if (isForbidden(error) && /workflow/i.test(messageOf(error))) return `${fault} ${WORKFLOWS}`
  const needed = permissions.map((permission) => `\`${permission}\``).join(' and ')
  return lacksPermission(error) ? `${fault} Check that the job's permissions include ${needed}.` : fault
}
