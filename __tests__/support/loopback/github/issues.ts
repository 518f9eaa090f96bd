// Every issue here is a pull request.
import { notFound, paginate, refuse, type Call, type Endpoints } from './endpoint.js'
import { findPull, presentUser } from './pulls.js'
import type { Comment, State } from './state.js'

const presentComment = ({ id, author, body, updatedAt }: Comment) => ({
  id,
  body,
  user: presentUser(author),
  updated_at: updatedAt
})

/** GitHub's times are in whole seconds. */
export const editComment = (comment: Comment, body: string) =>
  Object.assign(comment, { body, updatedAt: new Date().toISOString().replace(/\.\d+/, '') })

const findComment = (state: State, id: string) => state.comments.find((each) => each.id === Number(id)) ?? notFound()

let lastId = 1000

export const issueEndpoints: Endpoints = {
  'GET /issues/{issue_number}': ({ state, subject }) => {
    const { number, closedBy } = findPull(state, subject)
    return { status: 200, body: { number, closed_by: closedBy ? presentUser(closedBy) : null } }
  },

  'GET /issues/{issue_number}/events': ({ state, subject }) => ({
    status: 200,
    body: (findPull(state, subject).unlabeled ?? []).map(({ name, actor }) => ({
      event: 'unlabeled',
      label: { name },
      actor: presentUser(actor)
    }))
  }),

  'GET /issues/{issue_number}/comments': ({ state, subject, url }) => {
    const { number } = findPull(state, subject)
    const { page, headers } = paginate(
      url,
      state.comments.filter(({ issue }) => issue === number)
    )
    return { status: 200, headers, body: page.map(presentComment) }
  },

  'POST /issues/{issue_number}/comments': ({ state, subject, body }: Call<{ body: string }>) => {
    const comment = { id: ++lastId, issue: findPull(state, subject).number, author: state.actor, body: body.body }
    state.comments.push(editComment(comment, body.body))
    return { status: 201, body: presentComment(comment) }
  },

  // Whoever may write can edit and delete anyone's comment.
  'PATCH /issues/comments/{comment_id}': ({ state, subject, body }: Call<{ body: string }>) => ({
    status: 200,
    body: presentComment(editComment(findComment(state, subject), body.body))
  }),

  'DELETE /issues/comments/{comment_id}': ({ state, subject }) => {
    state.comments.splice(state.comments.indexOf(findComment(state, subject)), 1)
    return { status: 204 }
  },

  'DELETE /issues/{issue_number}/labels/{name}': ({ state, subject, detail }) => {
    const pull = findPull(state, subject)
    if (!pull.labels?.includes(detail)) refuse(404, 'Label does not exist')
    pull.labels = pull.labels.filter((name) => name !== detail)
    pull.unlabeled = [...(pull.unlabeled ?? []), { name: detail, actor: state.actor }]
    return { status: 200, body: pull.labels.map((name) => ({ name })) }
  }
}
