// Writes the comment's state as Markdown with hidden markers, and reads it back.
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib'
import * as v from 'valibot'
import { sum, unique } from '../../common/collections.js'
import { shortHash } from '../../common/hash.js'
import { MIB } from '../../common/read-file.js'
import { truncate } from '../../common/text.js'
import { renderState } from './render.js'
import { type CommentState, EMPTY_STATE, type JobResult, storedState } from './state.js'

/** GitHub allows 65,536 characters. */
const MAX_CHARACTERS = 60_000
const MAX_GROUPS_IN_ALL = 3000
const MAX_STATE_BYTES = 64 * MIB

/** What is kept, from most to least. Every job's status is always kept. */
const LIMITS = [
  { details: 5, groups: Infinity, captures: 100, text: Infinity },
  { details: 2, groups: Infinity, captures: 100, text: Infinity },
  { details: 1, groups: 50, captures: 50, text: Infinity },
  { details: 1, groups: 5, captures: 20, text: 200 },
  { details: 1, groups: 1, captures: 5, text: 80 },
  { details: 0, groups: 0, captures: 1, text: 20 }
] as const

const STATE = /^<!-- ghul-test \w+ state=([\w+/=]+) -->/
const DETAILS = /^<!-- ghul-test job=(\w+) -->\n([^]*?)\n<!-- ghul-test end -->$/gm
const BOX = /^[-*] \[([ xX])\] .*<!-- ghul-test box=([0-9a-f]{1,64}) --> *$/gm
/** The first line of a comment by an earlier version, which holds only the keys of the jobs that failed in one run. */
const OLD_STAMP = /^<!-- ghul-test \w+ head=([0-9a-f]{40}) run=(\d+)\.(\d+) failing=([\w,]*) -->\n?/

export function commentMarker(checkName: string): string {
  return `<!-- ghul-test ${shortHash(checkName)} `
}

export function formatBody(checkName: string, state: CommentState): string {
  let body = ''
  for (const limit of LIMITS) {
    const kept = within(limit, state)
    if (sum(kept.jobs.map(({ acceptable }) => acceptable?.groups.length ?? 0)) > MAX_GROUPS_IN_ALL) continue
    // The schema leaves out what is stored in the visible text.
    const json = JSON.stringify(v.parse(storedState, kept))
    const packed = brotliCompressSync(json, { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } }).toString('base64')
    body = `${commentMarker(checkName)}state=${packed} -->\n${renderState(kept)}\n`
    if (body.length <= MAX_CHARACTERS) break
  }
  return body
}

function within(limit: (typeof LIMITS)[number], state: CommentState): CommentState {
  const failed = state.jobs.filter(({ status, details }) => status === 'failed' && details !== undefined)
  const detailed = state.jobs.length === 1 ? state.jobs : failed.slice(0, limit.details)
  const jobs = state.jobs.map((job): JobResult => {
    const { acceptable } = job
    const groups = acceptable?.groups.slice(0, limit.groups) ?? []
    return {
      ...job,
      name: truncate(job.name, limit.text),
      headline: truncate(job.headline, limit.text),
      details: detailed.includes(job) && limit.details > 0 ? job.details : undefined,
      acceptable:
        acceptable && limit.groups > 0
          ? { ...acceptable, groups, unlisted: acceptable.unlisted + acceptable.groups.length - groups.length }
          : undefined
    }
  })
  const notes = Object.fromEntries(Object.entries(state.notes).slice(-limit.captures))
  return { ...state, jobs, notes, captures: state.captures.slice(-limit.captures) }
}

/** A comment whose state cannot be read counts as empty. */
export function parseBody(body: string): CommentState {
  // An edit in a browser changes the line ends.
  const text = body.replaceAll('\r\n', '\n')
  const stored = unpack(STATE.exec(text)?.[1] ?? '')
  if (!stored) return parseOldBody(text)
  const details = new Map([...text.matchAll(DETAILS)].map(([, key, markdown]) => [key, markdown?.trim()]))
  const jobs = stored.jobs.map((job) => ({ ...job, details: details.get(job.key) }))
  return { ...stored, jobs, ticked: boxesIn(text).ticked }
}

function unpack(packed: string): v.InferOutput<typeof storedState> | undefined {
  try {
    const json = brotliDecompressSync(Buffer.from(packed, 'base64'), { maxOutputLength: MAX_STATE_BYTES })
    return v.parse(storedState, JSON.parse(json.toString()))
  } catch {
    return undefined
  }
}

function parseOldBody(text: string): CommentState {
  const [stamp, head = '', runId, attempt, failing = ''] = OLD_STAMP.exec(text) ?? []
  if (stamp === undefined) return EMPTY_STATE
  const jobs = (failing.match(/[0-9a-f]{1,64}/g) ?? []).map((key, index, keys): JobResult => ({
    key,
    name: `A job of run ${runId}`,
    head,
    runId: Number(runId),
    attempt: Number(attempt),
    url: '',
    status: 'failed',
    headline: 'It failed',
    // The text is that of the last job that failed.
    details: index === keys.length - 1 ? text.slice(stamp.length).trim() : undefined
  }))
  return { ...EMPTY_STATE, head, jobs }
}

/** An earlier version recorded no address. */
export function isFromOldComment({ url }: JobResult): boolean {
  return url === ''
}

/** The ids of the boxes in a comment. */
export function boxesIn(body: string): { ticked: string[]; unticked: string[] } {
  const boxes = [...body.replaceAll('\r\n', '\n').matchAll(BOX)]
  const idsOf = (isTicked: boolean): string[] =>
    unique(boxes.filter(([, mark]) => (mark !== ' ') === isTicked).map(([, , id = '']) => id))
  return { ticked: idsOf(true), unticked: idsOf(false) }
}
