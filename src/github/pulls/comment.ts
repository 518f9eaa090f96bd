import type { Api } from '../api.js'
import { isOlder, markerFor, type Stamp, stampLine, stampOf, withOtherJobs } from './comment-stamp.js'

const DEFAULT_TOKENS_LOGIN = 'github-actions[bot]'

export interface Verdict {
  checkName: string
  /** Tells this job from others with the same check name. */
  job: string
  stamp: Stamp
  markdown: string
}

interface Comment {
  id: number
  body: string
}

/** Keeps one comment of ours for the check name. There is none until something fails. */
export async function keepComment(api: Api, pull: number, verdict: Verdict): Promise<void> {
  let comments = await ownComments(api, pull, verdict.checkName)
  if (comments.length === 0) {
    if (verdict.stamp.failing.length === 0) return
    const comment = { ...api.repository, issue_number: pull, body: bodyOf(verdict, undefined) }
    await api.call((rest) => rest.issues.createComment(comment))
    // Another job may have made one at the same moment, or we may have, in a request whose reply was lost.
    comments = await ownComments(api, pull, verdict.checkName)
  }
  const [first, ...copies] = comments
  if (!first) return
  const latest = copies.reduce((best, each) => (isBehind(best, each) ? each : best), first)
  const body = bodyOf(verdict, latest.body)
  if (body.trim() !== first.body.trim()) {
    await api.call((rest) => rest.issues.updateComment({ ...api.repository, comment_id: first.id, body }))
  }
  for (const { id } of copies)
    await api.find((rest) => rest.issues.deleteComment({ ...api.repository, comment_id: id }))
}

function isBehind(comment: Comment, other: Comment): boolean {
  const stamp = stampOf(comment.body)
  return stamp === undefined || isOlder(stamp, stampOf(other.body))
}

/** What the comment should say, given what it says now. */
function bodyOf({ checkName, job, stamp: own, markdown }: Verdict, present: string | undefined): string {
  const written = stampOf(present ?? '')
  if (present !== undefined && isOlder(own, written)) return present
  const stamp = withOtherJobs(own, job, written)
  const line = stampLine(checkName, stamp)
  // One job's pass must not hide another's failure.
  const isHeld = present !== undefined && own.failing.length === 0 && stamp.failing.length > 0
  return isHeld ? present.replace(/^.*/, line) : `${line}\n${markdown}`
}

/** Oldest first. Anyone can copy the marker, so the author counts too. */
async function ownComments(api: Api, pull: number, checkName: string): Promise<Comment[]> {
  const all = await api.list((rest, page) =>
    rest.issues.listComments({ ...api.repository, issue_number: pull, ...page })
  )
  const marked = all.filter(({ body }) => body?.startsWith(markerFor(checkName)))
  const login = marked.length > 0 ? await loginOf(api) : undefined
  return marked
    .filter(({ user }) => user && (user.login === login || (user.type === 'Bot' && user.login === `${login}[bot]`)))
    .map(({ id, body = '' }) => ({ id, body }))
}

/** REST names the owner of a person's token, but not of an app's. */
async function loginOf(api: Api): Promise<string> {
  try {
    return (await api.graphql<{ viewer: { login: string } }>('query { viewer { login } }')).viewer.login
  } catch {
    const user = await api.call((rest) => rest.users.getAuthenticated()).catch(() => undefined)
    return user?.data.login ?? DEFAULT_TOKENS_LOGIN
  }
}
