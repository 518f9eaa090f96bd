import { shortHash } from '../common/hash.js'
import { relativePosix } from '../common/paths.js'
import type { GitHub } from '../github/connection.js'
import { isForPullRequest, isReadOnly, type RunEvent } from '../github/event.js'
import { explainApiError } from '../github/faults.js'
import { keepComment } from '../github/pulls/comment.js'
import { pullsUnderTest } from '../github/pulls/under-test.js'
import { conclusionOf } from '../model/totals.js'
import { optionsOf } from '../pipeline/options.js'
import { renderComment, renderFatalComment } from '../report/markdown/comment.js'
import type { SummaryInput } from '../report/markdown/summary.js'
import type { Inputs } from './inputs.js'

interface Said {
  markdown: () => string
  hasFailed: boolean
  /** The commit that the tests ran on. */
  tested?: string
  /** Whether it holds for a pull request with this head. If not, the run of the later push has the word. */
  isAbout: (head: string) => boolean
}

/** Gives the pull request its comment, and returns what the reader should know if it could not. */
export async function comment(
  inputs: Inputs,
  github: GitHub,
  page: SummaryInput,
  untested?: string
): Promise<string[]> {
  const { report, acceptance } = page
  const { head, runUrl, commentedPull } = github.event
  // An issue_comment event does not say which head it is about.
  const knowsHead = commentedPull === undefined
  if (report.cancelled) return []
  return say(inputs, github, {
    markdown: () => renderComment({ ...page, head: knowsHead ? head : report.commit, runUrl, warning: untested }),
    hasFailed: conclusionOf(report) === 'failure',
    tested: report.commit,
    isAbout: (now) => (knowsHead ? now === head || now === acceptance.commit : untested === undefined)
  })
}

/** A run that ends without a report must not leave the comment green. */
export function commentOnFatal(inputs: Inputs, github: GitHub, message: string): Promise<string[]> {
  const { head, runUrl } = github.event
  return say(inputs, github, {
    markdown: () => renderFatalComment(message, { name: inputs.checkName, head, runUrl }),
    hasFailed: true,
    isAbout: (now) => now === head
  })
}

async function say(inputs: Inputs, { api, event }: GitHub, said: Said): Promise<string[]> {
  const { hasFailed } = said
  if (!inputs.comment || !isForPullRequest(event)) return []
  const unwritten = (reason: string): string[] => [`The pull request's comment is not written: ${reason}`]
  const ifFailed = (reason: string): string[] => (hasFailed ? unwritten(reason) : [])
  if (inputs.settings.shard) return ifFailed('this is one shard. Set `comment` in the job that merges the shards.')
  if (!api) return ifFailed('there is no token.')

  const job = jobOf(inputs, event)
  const { runId, attempt } = event.upstream ?? event
  try {
    const pulls = await pullsUnderTest(api, event, said.tested)
    if (pulls.length === 0) return unwritten(`no open pull request has ${event.head.slice(0, 7)} as its head.`)
    for (const { number, headSha: head } of pulls.filter((pull) => said.isAbout(pull.headSha))) {
      const stamp = { head, runId, attempt, failing: hasFailed ? [job] : [] }
      await keepComment(api, number, { checkName: inputs.checkName, job, stamp, markdown: said.markdown() })
    }
    return []
  } catch (error) {
    if (isReadOnly(event)) return ifFailed("a fork's run may not write. A `workflow_run` job can do it in its place.")
    return unwritten(explainApiError(error, 'pull-requests: write'))
  }
}

/** The same in each attempt. Two calls of a reusable workflow differ only in their inputs. */
function jobOf({ matrix, settings }: Inputs, { step }: RunEvent): string {
  const { root, workingDirectory, patterns, tags, notTags } = settings
  const folder = relativePosix(root, workingDirectory)
  return shortHash(step, matrix, folder, optionsOf(settings), patterns, tags, notTags).slice(0, 8)
}
