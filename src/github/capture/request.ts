import type { CapturePlan } from '../../capture/plan.js'
import type { ContentStore } from '../../model/content-store.js'
import type { Report } from '../../model/report.js'
import { type RunEvent, testedCommit } from '../event.js'
import { isCaptureBranch } from './names.js'

export interface CaptureRequest {
  report: Report
  plan: CapturePlan
  store: ContentStore
  checkName: string
}

export const INSTEAD = 'Apply `expectations.patch`, or run `ghul-test capture`.'
export const INCOMPLETE = 'the run is incomplete.'

/** What rules out both a pull request and a commit. */
export function obstacleTo(event: RunEvent, report: Report): string | undefined {
  if (event.pullRequest?.isFork) return 'the branch is in a fork.'
  if (event.branch === undefined) return 'a tag has no branch to take it.'
  if (event.branch.startsWith('gh-readonly-queue/')) return 'the branch belongs to a merge queue.'
  if (isCaptureBranch(event.branch)) return 'this branch is itself a capture.'
  if (report.shard) return 'this is one shard. Capture in the job that merges the shards.'
  if (report.cancelled) return INCOMPLETE
  const tested = testedCommit(event, report)
  const isOfEvent = tested === event.head || (tested === event.commit && event.name !== 'pull_request_target')
  return isOfEvent ? undefined : `the checkout, ${tested}, is not the commit of this event.`
}
