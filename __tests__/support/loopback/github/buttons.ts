// What people do on GitHub's pages, with real git.
import { cloneOf, git } from '../../scratch.js'
import { githubItself } from './commits.js'
import { close, followBranches } from './pulls.js'
import { Repository } from './repository.js'
import type { Pull, State } from './state.js'

export const MERGE_METHODS = ['merge', 'squash', 'rebase'] as const
export type MergeMethod = (typeof MERGE_METHODS)[number]

const PERSON = 'maintainer'

export class Buttons {
  private readonly repository: Repository
  private clone?: string

  constructor(
    private readonly origin: string,
    private readonly state: State
  ) {
    this.repository = new Repository(origin, 'ghul', 'sample')
  }

  /** Has the pull requests notice what was pushed. */
  refresh(): void {
    followBranches(this.repository, this.state.pulls, PERSON)
  }

  open(head: string, base = 'main', fields: Partial<Pull> = {}): Pull {
    const number = Math.max(0, ...this.state.pulls.map((pull) => pull.number)) + 1
    const headSha = this.repository.branch(head) ?? ''
    const createdAt = new Date().toISOString()
    const pull: Pull = {
      number,
      state: 'open',
      title: `Work on ${head}`,
      body: null,
      head,
      base,
      headSha,
      author: PERSON,
      createdAt,
      ...fields
    }
    this.state.pulls.push(pull)
    return pull
  }

  close(pull: Pull): void {
    this.refresh()
    close(pull, PERSON)
  }

  /** A squash gets the title alone, which is one of the repository's settings. False if there is a conflict. */
  merge(pull: Pull, method: MergeMethod): boolean {
    this.refresh()
    const { number, title, head, base } = pull
    const steps = {
      merge: [['merge', '--no-ff', '-m', `Merge pull request #${number} from ghul/${head}`, `origin/${head}`]],
      squash: [
        ['merge', '--squash', `origin/${head}`],
        ['commit', '--allow-empty', '-m', `${title} (#${number})`]
      ],
      rebase: [['rebase', '--force-rebase', `origin/${base}`]]
    }[method]
    const sha = this.rewrite(base, method === 'rebase' ? head : base, steps)
    if (sha) close(pull, PERSON, sha)
    this.refresh()
    return sha !== undefined
  }

  /** "Update branch". False if there is a conflict. */
  update({ head, base }: Pull, method: 'merge' | 'rebase'): boolean {
    const step = method === 'merge' ? ['merge', '-m', `Merge branch '${base}' into ${head}`] : ['rebase']
    const sha = this.rewrite(head, head, [[...step, `origin/${base}`]])
    this.refresh()
    return sha !== undefined
  }

  /** "Delete branch". After a merge, the pull requests that were based on the branch move to its base. */
  deleteBranch({ head, base, mergedAs }: Pull): void {
    for (const other of this.state.pulls)
      if (mergedAs && other.state === 'open' && other.base === head) other.base = base
    git(this.origin, 'update-ref', '-d', `refs/heads/${head}`)
    this.refresh()
  }

  private rewrite(branch: string, start: string, steps: string[][]): string | undefined {
    const clone = (this.clone ??= cloneOf(this.origin))
    git(clone, 'fetch', '--quiet', '--prune')
    git(clone, 'checkout', '--quiet', '--force', '--detach', `origin/${start}`)
    try {
      for (const step of steps) git(clone, '-c', `committer.email=${githubItself.email}`, ...step)
    } catch {
      this.clone = undefined
      return undefined
    }
    git(clone, 'push', '--quiet', '--force', 'origin', `HEAD:refs/heads/${branch}`)
    return git(clone, 'rev-parse', 'HEAD')
  }
}
