import { unique } from '../../common/collections.js'
import { shortHash } from '../../common/hash.js'
import type { Api } from '../api.js'

/** The hidden first line of the comment, which says which run wrote it. */
interface Stamp {
  head: string
  runId: number
  attempt: number
  /** The jobs that failed on this head. The legs of a matrix can share a check name. */
  failing: string[]
}

const STAMP = /^<!-- ghul-test \w+ head=(\w+) run=(\d+)\.(\d+) failing=([\w,]*) -->/

const DEFAULT_LOGIN = 'github-actions[bot]'

interface CommentUpdate {
  checkName: string
  /** Tells this job from others with the same check name. */
  job: string
  stamp: Stamp
  markdown: string
}

/** Creates or updates the check name's comment, and deletes duplicates. None is created until something fails. */
export async function upsertComment(api: Api, pull: number, update: CommentUpdate): Promise<void> {
  let comments = await ownComments(api, pull, update.checkName)
  if (comments.length === 0) {
    if (update.stamp.failing.length === 0) return
    const comment = { ...api.repository, issue_number: pull, body: bodyOf(update, undefined) }
    await api.call(({ rest }) => rest.issues.createComment(comment))
    // There can be duplicates now, from another job or from a retry of this request.
    comments = await ownComments(api, pull, update.checkName)
  }
  const [first, ...copies] = comments
  if (!first) return
  const latest = copies.reduce((best, each) => (isOlder(stampOf(best.body), stampOf(each.body)) ? each : best), first)
  const body = bodyOf(update, latest.body)
  if (body.trim() !== first.body.trim()) {
    await api.call(({ rest }) => rest.issues.updateComment({ ...api.repository, comment_id: first.id, body }))
  }
  for (const { id } of copies)
    await api.find(({ rest }) => rest.issues.deleteComment({ ...api.repository, comment_id: id }))
}

/** What the comment should say, given what it says now. */
function bodyOf({ checkName, job, stamp: own, markdown }: CommentUpdate, present: string | undefined): string {
  const written = stampOf(present ?? '')
  if (present !== undefined && isOlder(own, written)) return present
  const isSameRun = written?.head === own.head && written.runId === own.runId
  const failing = unique([...(isSameRun ? written.failing.filter((each) => each !== job) : []), ...own.failing])
  const line = `${markerFor(checkName)}head=${own.head} run=${own.runId}.${own.attempt} failing=${failing.join()} -->`
  // One job's pass must not hide another's failure.
  const keepsText = present !== undefined && own.failing.length === 0 && failing.length > 0
  return keepsText ? present.replace(/^.*/, line) : `${line}\n${markdown}`
}

/** Oldest first. Anyone can copy the marker, so the author is checked too. */
async function ownComments(api: Api, pull: number, checkName: string): Promise<{ id: number; body: string }[]> {
  const query = { ...api.repository, issue_number: pull, per_page: 100 }
  const all = await api.call(({ paginate, rest }) => paginate(rest.issues.listComments, query))
  const marked = all.filter(({ body }) => body?.startsWith(markerFor(checkName)))
  const login = marked.length > 0 ? await loginOf(api) : undefined
  return marked
    .filter(({ user }) => user && (user.login === login || (user.type === 'Bot' && user.login === `${login}[bot]`)))
    .map(({ id, body = '' }) => ({ id, body }))
}

/** GraphQL is asked first, because REST cannot name the owner of an app's token. */
async function loginOf(api: Api): Promise<string> {
  try {
    return (await api.call(({ graphql }) => graphql<{ viewer: { login: string } }>('query { viewer { login } }')))
      .viewer.login
  } catch {
    const user = await api.call(({ rest }) => rest.users.getAuthenticated()).catch(() => undefined)
    return user?.data.login ?? DEFAULT_LOGIN
  }
}

function markerFor(checkName: string): string {
  return `<!-- ghul-test ${shortHash(checkName)} `
}

function stampOf(body: string): Stamp | undefined {
  const [, head, runId, attempt, failing = ''] = STAMP.exec(body) ?? []
  if (head === undefined) return undefined
  return { head, runId: Number(runId), attempt: Number(attempt), failing: failing.split(',').filter(Boolean) }
}

/** Run ids increase in the order of their events. A comment without a stamp counts as the oldest. */
function isOlder(own: Stamp | undefined, written: Stamp | undefined): boolean {
  if (!own) return true
  return written !== undefined && (written.runId - own.runId || written.attempt - own.attempt) > 0
}
