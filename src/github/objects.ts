import { readLocalTree, type Tree, type TreeEntry, tryGit } from '../common/git.js'
import type { Api } from './api.js'
import { diffTrees, type TreeDiff } from './trees.js'

export interface Commit {
  message: string
  tree: string
  parents: string[]
  committerEmail: string
}

/** Reads git objects from the checkout where it has them, and else through the API. */
export class Objects {
  private readonly wholeTrees = new Map<string, Tree>()
  private readonly commits = new Map<string, Commit>()

  constructor(
    readonly root: string,
    private readonly optionalApi: Api | undefined
  ) {}

  /** A commit's files: at least those at or under `paths`. */
  async tree(commit: string, paths = ['.']): Promise<Tree> {
    const known = this.wholeTrees.get(commit) ?? (await readLocalTree(this.root, commit))
    const tree: Tree = known ?? new Map<string, TreeEntry>()
    if (known ?? (await this.fetchTree(commit, '', paths, tree))) this.wholeTrees.set(commit, tree)
    return tree
  }

  async diff(from: string, to: string): Promise<TreeDiff> {
    return diffTrees(await this.tree(from), await this.tree(to))
  }

  async commit(sha: string): Promise<Commit> {
    const commit = this.commits.get(sha) ?? (await this.localCommit(sha)) ?? (await this.fetchCommit(sha))
    this.commits.set(sha, commit)
    return commit
  }

  /** Whether `commit` is `tip` or one of its ancestors. */
  async contains(tip: string, commit: string): Promise<boolean> {
    // A shallow checkout may lack the history, so only git's yes is trusted.
    if (tip === commit || (await tryGit(this.root, 'merge-base', '--is-ancestor', commit, tip))) return true
    const query = { ...this.api.repository, basehead: `${tip}...${commit}`, per_page: 1 }
    return (await this.api.find(({ rest }) => rest.repos.compareCommitsWithBasehead(query)))?.data.ahead_by === 0
  }

  async blob(sha: string): Promise<Buffer> {
    const local = await tryGit(this.root, 'cat-file', 'blob', sha)
    if (local) return local
    const { data } = await this.api.call(({ rest }) => rest.git.getBlob({ ...this.api.repository, file_sha: sha }))
    return Buffer.from(data.content, 'base64')
  }

  /** Reads the raw object, because `git log` hides parents in a shallow checkout. */
  private async localCommit(sha: string): Promise<Commit | undefined> {
    const text = (await tryGit(this.root, 'cat-file', 'commit', sha))?.toString()
    if (text === undefined) return undefined
    const [header = '', ...paragraphs] = text.split('\n\n')
    return {
      message: paragraphs.join('\n\n'),
      tree: /^tree (\w+)/.exec(header)?.[1] ?? '',
      parents: header.match(/(?<=^parent )\w+/gm) ?? [],
      committerEmail: /^committer .*<(.*)>/m.exec(header)?.[1] ?? ''
    }
  }

  private async fetchCommit(sha: string): Promise<Commit> {
    const { data } = await this.api.call(({ rest }) => rest.git.getCommit({ ...this.api.repository, commit_sha: sha }))
    const { message, tree, parents, committer } = data
    return { message, tree: tree.sha, parents: parents.map((parent) => parent.sha), committerEmail: committer.email }
  }

  /** Returns whether it fetched the whole tree. */
  private async fetchTree(sha: string, prefix: string, paths: string[], into: Tree): Promise<boolean> {
    const request = { ...this.api.repository, tree_sha: sha }
    const whole = await this.api.call(({ rest }) => rest.git.getTree({ ...request, recursive: '1' }))
    const { truncated } = whole.data
    const { data } = truncated ? await this.api.call(({ rest }) => rest.git.getTree(request)) : whole
    for (const entry of data.tree) {
      const file = prefix + entry.path
      const isWanted = (wanted: string): boolean =>
        wanted === '.' || `${wanted}/`.startsWith(`${file}/`) || file.startsWith(`${wanted}/`)
      if (entry.type !== 'tree') into.set(file, { mode: entry.mode, sha: entry.sha })
      else if (truncated && paths.some(isWanted)) await this.fetchTree(entry.sha, `${file}/`, paths, into)
    }
    return !truncated || paths.includes('.')
  }

  private get api(): Api {
    if (!this.optionalApi) throw new Error('the checkout lacks that commit, and there is no token to fetch it with')
    return this.optionalApi
  }
}
