import { shortHash } from '../common/hash.js'
import { type Api, statusOf } from './api.js'

const PREFIX = 'ghul-capture/'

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

/** Marks a commit as ours. It covers the content, so a commit that someone amended or rebased no longer is. */
function trailerFor(tree: string, parents: string[]): string {
  return `Ghul-Capture: ${shortHash(tree, parents)}`
}

export interface CaptureCommit {
  branch: string
  head: string
  tree: string
  subject: string
}

/**
 * Brings the branch to a commit of `tree` on `head`. The API has no conditional force-push, so the old tip
 * becomes a second parent: every update is a fast-forward, which GitHub refuses if someone has pushed meanwhile.
 * Says whether the branch is now current, or in someone else's hands.
 */
export async function updateCaptureBranch(api: Api, { branch, head, tree, subject }: CaptureCommit): Promise<boolean> {
  const { repository } = api
  const tip = await tipOf(api, branch)
  const parents = [head]
  if (tip !== undefined && !(await isMerged(api, tip, head))) {
    const { data } = await api.call((rest) => rest.git.getCommit({ ...repository, commit_sha: tip }))
    const earlierParents = data.parents.map((parent) => parent.sha)
    if (!data.message.includes(trailerFor(data.tree.sha, earlierParents))) return false
    if (data.tree.sha === tree && earlierParents[0] === head) return true
    parents.push(tip)
  }
  const message = `${subject}\n\n${trailerFor(tree, parents)}\n`
  const { sha } = (await api.call((rest) => rest.git.createCommit({ ...repository, message, tree, parents }))).data
  try {
    await api.call(async (rest) =>
      tip === undefined
        ? rest.git.createRef({ ...repository, ref: `refs/heads/${branch}`, sha })
        : rest.git.updateRef({ ...repository, ref: `heads/${branch}`, sha, force: false })
    )
    return true
  } catch (error) {
    const now = statusOf(error) === 422 ? await tipOf(api, branch) : tip
    if (now === tip) throw error
    return now === sha
  }
}

async function isMerged(api: Api, tip: string, head: string): Promise<boolean> {
  const query = { ...api.repository, basehead: `${head}...${tip}`, per_page: 1 }
  return (await api.find((rest) => rest.repos.compareCommitsWithBasehead(query)))?.data.ahead_by === 0
}
