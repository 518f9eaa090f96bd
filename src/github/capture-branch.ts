import { shortHash } from '../common/hash.js'
import { type Api, httpStatusOf } from './api.js'

const PREFIX = 'ghul-capture/'
const MOST_ATTEMPTS = 3

export function isCaptureBranch(branch: string): boolean {
  return branch.startsWith(PREFIX)
}

export function captureBranchOf(branch: string, checkName: string): string {
  const readable = branch.replace(/[^a-z0-9]+/gi, '-').slice(0, 60)
  return `${PREFIX}${readable}-${shortHash(branch, checkName).slice(0, 8)}`
}

export async function tipOf(api: Api, branch: string): Promise<string | undefined> {
  return (await api.find((rest) => rest.git.getRef({ ...api.repository, ref: `heads/${branch}` })))?.data.object.sha
}

function contentMark(captureBranch: string, tree: string): string {
  return `Ghul-Capture: ${shortHash(captureBranch, tree)}`
}

/** Marks a commit as ours. It covers content and parents, so a commit that someone amended or rebased no longer is. */
function trailerFor(captureBranch: string, tree: string, parents: string[]): string {
  return `${contentMark(captureBranch, tree)} ${shortHash(parents)}`
}

interface Commit {
  message: string
  tree: string
  parents: string[]
}

export async function readCommit(api: Api, sha: string): Promise<Commit> {
  const { data } = await api.call((rest) => rest.git.getCommit({ ...api.repository, commit_sha: sha }))
  return { message: data.message, tree: data.tree.sha, parents: data.parents.map((parent) => parent.sha) }
}

/** Whether a commit merges or squashes the capture branch, and holds nothing else that is new. */
export async function isMergedCapture(api: Api, captureBranch: string, commit: Commit): Promise<boolean> {
  const [, merged] = commit.parents
  const mark = contentMark(captureBranch, commit.tree)
  if (commit.message.includes(mark)) return true
  return merged !== undefined && (await readCommit(api, merged)).message.includes(mark)
}

/** The last commit of a capture branch. `merged` means that the branch under test has all of its commits. */
type Tip = { sha: string } & ({ state: 'merged' | 'taken' } | { state: 'ours'; tree: string; head?: string })

export async function readTip(api: Api, captureBranch: string, head: string): Promise<Tip | undefined> {
  const sha = await tipOf(api, captureBranch)
  if (sha === undefined) return undefined
  if (await isMerged(api, sha, head)) return { sha, state: 'merged' }
  const { message, tree, parents } = await readCommit(api, sha)
  return message.includes(trailerFor(captureBranch, tree, parents))
    ? { sha, state: 'ours', tree, head: parents[0] }
    : { sha, state: 'taken' }
}

interface CaptureCommit {
  /** The branch under test, which was at `head`. */
  branch: string
  captureBranch: string
  head: string
  tree: string
  subject: string
}

/**
 * Brings the capture branch to a commit of `tree` on `head`. REST has no conditional force-push, so the old tip
 * becomes a second parent: every update is a fast-forward, which GitHub refuses if someone has pushed meanwhile.
 */
export async function updateCaptureBranch(api: Api, commit: CaptureCommit): Promise<'current' | 'taken' | 'stale'> {
  const { branch, captureBranch, head, tree } = commit
  for (let attempt = 1; ; attempt++) {
    const tip = await readTip(api, captureBranch, head)
    // Only after the tip is read: on top of a later run's commit, ours would undo what the branch has gained.
    if ((await tipOf(api, branch)) !== head) return 'stale'
    if (tip?.state === 'taken') return 'taken'
    if (tip?.state === 'ours' && tip.tree === tree && tip.head === head) return 'current'
    try {
      await push(api, commit, tip)
      return 'current'
    } catch (error) {
      // The tip may now be a person's, another job's, or ours from a request whose reply was lost.
      const mayBeRace = [409, 422].includes(httpStatusOf(error) ?? 0) && attempt < MOST_ATTEMPTS
      if (!mayBeRace || (await tipOf(api, captureBranch)) === tip?.sha) throw error
    }
  }
}

async function push(api: Api, { captureBranch, head, tree, subject }: CaptureCommit, tip?: Tip): Promise<void> {
  const { repository } = api
  const parents = tip?.state === 'ours' ? [head, tip.sha] : [head]
  const message = `${subject}\n\n${trailerFor(captureBranch, tree, parents)}\n`
  const { sha } = (await api.call((rest) => rest.git.createCommit({ ...repository, message, tree, parents }))).data
  await api.call(async (rest) =>
    tip
      ? rest.git.updateRef({ ...repository, ref: `heads/${captureBranch}`, sha, force: false })
      : rest.git.createRef({ ...repository, ref: `refs/heads/${captureBranch}`, sha })
  )
}

async function isMerged(api: Api, tip: string, head: string): Promise<boolean> {
  const query = { ...api.repository, basehead: `${head}...${tip}`, per_page: 1 }
  return (await api.find((rest) => rest.repos.compareCommitsWithBasehead(query)))?.data.ahead_by === 0
}
