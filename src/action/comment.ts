import { shortHash } from '../common/hash.js'
import { relativePosix } from '../common/paths.js'
import { explainApiError } from '../github/errors.js'
import { isForPullRequest, isReadOnly, type RunEvent } from '../github/event.js'
import { upsertComment } from '../github/pulls/comment.js'
import { pullsUnderTest } from '../github/pulls/tested.js'
import { verdictOf } from '../model/report.js'
import { buildFlagsOf, type Settings } from '../model/settings.js'
import { renderComment, renderFatalComment } from '../report/markdown/comment.js'
import type { RenderInput } from '../report/markdown/summary.js'
import type { Job } from './job.js'

interface CommentContent {
  render: () => string
  hasFailed: boolean
  testedCommit?: string
  /** False for a head that was pushed later, whose own run writes the comment. */
  describesHead: (head: string) => boolean
}

/** Writes the pull request's comment, and returns a notice if it cannot. `untested` warns that another commit was tested. */
export async function commentOnResults(job: Job, summary: RenderInput, untested?: string): Promise<string[]> {
  const { report, acceptance } = summary
  const { head, runUrl, commentedPull } = job.github.event
  // An issue_comment event does not say which head it is about.
  const knowsHead = commentedPull === undefined
  if (report.cancelled) return []
  return writeComment(job, {
    render: () => renderComment({ ...summary, head: knowsHead ? head : report.commit, runUrl, warning: untested }),
    hasFailed: verdictOf(report) === 'failure',
    testedCommit: report.commit,
    describesHead: (now) => (knowsHead ? now === head || now === acceptance.commit : untested === undefined)
  })
}

/** A run that ends without a report must not leave the comment green. */
export function commentOnFatalError(job: Job, message: string): Promise<string[]> {
  const { head, runUrl } = job.github.event
  return writeComment(job, {
    render: () => renderFatalComment(message, { name: job.settings.checkName, head, runUrl }),
    hasFailed: true,
    describesHead: (now) => now === head
  })
}

async function writeComment({ settings, github: { api, event } }: Job, content: CommentContent): Promise<string[]> {
  const { hasFailed } = content
  if (!settings.comment || !isForPullRequest(event)) return []
  const unwritten = (reason: string): string[] => [`The pull request's comment is not written: ${reason}`]
  const ifFailed = (reason: string): string[] => (hasFailed ? unwritten(reason) : [])
  if (settings.shard) return ifFailed('this is one shard. Set `comment` in the job that merges the shards.')
  if (!api) return ifFailed('there is no token.')

  const job = jobKey(settings, event)
  const { runId, attempt } = event.upstream ?? event
  try {
    const pulls = await pullsUnderTest(api, event, content.testedCommit)
    if (pulls.length === 0) return unwritten(`no open pull request has ${event.head.slice(0, 7)} as its head.`)
    for (const { number, headSha: head } of pulls.filter((pull) => content.describesHead(pull.headSha))) {
      const stamp = { head, runId, attempt, failing: hasFailed ? [job] : [] }
      await upsertComment(api, number, { checkName: settings.checkName, job, stamp, markdown: content.render() })
    }
    return []
  } catch (error) {
    if (isReadOnly(event)) return ifFailed("a fork's run may not write. A `workflow_run` job can do it in its place.")
    return unwritten(explainApiError(error, 'pull-requests: write'))
  }
}

/** Identifies this step in every attempt of the workflow run. Two calls of a reusable workflow differ only in their inputs. */
function jobKey(settings: Settings, { step }: RunEvent): string {
  const { root, workingDirectory, patterns, tags, notTags, matrix = '' } = settings
  const folder = relativePosix(root, workingDirectory)
  return shortHash(step, matrix, folder, buildFlagsOf(settings), patterns, tags, notTags).slice(0, 8)
}
