import { groupBy, unique } from '../../common/collections.js'
import { plural } from '../../common/text.js'
import { blocks, bullets, code, fenced, link, prose, text } from '../../report/markdown/syntax.js'
import { type AcceptableGroups, type CommentState, type JobResult, jobsByBox, type ListedGroup } from './state.js'

// The visible part of the comment: every job's result, what has been accepted, and what still can be.
const MAX_JOBS_LISTED = 20
const MAX_CAPTURES_LISTED = 20
const NOT_STARTED = 'Its job has not started. If that was cancelled, untick the box and tick it again.'
const ICONS = { failed: '❌', awaited: '⏳', cancelled: '🛑', inconclusive: '⚠️' }

export function renderState(state: CommentState): string {
  const { jobs } = state
  const [only] = jobs
  const results =
    only?.details !== undefined && jobs.length === 1
      ? detailsOf(only)
      : blocks(
          headingOf(state),
          jobList(jobs),
          ...jobs.map((job) => job.details !== undefined && blocks('---', `**${text(job.name)}**`, detailsOf(job)))
        )
  return blocks(results, captureList(state), notesWithoutBoxes(state), howToAccept(state))
}

/** A test's output is shown as it is, so whatever looks like a marker is broken up with a zero-width space. */
function withoutMarkers(markdown: string): string {
  return markdown.replaceAll('<!-- ghul-test', '<!--\u200b ghul-test')
}

function detailsOf({ key, details = '' }: JobResult): string {
  return `<!-- ghul-test job=${key} -->\n${withoutMarkers(details)}\n\n<!-- ghul-test end -->`
}

/** A capture can be recorded with no job, if the branch moved on before its job reported. */
function headingOf({ jobs, head }: CommentState): string {
  if (jobs.length === 0) return ''
  const count = (status: JobResult['status']): number => jobs.filter((job) => job.status === status).length
  const all = plural(jobs.length, 'job')
  if (count('failed') > 0) return `## ❌ ${count('failed')} of ${all} failed`
  if (count('awaited') > 0) return `## ⏳ Waiting for ${plural(count('awaited'), 'job')} that failed before`
  // The commit is named, because a later run that never reaches this step leaves the comment as it is.
  return `## ${count('passed') < jobs.length ? '⚠️' : '✅'} ${count('passed')} of ${all} passed on ${code(head.slice(0, 7))}`
}

function jobList(jobs: JobResult[]): string {
  const nameOf = ({ name, url }: JobResult): string => (url ? link(text(name), url) : text(name))
  const lines = Object.entries(ICONS).flatMap(([status, icon]) =>
    jobs
      .filter((job) => job.status === status)
      .map((job) => {
        const awaited = `it failed on ${code(job.head.slice(0, 7))}, and has not reported since. If it is gone, the next push drops it.`
        return `${icon} ${nameOf(job)}: ${status === 'awaited' ? awaited : text(job.headline)}`
      })
  )
  const passed = jobs.filter(({ status }) => status === 'passed').map(nameOf)
  return blocks(
    bullets(firstOf(lines, MAX_JOBS_LISTED)),
    passed.length > 0 && `Passed: ${firstOf(passed, MAX_JOBS_LISTED).join(', ')}.`
  )
}

function firstOf(items: string[], limit: number): string[] {
  return items.length > limit ? [...items.slice(0, limit), `and ${plural(items.length - limit, 'other')}`] : items
}

function captureList({ captures, jobs }: CommentState): string {
  const lines = captures
    .toReversed()
    .map(
      ({ commit, by, description }) => `${commit}, by ${by ? text(by) : code('capture: commit')}: ${text(description)}`
    )
  const last = captures.at(-1)
  const isUntested = last?.checksWait === true && !jobs.some(({ head }) => head === last.commit)
  const advice =
    isUntested && "The results above are from before that. Approve the pull request's waiting runs to test it."
  return last ? blocks('### Accepted', bullets(firstOf(lines, MAX_CAPTURES_LISTED)), advice) : ''
}

/** A box can be gone by the time that its tick is refused. */
function notesWithoutBoxes(state: CommentState): string {
  const boxes = jobsByBox(state)
  const notes = Object.entries(state.notes).filter(([id]) => !boxes.has(id))
  return blocks(...notes.map(([id, note]) => `${code(id)} was ticked. **${prose(note)}**`))
}

function howToAccept(state: CommentState): string {
  const all = state.jobs.flatMap(({ acceptable }) => (acceptable?.groups.length ? [acceptable] : []))
  if (all.length === 0) return ''
  // Matrix legs often have the same changes, and so the same ids.
  const groups = firstOfEach(
    all.flatMap((each) => each.groups),
    ({ id }) => id
  )
  // One command takes the ids of one report, so each job has its own, even among the jobs of one run.
  const flagsOf = (each: AcceptableGroups): string => each.groups.map(({ id }) => `--accept ${id}`).join(' ')
  const commands = firstOfEach(all, flagsOf).map((each) => `${each.command} ${flagsOf(each)}`)
  const ways = [...unique(all.flatMap((each) => each.ways)), ...(all.length === 1 ? [all[0]?.patch ?? ''] : [])]
  const boxes = jobsByBox(state)
  const unlisted = Math.max(...all.map((each) => each.unlisted))
  return blocks(
    '### Accepting these changes',
    boxes.size > 0 && 'Tick a change that is intended, and it is committed to the branch.',
    bullets(groups.map((group) => groupLine(group, state, boxes.has(group.id)))),
    unlisted > 0 && `The summary has ${plural(unlisted, 'more change')}.`,
    ...ways.map(withoutMarkers),
    'To accept changes by hand, run this on the branch with the ids that you want, and commit what it writes.',
    withoutMarkers(fenced('sh', commands.join('\n')))
  )
}

function firstOfEach<T>(items: T[], keyOf: (item: T) => string): T[] {
  return [...groupBy(items, keyOf).values()].map(([first]) => first)
}

function groupLine({ id, title }: ListedGroup, state: CommentState, hasBox: boolean): string {
  const line = `${code(id)} ${text(title)}`
  if (!hasBox) return line
  const isTicked = state.ticked.includes(id)
  const note = state.notes[id] ?? (isTicked && state.tickedBy[id] === undefined ? NOT_STARTED : undefined)
  return `[${isTicked ? 'x' : ' '}] ${line}${note ? ` · **${prose(note)}**` : ''} <!-- ghul-test box=${id} -->`
}
