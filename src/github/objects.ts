import { askGit, readLocalTree, type Tree } from '../common/git.js'
import type { Api } from './api.js'

/** Reads git objects from the checkout where it has them, and else through the API. */
export class Objects {
  constructor(
    private readonly root: string,
    private readonly api: Api | undefined
  ) {}

  /** A commit's files: at least those at or under `paths`. */
  async tree(commit: string, paths: string[]): Promise<Tree> {
    const local = await readLocalTree(this.root, commit)
    if (local) return local
    const tree: Tree = new Map()
    await this.fetchTree(commit, '', paths, tree)
    return tree
  }

  async blob(sha: string): Promise<Buffer> {
    const local = await askGit(this.root, 'cat-file', 'blob', sha)
    if (local) return local
    const api = this.requireApi()
    const { data } = await api.call((rest) => rest.git.getBlob({ ...api.repository, file_sha: sha }))
    return Buffer.from(data.content, 'base64')
  }

  private async fetchTree(sha: string, prefix: string, paths: string[], into: Tree): Promise<void> {
    const api = this.requireApi()
    const request = { ...api.repository, tree_sha: sha }
    const whole = await api.call((rest) => rest.git.getTree({ ...request, recursive: '1' }))
    const { truncated } = whole.data
    const { data } = truncated ? await api.call((rest) => rest.git.getTree(request)) : whole
    for (const entry of data.tree) {
      const file = prefix + entry.path
      const isWanted = (wanted: string): boolean =>
        wanted === '.' || `${wanted}/`.startsWith(`${file}/`) || file.startsWith(`${wanted}/`)
      if (entry.type !== 'tree') into.set(file, { mode: entry.mode, sha: entry.sha })
      else if (truncated && paths.some(isWanted)) await this.fetchTree(entry.sha, `${file}/`, paths, into)
    }
  }

  private requireApi(): Api {
    if (!this.api) throw new Error('the checkout lacks that commit, and there is no token to fetch it with')
    return this.api
  }
}
