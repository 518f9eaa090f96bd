import { actionsBot } from './commits.js'
import { notFound, paginate, refuse, type Endpoints } from './endpoint.js'
import type { Commit, Person, Repository } from './repository.js'

const maxUnpagedCommits = 250
const maxFiles = 300

const fileStatuses: Record<string, string> = { A: 'added', D: 'removed', M: 'modified', R: 'renamed', T: 'changed' }

// GitHub answers null for an address that belongs to no account.
const account = ({ email }: Person) => (email === actionsBot.email ? { login: actionsBot.name, type: 'Bot' } : null)

const presentCommit = ({ sha, parents, ...commit }: Commit) => ({
  sha,
  parents,
  commit,
  author: account(commit.author),
  committer: account(commit.committer)
})

function changedFiles(repository: Repository, from: string, to: string) {
  const fields = repository.git(['diff-tree', '-r', '-z', '--find-renames', from, to]).split('\0').filter(Boolean)
  const files = []
  while (fields.length > 0) {
    const [, , oldSha, newSha, change = ''] = (fields.shift() ?? '').split(' ')
    const status = fileStatuses[change.charAt(0)]
    const previous_filename = status === 'renamed' ? fields.shift() : undefined
    files.push({ filename: fields.shift(), previous_filename, status, sha: status === 'removed' ? oldSha : newSha })
  }
  return files
}

function relation(ahead: number, behind: number): string {
  if (ahead > 0) return behind > 0 ? 'diverged' : 'ahead'
  return behind > 0 ? 'behind' : 'identical'
}

export const compareEndpoints: Endpoints = {
  'GET /compare/{basehead}': ({ repository, subject, url }) => {
    const [baseName = '', headName = ''] = subject.split('...')
    const base = repository.resolve(baseName, 'commit') ?? notFound()
    const head = repository.resolve(headName, 'commit') ?? notFound()
    const mergeBase =
      repository.attempt(['merge-base', base, head]) ??
      refuse(404, `No common ancestor between ${baseName} and ${headName}.`)

    const ahead = repository.commitsBetween(base, head)
    const behind = repository.commitsBetween(head, base)
    const { page, headers } =
      url.searchParams.size > 0 ? paginate(url, ahead) : { page: ahead.slice(-maxUnpagedCommits), headers: {} }
    const isFirstPage = Number(url.searchParams.get('page') ?? 1) === 1
    return {
      status: 200,
      headers,
      body: {
        url: url.href,
        status: relation(ahead.length, behind.length),
        ahead_by: ahead.length,
        behind_by: behind.length,
        total_commits: ahead.length,
        base_commit: presentCommit(repository.commit(base)),
        merge_base_commit: presentCommit(repository.commit(mergeBase)),
        commits: page.map(presentCommit),
        files: isFirstPage ? changedFiles(repository, mergeBase, head).slice(0, maxFiles) : undefined
      }
    }
  }
}
