// Ticks boxes in the comment as a person does, and runs the job that the edit starts.
import type { WorkflowEvent } from '../support/events.js'
import type { Artifacts } from '../support/loopback/artifacts.js'
import type { GitHub } from '../support/loopback/github.js'
import { editComment } from '../support/loopback/github/issues.js'
import { runAction } from '../support/run-action.js'
import { scratch } from '../support/scratch.js'

/** The boxes in the first comment, in order. */
export function boxesOf({ comments }: GitHub) {
  const lines = [...(comments[0]?.body ?? '').matchAll(/^- \[(.)\] `(\w+)` (.*)/gm)]
  return lines.map(([, mark, id, text]) => ({ id, text, isTicked: mark === 'x' }))
}

/** Edits the first comment, and returns the event that GitHub sends for that. */
export function editAs(
  { comments: [comment] }: GitHub,
  sender: string,
  change: (body: string) => string
): WorkflowEvent {
  const from = comment.body
  const { id, body, updatedAt } = editComment(comment, change(from))
  const edit = { action: 'edited', sender: { login: sender }, changes: { body: { from } } }
  return {
    name: 'issue_comment',
    number: comment.issue,
    edit: { ...edit, comment: { id, body, updated_at: updatedAt } }
  }
}

export const withTicks = (ids: string[]) => (body: string) =>
  ids.reduce((text, id) => text.replace(`- [ ] \`${id}\``, `- [x] \`${id}\``), body)

/** The job on `issue_comment`, which has no checkout. */
export function runCheckboxJob(github: GitHub, service: Artifacts, event: WorkflowEvent) {
  return runAction(scratch(), { github, event, inputs: { 'capture-checkboxes': true }, env: service.env('5000') })
}

/** `sender` must be in `github.collaborators`, and the run that the comment shows in `github.workflowRuns`. */
export function tickBoxes(github: GitHub, service: Artifacts, ids: string[], sender = 'writer') {
  return runCheckboxJob(github, service, editAs(github, sender, withTicks(ids)))
}
