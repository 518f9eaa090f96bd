import { formatCount, plural } from '../../common/text.js'
import type { Report } from '../../model/report.js'
import type { Annotation } from '../../report/annotations.js'
import type { GitHub } from '../connection.js'
import { describeApiError, isForbidden } from '../errors.js'
import { testedCommit } from '../event.js'
import { type CheckRun, createCheckRun, hasStaleCheck } from './check-run.js'
import { mapToHead } from './head-lines.js'

/** The runner shows this many annotations of one level for a step. */
const MAX_IN_LOG = 10
/** This takes 60 requests. Without a limit, a broken compiler could use up the repository's 1,000 an hour. */
const MAX_IN_CHECK = 3000

interface SentAnnotations {
  /** How many of the first annotations the check run holds. */
  sent: number
  isCreated?: boolean
  /** Why the rest were not sent. */
  reason?: string
}

/** Shows the annotations in the log, or in a check run if there are too many. Returns notices for the user. */
export async function annotate(
  github: GitHub,
  report: Report,
  found: Annotation[],
  check: () => CheckRun,
  needsCheckRun: boolean,
  showInLog: (annotation: Annotation) => void
): Promise<string[]> {
  const { annotations, notice } = await forHeadCommit(github, report, found)
  // The run's own problems share one annotation.
  const maxInLog = MAX_IN_LOG - Math.min(1, report.problems.length)
  const fits = annotations.length <= maxInLog && !needsCheckRun
  const { sent, reason, isCreated }: SentAnnotations = fits
    ? { sent: 0 }
    : await sendToCheckRun(github, report, annotations, check)
  for (const annotation of annotations.slice(sent, sent + maxInLog)) showInLog(annotation)

  const all = plural(annotations.length, 'annotation')
  const share = sent < annotations.length ? `${formatCount(sent)} of ` : ''
  const leftOut = annotations.length - sent - maxInLog
  return [
    notice,
    sent > 0 && `The check run "${check().name}" shows ${share}the ${all}.`,
    leftOut > 0 && `${formatCount(leftOut)} of ${all} ${leftOut === 1 ? 'is' : 'are'} left out. ${reason ?? ''}`,
    needsCheckRun && !isCreated && leftOut <= 0 && `The pull request gets no check run. ${reason ?? ''}`,
    fits && (await replaceStaleCheck(github, report, check))
  ].filter((each) => typeof each === 'string')
}

async function forHeadCommit(
  { event, api, objects }: GitHub,
  report: Report,
  annotations: Annotation[]
): Promise<{ annotations: Annotation[]; notice?: string }> {
  const tested = testedCommit(event, report)
  const mayBeMerge = event.pullRequest !== undefined || event.name === 'workflow_run'
  if (!mayBeMerge || tested === event.head || annotations.length === 0) return { annotations }
  try {
    return { annotations: await mapToHead(annotations, tested, event.head, objects) }
  } catch (error) {
    const remedy =
      !api || isForbidden(error) ? ' Pass a token with `contents: read`, or check out with `fetch-depth: 2`.' : ''
    return {
      annotations,
      notice: `Annotations give the lines of the merge commit, which may differ from the pull request's own: ${describeApiError(error)}.${remedy}`
    }
  }
}

async function sendToCheckRun(
  { api, event }: GitHub,
  report: Report,
  annotations: Annotation[],
  check: () => CheckRun
): Promise<SentAnnotations> {
  const remedy = 'a token with the permission `checks: write` shows them all in a check run.'
  const forks = event.name === 'pull_request' && event.pullRequest?.isFork ? " A fork's pull request has none." : ''
  const noPermission = `A step can show ${MAX_IN_LOG}; ${remedy}${forks}`
  let sent = 0
  if (report.cancelled) return { sent, reason: 'The run was cancelled.' }
  if (report.shard) return { sent, reason: `In the job that merges the shards, ${remedy}` }
  if (!api) return { sent, reason: noPermission }
  try {
    await createCheckRun(api, check(), annotations.slice(0, MAX_IN_CHECK), (count) => (sent = count))
    return { sent, isCreated: true, reason: "Sending more would run into GitHub's rate limits." }
  } catch (error) {
    const failed = `The check run that would show them failed: ${describeApiError(error)}.`
    return {
      sent,
      isCreated: sent > 0,
      reason: isForbidden(error) && sent === 0 ? noPermission : failed
    }
  }
}

/** Replaces a failed check run from an earlier attempt of the workflow run. Returns a notice if that fails. */
async function replaceStaleCheck(
  { api, event }: GitHub,
  report: Report,
  check: () => CheckRun
): Promise<string | undefined> {
  if (!api || event.attempt === 1 || report.shard || report.cancelled) return undefined
  const current = check()
  // A token that cannot list check runs cannot have created one.
  if (!(await hasStaleCheck(api, current).catch(() => false))) return undefined
  try {
    await createCheckRun(api, current, [], () => undefined)
    return undefined
  } catch (error) {
    return `The check run "${current.name}" is from an earlier attempt, and could not be replaced: ${describeApiError(error)}.`
  }
}
