import { formatCount, plural } from '../../common/text.js'
import type { Report } from '../../model/report.js'
import type { Annotation } from '../../report/annotations.js'
import type { GitHub } from '../connection.js'
import { describeApiError, isForbidden } from '../errors.js'
import { isReadOnly, testedCommit } from '../event.js'
import { type CheckRun, createCheckRun, hasStaleCheck } from './check-run.js'
import { mapToHead } from './head-lines.js'

/** The runner shows this many annotations of one level for a step. */
const MAX_IN_LOG = 10
/** This takes 60 requests. Without a limit, a broken compiler could use up the repository's 1,000 an hour. */
const MAX_IN_CHECK = 3000

type Run = GitHub & { report: Report; check: () => CheckRun }

/** Shows the annotations in the log, or in a check run if there are too many. Returns notices for the user. */
export async function annotate(
  github: GitHub,
  report: Report,
  found: Annotation[],
  check: () => CheckRun,
  needsCheckRun: boolean,
  showInLog: (annotation: Annotation) => void
): Promise<string[]> {
  const run = { ...github, report, check }
  const { annotations, notice } = await mapToHead(github, testedCommit(github.event, report), found)
  // The run's own problems share one annotation.
  const maxInLog = MAX_IN_LOG - Math.min(1, report.problems.length)
  const fits = annotations.length <= maxInLog && !needsCheckRun
  const { sent, failure } = fits ? { sent: 0 } : await sendToCheckRun(run, annotations)
  const reason = failure ?? "Sending more would run into GitHub's rate limits."
  for (const annotation of annotations.slice(sent, sent + maxInLog)) showInLog(annotation)

  const all = plural(annotations.length, 'annotation')
  const share = sent < annotations.length ? `${formatCount(sent)} of ` : ''
  const leftOut = annotations.length - sent - maxInLog
  const lacksCheckRun = needsCheckRun && failure !== undefined && sent === 0
  return [
    notice,
    sent > 0 && `The check run "${check().name}" shows ${share}the ${all}.`,
    leftOut > 0 && `${formatCount(leftOut)} of ${all} ${leftOut === 1 ? 'is' : 'are'} left out. ${reason}`,
    lacksCheckRun && leftOut <= 0 && `The pull request gets no check run. ${reason}`,
    fits && (await replaceStaleCheck(run))
  ].filter((each) => typeof each === 'string')
}

/** Returns how many of the first annotations the check run holds, and why it is missing or incomplete. */
async function sendToCheckRun(run: Run, annotations: Annotation[]): Promise<{ sent: number; failure?: string }> {
  const { api, event, report, check } = run
  const remedy = 'a token with the permission `checks: write` shows them all in a check run.'
  const forks = isReadOnly(event) ? " A fork's pull request has none." : ''
  const noPermission = `A step can show ${MAX_IN_LOG}; ${remedy}${forks}`
  let sent = 0
  if (report.cancelled) return { sent, failure: 'The run was cancelled.' }
  if (report.shard) return { sent, failure: `In the job that merges the shards, ${remedy}` }
  if (!api) return { sent, failure: noPermission }
  try {
    await createCheckRun(api, check(), annotations.slice(0, MAX_IN_CHECK), (count) => (sent = count))
    return { sent }
  } catch (error) {
    if (isForbidden(error) && sent === 0) return { sent, failure: noPermission }
    return { sent, failure: `The check run that would show them failed: ${describeApiError(error)}.` }
  }
}

/** Replaces a failed check run from an earlier attempt of the workflow run. Returns a notice if that fails. */
async function replaceStaleCheck({ api, event, report, check }: Run): Promise<string | undefined> {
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
