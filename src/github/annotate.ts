import * as core from '@actions/core'
import { count, plural } from '../common/words.js'
import type { Report } from '../model/report.js'
import type { Annotation } from '../report/annotations.js'
import { type Api, describeFault, isForbidden } from './api.js'
import { type Check, createCheckRun, hasFailedCheck } from './check-run.js'
import type { RunEvent } from './event.js'
import { onHead } from './head-lines.js'
import type { Objects } from './objects.js'

/** The runner shows this many annotations of one level for a step. */
const SLOTS = 10

export interface GitHub {
  event: RunEvent
  /** Missing without a token. */
  api?: Api
  objects: Objects
}

/** Shows the annotations by the best means there is, and returns what the reader should know about that. */
export async function annotate(
  github: GitHub,
  report: Report,
  found: Annotation[],
  check: () => Check
): Promise<string[]> {
  const notices: string[] = []
  const annotations = await placedOnHead(github, report, found).catch((error: unknown) => {
    notices.push(
      `Annotations give the lines of the merge commit, which may differ from the pull request's own: ${describeFault(error)}. Give the token \`contents: read\`, or check out with \`fetch-depth: 2\`.`
    )
    return found
  })
  // The run's own problems take one slot between them.
  const slots = SLOTS - Math.min(1, report.problems.length)
  let delivered = 0
  const obstacle =
    annotations.length > slots
      ? await sendToCheckRun(github, report, (api) =>
          createCheckRun(api, check(), annotations, (sent) => (delivered = sent))
        )
      : undefined
  if (annotations.length <= slots) await supersedeEarlierCheck(github, report, check)

  for (const annotation of annotations.slice(delivered, delivered + slots)) issueCommand(annotation)
  const leftOut = annotations.length - delivered - slots
  if (leftOut > 0)
    notices.push(
      `${count(leftOut)} of ${plural(annotations.length, 'annotation')} ${leftOut === 1 ? 'is' : 'are'} left out. ${obstacle ?? ''}`
    )
  else if (delivered > 0)
    notices.push(`The check run "${check().name}" shows the ${plural(annotations.length, 'annotation')}.`)
  return notices
}

async function placedOnHead(
  { event, objects }: GitHub,
  { commit }: Report,
  annotations: Annotation[]
): Promise<Annotation[]> {
  const tested = commit ?? event.commit
  const isMerge = event.pullRequest !== undefined && tested !== event.head
  return isMerge && annotations.length > 0 ? onHead(annotations, tested, event.head, objects) : annotations
}

/** Returns why not all were sent, if so. */
async function sendToCheckRun(
  { api, event }: GitHub,
  report: Report,
  send: (api: Api) => Promise<void>
): Promise<string | undefined> {
  const remedy = 'a token with the permission `checks: write` shows them all in a check run.'
  if (report.cancelled) return 'The run was cancelled.'
  if (report.shard) return `In the job that merges the shards, ${remedy}`
  if (!api) return `A step can show ${SLOTS}; ${remedy}`
  try {
    await send(api)
    return undefined
  } catch (error) {
    if (!isForbidden(error)) return `The check run that would show them failed: ${describeFault(error)}.`
    return `A step can show ${SLOTS}; ${remedy}${event.pullRequest?.isFork ? " A fork's pull request never has one." : ''}`
  }
}

/** A red check from an earlier attempt would otherwise stay on the commit. */
async function supersedeEarlierCheck({ api, event }: GitHub, report: Report, check: () => Check): Promise<void> {
  if (!api || !event.isRerun || report.shard || report.cancelled) return
  try {
    if (await hasFailedCheck(api, check())) await createCheckRun(api, check(), [], () => undefined)
  } catch (error) {
    core.debug(`No earlier check run was replaced: ${describeFault(error)}`)
  }
}

function issueCommand({ location, title, message }: Annotation): void {
  const { path: file, line: startLine, endLine = startLine, column: startColumn, endColumn } = location
  core.error(message, { title, file, startLine, endLine, startColumn, endColumn })
}
