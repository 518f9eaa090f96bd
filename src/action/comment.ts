import { shortHash } from '../common/hash.js'
import type { GitHub } from '../github/connection.js'
import { isForPullRequest } from '../github/event.js'
import { explain } from '../github/faults.js'
import { keepComment } from '../github/pulls/comment.js'
import { pullsUnderTest } from '../github/pulls/under-test.js'
import { conclusionOf } from '../model/totals.js'
import { renderComment } from '../report/markdown/comment.js'
import type { SummaryInput } from '../report/markdown/summary.js'
import type { Inputs } from './inputs.js'

/** Gives the pull request its comment, and returns what the reader should know if it could not. */
export async function comment(
  inputs: Inputs,
  { api, event }: GitHub,
  page: SummaryInput,
  untested?: string
): Promise<string[]> {
  const { report, acceptance, name } = page
  const hasFailed = conclusionOf(report) === 'failure'
  if (!inputs.comment || !isForPullRequest(event) || report.cancelled) return []
  const isReadOnly = event.name === 'pull_request' && event.pullRequest?.isFork
  const unwritten = (reason: string): string[] => [`The pull request's comment is not written: ${reason}`]
  if (report.shard)
    return hasFailed ? unwritten('this is one shard. Set `comment` in the job that merges the shards.') : []
  if (!api) return hasFailed ? unwritten('there is no token.') : []

  const { workingDirectory, options, patterns, filters } = report.selection
  const job = shortHash(event.step, workingDirectory, options, patterns, filters).slice(0, 8)
  const { runId, attempt } = event.upstream ?? event
  const isOwnBranch = event.pullRequest?.isFork === false
  const markdown = renderComment({
    ...page,
    head: event.commentedPull === undefined ? event.head : report.commit,
    runUrl: event.runUrl,
    label: isOwnBranch ? inputs.captureLabel : undefined,
    warning: untested
  })
  try {
    const pulls = await pullsUnderTest(api, event, report)
    if (pulls.length === 0) return unwritten(`no open pull request has ${event.head.slice(0, 7)} as its head.`)
    for (const { number, headSha: head } of pulls) {
      // The run of the later push has the word.
      const isCurrent = event.commentedPull === undefined ? [event.head, acceptance.commit].includes(head) : !untested
      const stamp = { head, runId, attempt, failing: hasFailed ? [job] : [] }
      if (isCurrent) await keepComment(api, number, { checkName: name, job, stamp, markdown })
    }
    return []
  } catch (error) {
    if (!isReadOnly) return unwritten(explain(error, 'pull-requests: write'))
    return hasFailed ? unwritten("a fork's run may not write. A `workflow_run` job can do it in its place.") : []
  }
}
