import type { GitHub } from '../connection.js'
import { type Committed, commitToBranch } from './commit.js'
import { explain } from '../faults.js'
import type { CaptureRequest } from './on-head.js'

/** Undefined unless this run was set off by adding that label. Whatever comes of it, the label comes off. */
export async function commitForLabel(
  github: GitHub,
  request: CaptureRequest,
  name: string | undefined
): Promise<Committed | undefined> {
  const { api, event } = github
  const { label, pullRequest } = event
  // GitHub's labels ignore case.
  if (!label || label.name.toLowerCase() !== name?.toLowerCase()) return undefined
  const committed = await commitToBranch(github, request, label)
  const { shard, cancelled } = request.report
  if (!api || pullRequest?.number === undefined || shard || cancelled) return committed
  const target = { ...api.repository, issue_number: pullRequest.number, name: label.name }
  try {
    // It may be off already.
    await api.find((rest) => rest.issues.removeLabel(target))
    return committed
  } catch (error) {
    const isReadOnly = pullRequest.isFork && event.name === 'pull_request'
    const why = isReadOnly ? "A fork's run may not write." : explain(error, 'pull-requests: write')
    return {
      ...committed,
      notices: [...committed.notices, `The label could not be taken off, so remove it by hand. ${why}`]
    }
  }
}
