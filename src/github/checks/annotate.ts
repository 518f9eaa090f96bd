import { formatCount, plural } from '../../common/text.js'
import type { Report } from '../../model/report.js'
import type { Annotation } from '../../report/annotations.js'
import { describeFault, isForbidden } from '../api.js'
import type { GitHub } from '../connection.js'
import { testedCommit } from '../event.js'
import { type CheckRun, createCheckRun, hasStaleCheck } from './check-run.js'
import { onHead } from './head-lines.js'

/** The runner shows this many annotations of one level for a step. */
const SLOTS = 10
/** Sixty requests. A broken compiler could otherwise spend the repository's 1,000 an hour. */
const MAX_IN_CHECK = 3000

interface Delivery {
  /** How many of the first annotations the check run holds. */
  delivered: number
  isCreated?: boolean
  /** Why it holds no more. */
  obstacle?: string
}

/** Shows the annotations by the best means there is, and returns what the reader should know about that. */
export async function annotate(
  github: GitHub,
  report: Report,
  found: Annotation[],
  check: () => CheckRun,
  needsCheckRun: boolean,
  showInLog: (annotation: Annotation) => void
): Promise<string[]> {
  const { annotations, notice } = await placedOnHead(github, report, found)
  // The run's own problems take one slot between them.
  const slots = SLOTS - Math.min(1, report.problems.length)
  const fits = annotations.length <= slots && !needsCheckRun
  const { delivered, obstacle, isCreated }: Delivery = fits
    ? { delivered: 0 }
    : await sendToCheckRun(github, report, annotations, check)
  for (const annotation of annotations.slice(delivered, delivered + slots)) showInLog(annotation)

  const all = plural(annotations.length, 'annotation')
  const share = delivered < annotations.length ? `${formatCount(delivered)} of ` : ''
  const leftOut = annotations.length - delivered - slots
  return [
    notice,
    delivered > 0 && `The check run "${check().name}" shows ${share}the ${all}.`,
    leftOut > 0 && `${formatCount(leftOut)} of ${all} ${leftOut === 1 ? 'is' : 'are'} left out. ${obstacle ?? ''}`,
    needsCheckRun && !isCreated && leftOut <= 0 && `The pull request gets no check run. ${obstacle ?? ''}`,
    fits && (await replaceStaleCheck(github, report, check))
  ].filter((each) => typeof each === 'string')
}

async function placedOnHead(
  { event, api, objects }: GitHub,
  report: Report,
  annotations: Annotation[]
): Promise<{ annotations: Annotation[]; notice?: string }> {
  const tested = testedCommit(event, report)
  const mayBeMerge = event.pullRequest !== undefined || event.name === 'workflow_run'
  if (!mayBeMerge || tested === event.head || annotations.length === 0) return { annotations }
  try {
    return { annotations: await onHead(annotations, tested, event.head, objects) }
  } catch (error) {
    const remedy =
      !api || isForbidden(error) ? ' Pass a token with `contents: read`, or check out with `fetch-depth: 2`.' : ''
    return {
      annotations,
      notice: `Annotations give the lines of the merge commit, which may differ from the pull request's own: ${describeFault(error)}.${remedy}`
    }
  }
}

async function sendToCheckRun(
  { api, event }: GitHub,
  report: Report,
  annotations: Annotation[],
  check: () => CheckRun
): Promise<Delivery> {
  const remedy = 'a token with the permission `checks: write` shows them all in a check run.'
  const forks = event.name === 'pull_request' && event.pullRequest?.isFork ? " A fork's pull request has none." : ''
  const unpermitted = `A step can show ${SLOTS}; ${remedy}${forks}`
  let delivered = 0
  if (report.cancelled) return { delivered, obstacle: 'The run was cancelled.' }
  if (report.shard) return { delivered, obstacle: `In the job that merges the shards, ${remedy}` }
  if (!api) return { delivered, obstacle: unpermitted }
  try {
    await createCheckRun(api, check(), annotations.slice(0, MAX_IN_CHECK), (sent) => (delivered = sent))
    return { delivered, isCreated: true, obstacle: "Sending more would run into GitHub's rate limits." }
  } catch (error) {
    const failed = `The check run that would show them failed: ${describeFault(error)}.`
    return {
      delivered,
      isCreated: delivered > 0,
      obstacle: isForbidden(error) && delivered === 0 ? unpermitted : failed
    }
  }
}

/** A red check from an earlier attempt would otherwise stay on the commit. Returns a notice if it has to. */
async function replaceStaleCheck(
  { api, event }: GitHub,
  report: Report,
  check: () => CheckRun
): Promise<string | undefined> {
  if (!api || event.attempt === 1 || report.shard || report.cancelled) return undefined
  const current = check()
  // A token that cannot list check runs made none.
  if (!(await hasStaleCheck(api, current).catch(() => false))) return undefined
  try {
    await createCheckRun(api, current, [], () => undefined)
    return undefined
  } catch (error) {
    return `The check run "${current.name}" is from an earlier attempt, and could not be replaced: ${describeFault(error)}.`
  }
}
