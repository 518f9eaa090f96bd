// Which pull request a run is about, and whether the tested commit contains it.
import type { Report } from '../../model/report.js'
import type { Api } from '../api.js'
import type { GitHub } from '../connection.js'
import { isForPullRequest, type RunEvent, testedCommit } from '../event.js'
import { listPulls, readPull } from './pulls.js'

/** These check out the default branch unless they are told otherwise. */
const DEFAULT_BRANCH_EVENTS = ['pull_request_target', 'workflow_run', 'issue_comment']

/** Finds them from the event. `tested` comes from a report, which is not trusted, so it can only narrow the list. */
export async function pullsUnderTest(
  api: Api,
  event: RunEvent,
  tested?: string
): Promise<{ number: number; headSha: string }[]> {
  const number = event.pullRequest?.number ?? event.commentedPull
  if (number !== undefined) return [{ number, headSha: (await readPull(api, number)).head.sha }]
  const source = event.upstream?.source
  if (!source) return []
  // The event's own list of pull requests is empty for a fork.
  const branch = `${source.repository.replace(/\/.*/, '')}:${source.branch}`
  const listed = await listPulls(api, { state: 'open', head: branch }, 1, source.repository)
  const pulls = listed.filter(({ head }) => head.ref === source.branch && head.sha === event.head)
  // One branch can have a pull request for each of several bases.
  const matching = pulls.filter((pull) => tested !== undefined && pull.merge_commit_sha === tested)
  return (matching.length > 0 ? matching : pulls).map(({ number, head }) => ({ number, headSha: head.sha }))
}

/** A warning, if the tested commit lacks the pull request or commit that triggered the run. */
export async function wrongCommitWarning(github: GitHub, report: Report): Promise<string | undefined> {
  const { event } = github
  const tested = testedCommit(event, report)
  const checksOutDefaultBranch = DEFAULT_BRANCH_EVENTS.includes(event.name)
  const isForPull = isForPullRequest(event)
  if (!isForPull && !event.upstream && event.name !== 'merge_group') return undefined
  if (report.cancelled || (tested === event.commit && !checksOutDefaultBranch)) return undefined
  const head = await expectedHead(github)
  if (head === undefined && tested !== event.commit) return undefined
  if (head !== undefined && (await containsHead(github, tested, head).catch(() => false))) return undefined
  const subject = isForPull || !event.upstream ? 'The pull request' : 'The commit of the run that set this one off'
  const remedy =
    checksOutDefaultBranch && tested === event.commit
      ? `On ${event.name}, a plain checkout gets the default branch. Run the tests on \`pull_request\`, where the code under test gets no secrets.`
      : 'Check the `ref` of the checkout, and which run the reports come from.'
  const lacks = head === undefined ? 'its head' : head.slice(0, 7)
  return `${subject} was not tested: these results are for commit ${tested.slice(0, 7)}, which is not known to contain ${lacks}. ${remedy}`
}

/** An issue_comment event does not name the head, so it is fetched. */
async function expectedHead({ api, event }: GitHub): Promise<string | undefined> {
  if (event.commentedPull === undefined) return event.head
  return (api && (await readPull(api, event.commentedPull).catch(() => undefined)))?.head.sha
}

async function containsHead({ objects }: GitHub, tested: string, head: string): Promise<boolean> {
  if (tested === head) return true
  return (await objects.commit(tested)).parents.includes(head) || objects.contains(tested, head)
}
