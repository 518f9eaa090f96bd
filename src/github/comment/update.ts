// Reads and edits our comment. GitHub has no conditional edit, so each edit is read back, and repeated if it was lost.
import { randomBytes } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Api, FindResult } from '../api.js'
import { commentMarker, formatBody, parseBody } from './body.js'
import { type CommentState, EMPTY_STATE, mergeStates } from './state.js'

/** Longer than another job takes between reading the comment and writing it. */
const READ_BACK_MS = 1500
/** The wait varies by this much, so that two jobs do not collide again. */
const JITTER_MS = 500
const MAX_TRIES = 12
const MAX_EDITS_KEPT = 30

/** Names a pull request's comment. */
export interface CommentAddress {
  api: Api
  pull: number
  checkName: string
}

interface OwnComment {
  id: number
  body: string
  updatedAt?: string
}

/** What the comment should record, given what it records now. Undefined leaves it as it is. */
type StateChange = (state: CommentState) => CommentState | undefined

export async function readComment(address: CommentAddress): Promise<{ id?: number; state: CommentState }> {
  const comments = await ownComments(address)
  return { id: comments[0]?.id, state: stateOf(comments) }
}

/**
 * Applies the change, deletes duplicates, and returns what the comment then records.
 * No comment is created until something fails.
 */
export async function updateComment(address: CommentAddress, change: StateChange): Promise<CommentState> {
  const { api, checkName } = address
  let editId: string | undefined
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const comments = await ownComments(address)
    const [first, ...copies] = comments
    const state = stateOf(comments)
    const isApplied = state.edits.some(({ id }) => id === editId)
    const next = (isApplied ? undefined : change(state)) ?? state
    const isNeeded = first
      ? copies.length > 0 || (next !== state && formatBody(checkName, next).trim() !== first.body.trim())
      : next.jobs.some(({ status }) => status === 'failed') || next.captures.length > 0
    if (!isNeeded) return state

    editId = randomBytes(4).toString('hex')
    const edit = { id: editId, replaced: first?.updatedAt, ticked: state.ticked }
    await write(
      address,
      first,
      formatBody(checkName, { ...next, edits: [...state.edits, edit].slice(-MAX_EDITS_KEPT) })
    )
    for (const { id } of copies)
      await api.find(({ rest }) => rest.issues.deleteComment({ ...api.repository, comment_id: id }))
    await sleep(READ_BACK_MS + Math.random() * JITTER_MS)
  }
  throw new Error('other jobs kept changing it')
}

/** Two jobs can create a comment at once, and so can two tries of one request. */
function stateOf(comments: OwnComment[]): CommentState {
  return comments.length > 0 ? comments.map(({ body }) => parseBody(body)).reduce(mergeStates) : EMPTY_STATE
}

async function write(address: CommentAddress, comment: OwnComment | undefined, body: string): Promise<void> {
  const { api, pull } = address
  // A retry may come a minute later, and must not overwrite what was written meanwhile.
  const findResult: FindResult = async () => {
    const [now] = await ownComments(address)
    return now?.body === comment?.body ? undefined : {}
  }
  const fields = { ...api.repository, body, request: { findResult } }
  if (comment) await api.find(({ rest }) => rest.issues.updateComment({ ...fields, comment_id: comment.id }))
  else await api.call(({ rest }) => rest.issues.createComment({ ...fields, issue_number: pull }))
}

/** Oldest first. Anyone can copy the marker, so the author is checked too. */
async function ownComments({ api, pull, checkName }: CommentAddress): Promise<OwnComment[]> {
  const query = { ...api.repository, issue_number: pull, per_page: 100 }
  const all = await api.call(({ paginate, rest }) => paginate(rest.issues.listComments, query))
  const own: OwnComment[] = []
  for (const { id, body = '', updated_at: updatedAt, user } of all) {
    if (body.startsWith(commentMarker(checkName)) && (await api.isOwner(user))) own.push({ id, body, updatedAt })
  }
  return own
}
