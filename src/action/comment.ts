import { unique } from '../common/collections.js'
import { variable } from '../common/environment.js'
import { shortHash } from '../common/hash.js'
import { relativePosix } from '../common/paths.js'
import { truncate } from '../common/text.js'
import { isFromOldComment } from '../github/comment/body.js'
import {
  type AcceptableGroups,
  type CommentState,
  type JobResult,
  type RecordedCapture,
  withResult
} from '../github/comment/state.js'
import { updateComment } from '../github/comment/update.js'
import { connect } from '../github/connection.js'
import { explainWriteError } from '../github/errors.js'
import { isForPullRequest, isReadOnly, readStepNames, type RunEvent } from '../github/event.js'
import { addedLabel } from '../github/pulls/pulls.js'
import { pullsUnderTest } from '../github/pulls/tested.js'
import { hideInValue } from '../model/hide-report.js'
import { isComplete, verdictOf } from '../model/report.js'
import { buildFlagsOf, type Settings } from '../model/settings.js'
import { acceptableGroups, planCapture } from '../report/capture-plan.js'
import { acceptCommand, localCommand } from '../report/commands.js'
import { labelAdvice, patchAdvice } from '../report/markdown/acceptance.js'
import { renderComment, standaloneTitle } from '../report/markdown/comment.js'
import { inlineMarkdownOf } from '../report/markdown/from-blocks.js'
import type { RenderInput } from '../report/markdown/summary.js'
import { link } from '../report/markdown/syntax.js'
import { verdictLineOf } from '../report/verdict.js'
import { hashOfIds } from './accepted-groups.js'
import type { Job } from './job.js'

/** The most groups that the comment lists for one job. */
const MAX_GROUPS = 100
/** The runner kills a step ten seconds after it is cancelled. */
const CANCELLED_MS = 4000

interface CommentContent extends Pick<JobResult, 'status' | 'headline' | 'details' | 'acceptable'> {
  capture?: RecordedCapture
  testedCommit?: string
  /** The head that was tested. Undefined for whichever head the pull request has now. */
  head?: string
}

/** Writes the pull request's comment, and returns a notice if it cannot. `untested` warns that another commit was tested. */
export async function commentOnResults(job: Job, summary: RenderInput, untested?: string): Promise<string[]> {
  const { report, groups, name } = summary
  const { head, runUrl, commentedPull } = job.github.event
  // An issue_comment event does not say which head it is about.
  const knowsHead = commentedPull === undefined
  const isWanted = job.settings.comment || job.settings.captureCheckboxes
  if (!isWanted || (!knowsHead && untested !== undefined)) return []
  const { icon, words } = verdictLineOf(report, truncate(name, 100))
  const notices = hideInValue(summary.notices, job.settings.redactor)
  const success = icon === '✅' && untested === undefined ? 'passed' : 'inconclusive'
  return writeComment(job.signal.aborted ? afterCancellation(job) : job, {
    status: ({ success, failure: 'failed', cancelled: 'cancelled' } as const)[verdictOf(report)],
    headline: [words, ...groups.slice(0, 1).map(standaloneTitle)].join('. '),
    details: renderComment({ ...summary, notices, head: knowsHead ? head : report.commit, runUrl, warning: untested }),
    acceptable: acceptableOf(job, summary, untested === undefined),
    capture: captureOf(job, summary),
    testedCommit: report.commit,
    head: knowsHead ? head : undefined
  })
}

/** The job's own connection refuses every request once the step is cancelled. */
function afterCancellation(job: Job): Job {
  const { token, root } = job.settings
  return { ...job, github: connect(token, root, AbortSignal.timeout(CANCELLED_MS)) }
}

function captureOf({ settings, github: { event } }: Job, { acceptance }: RenderInput): RecordedCapture | undefined {
  const { commit, committed = { ids: [], description: "the run's changes" } } = acceptance
  const by = addedLabel(event, settings.captureLabel)?.sender
  const ids = committed.ids.slice(0, MAX_GROUPS)
  return commit === undefined ? undefined : { ...committed, ids, commit, head: event.head, by }
}

function acceptableOf(
  { settings, github: { event } }: Job,
  summary: RenderInput,
  isTested: boolean
): AcceptableGroups | undefined {
  const { report, acceptance, links } = summary
  const { commit, committed, pullRequest, label } = acceptance
  const all = acceptableGroups(summary.groups, planCapture(report, false))
  const groups = all.filter(({ id }) => !committed?.ids.includes(id))
  if (groups.length === 0) return undefined
  const canCommit =
    event.pullRequest?.isFork === false && isTested && isComplete(report) && report.repository === undefined
  const artifactId = /\d+$/.exec(links?.folder ?? '')?.[0]
  const [byLabel, patch] = [labelAdvice(label), patchAdvice(acceptance, links)]
  return {
    groups: groups.slice(0, MAX_GROUPS).map((group) => ({ id: group.id, title: standaloneTitle(group) })),
    unlisted: Math.max(0, groups.length - MAX_GROUPS),
    hash: hashOfIds(all),
    since: event.runId,
    command:
      links?.folder === undefined
        ? localCommand(report, ['capture'], unique(groups.flatMap(({ tests }) => tests)))
        : acceptCommand(report, [], links),
    ways: [
      byLabel && inlineMarkdownOf(byLabel),
      pullRequest && `Merge ${link(`pull request ${pullRequest.number}`, pullRequest.url)} to accept them all.`
    ].filter((way) => way !== undefined),
    patch: commit === undefined ? patch && inlineMarkdownOf(patch) : undefined,
    artifactId: settings.captureCheckboxes && canCommit && artifactId !== undefined ? Number(artifactId) : undefined
  }
}

async function writeComment({ settings, github: { api, event } }: Job, content: CommentContent): Promise<string[]> {
  const { testedCommit: tested, head, capture, ...result } = content
  if (!isForPullRequest(event)) return []
  const unwritten = (reason: string): string[] => [`The pull request's comment is not written: ${reason}`]
  const ifFailed = (reason: string): string[] => (result.status === 'failed' ? unwritten(reason) : [])
  if (settings.shard) return ifFailed('this is one shard. Set `comment` in the job that merges the shards.')
  if (!api) return ifFailed('there is no token.')

  const { runId, attempt } = event.upstream ?? event
  const own = { ...result, ...identify(settings, event), runId, attempt, url: event.runUrl }
  try {
    const pulls = await pullsUnderTest(api, event, tested)
    if (pulls.length === 0) return unwritten(`no open pull request has ${event.head.slice(0, 7)} as its head.`)
    for (const { number: pull, headSha: tip } of pulls) {
      const job = { ...own, head: head ?? tip }
      await updateComment({ api, pull, checkName: settings.checkName }, (state) =>
        withResult(withOldJobsResolved(state, job, settings, event), job, tip, capture)
      )
    }
    return []
  } catch (error) {
    if (isReadOnly(event)) return ifFailed("a fork's run may not write. A `workflow_run` job can do it in its place.")
    return unwritten(explainWriteError(error, 'pull-requests: write'))
  }
}

/** Tells this step from every other that shares the comment. */
function identify(
  settings: Settings,
  { step, upstream }: RunEvent
): Pick<JobResult, 'key' | 'step' | 'name' | 'runner'> {
  const names = readStepNames()
  const leg = (settings.matrix?.match(/(?<=: *"?)[^\s":{[][^",\n}]*/g) ?? []).join(', ')
  const name = `${upstream?.workflow[0] || names.workflow} / ${names.job}${leg && ` (${leg})`}`
  return {
    key: shortHash(names, upstream?.workflow, keyInRun(settings, step, 0)),
    step: shortHash(names, upstream?.workflow, step.replace(/^\d*/, ''), settings.matrix).slice(0, 8),
    // A re-run of a workflow_run job has the same upstream attempt, and must not be taken for another job.
    runner: upstream ? undefined : shortHash(variable('RUNNER_NAME')).slice(0, 8),
    name: truncate(settings.redactor.hide(name), 150)
  }
}

/** Identifies this step in one run, as an earlier version did. Two calls of a reusable workflow differ only in their inputs. */
function keyInRun(settings: Settings, step: string, runId: number): string {
  const { root, workingDirectory, patterns, tags, notTags, matrix = '' } = settings
  const folder = relativePosix(root, workingDirectory)
  const inRun = step.replace(/^\d*/, String(runId))
  return shortHash(inRun, matrix, folder, buildFlagsOf(settings), patterns, tags, notTags).slice(0, 8)
}

/** Of the failures that an earlier version recorded, this job takes over its own. Those of another head are dropped. */
function withOldJobsResolved(state: CommentState, job: JobResult, settings: Settings, event: RunEvent): CommentState {
  const jobs = state.jobs.flatMap((each) => {
    if (!isFromOldComment(each)) return [each]
    if (each.head !== job.head) return []
    return [each.key === keyInRun(settings, event.step, each.runId) ? { ...each, key: job.key } : each]
  })
  return { ...state, jobs }
}
