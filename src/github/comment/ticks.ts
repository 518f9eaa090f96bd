// Which boxes a person has ticked, and what the comment records of them.
import { unique } from '../../common/collections.js'
import { truncate } from '../../common/text.js'
import type { CommentEdit } from '../event.js'
import { boxesIn, parseBody } from './body.js'
import { type CommentState, mergeStates, omit } from './state.js'

/** The boxes that this edit ticked. None if the edit is our own, which an app's token also reports. */
export function boxesTickedBy({ before, after }: CommentEdit): string[] {
  if (editsSince(parseBody(before), parseBody(after)).length > 0) return []
  const { unticked, ticked } = boxesIn(before)
  return boxesIn(after).ticked.filter((id) => unticked.includes(id) && !ticked.includes(id))
}

/** Our edits that `later` has and `earlier` lacks. */
function editsSince(earlier: CommentState, later: CommentState): CommentState['edits'] {
  return later.edits.filter(({ id }) => !earlier.edits.some((each) => each.id === id))
}

/** Records who ticked the boxes, and restores what was lost when their edit and one of ours crossed. */
export function withTicks(state: CommentState, edit: CommentEdit, ids: string[]): CommentState {
  const [before, after] = [parseBody(edit.before), parseBody(edit.after)]
  // A tick on a page that was out of date brings back the page's old text.
  const merged = editsSince(after, before).length > 0 ? mergeStates(state, before) : state
  // Our next edit lost a tick if it did not see it, unless it replaced a later version: the box was then unticked.
  const [next] = editsSince(after, state)
  const mayHaveLost = next !== undefined && (next.replaced ?? '') <= (edit.updatedAt ?? '')
  const ticked = ids.filter((id) => state.ticked.includes(id) || (mayHaveLost && !next.ticked.includes(id)))
  if (ticked.length === 0) return merged
  return {
    ...merged,
    ticked: unique([...merged.ticked, ...ticked]),
    tickedBy: { ...merged.tickedBy, ...Object.fromEntries(ticked.map((id) => [id, edit.sender])) },
    notes: omit(merged.notes, ticked)
  }
}

/** Why a ticked group is not committed. Its box stays ticked only while it waits for other boxes. */
export interface TickNote {
  id: string
  text: string
  isWaiting: boolean
}

export function withNotes(state: CommentState, all: TickNote[]): CommentState {
  const notes = all.filter(({ id }) => !isCaptured(state, id))
  const refused = notes.filter(({ isWaiting }) => !isWaiting).map(({ id }) => id)
  return {
    ...state,
    ticked: state.ticked.filter((id) => !refused.includes(id)),
    tickedBy: omit(state.tickedBy, refused),
    notes: { ...state.notes, ...Object.fromEntries(notes.map(({ id, text }) => [id, truncate(text, 400)])) }
  }
}

export function isCaptured({ captures }: CommentState, id: string): boolean {
  return captures.some(({ ids }) => ids.includes(id))
}
