import { notFound, refuse, type Call, type Endpoints } from './endpoint.js'
import type { Person } from './repository.js'

interface NewCommit {
  message: string
  tree: string
  parents?: string[]
  author?: Partial<Person>
  committer?: Partial<Person>
}

export const actionsBot = {
  name: 'github-actions[bot]',
  email: '41898282+github-actions[bot]@users.noreply.github.com'
}

const personFor = (name: string) =>
  name === actionsBot.name ? actionsBot : { name, email: `${name}@users.noreply.github.com` }

export const githubItself = { name: 'GitHub', email: 'noreply@github.com' }

const identity = (role: 'AUTHOR' | 'COMMITTER', { name = '', email = '', date }: Partial<Person>) => ({
  [`GIT_${role}_NAME`]: name,
  [`GIT_${role}_EMAIL`]: email,
  [`GIT_${role}_DATE`]: date ?? new Date().toISOString()
})

export const commitEndpoints: Endpoints = {
  'GET /git/commits/{commit_sha}': ({ repository, subject }) =>
    repository.has(subject, 'commit') ? { status: 200, body: repository.commit(subject) } : notFound(),

  'POST /git/commits': ({ repository, state, body }: Call<NewCommit>) => {
    const { message, tree, parents = [], author, committer } = body
    if (!repository.has(tree, 'tree')) refuse(422, 'Tree SHA does not exist')
    if (!parents.every((parent) => repository.has(parent, 'commit'))) {
      refuse(422, 'Parent SHA does not exist or is not a commit object')
    }
    const sha = repository.git(['commit-tree', tree, ...parents.flatMap((parent) => ['-p', parent])], {
      input: message,
      env: {
        ...identity('AUTHOR', author ?? personFor(state.actor)),
        ...identity('COMMITTER', { ...(author ?? githubItself), ...committer })
      }
    })
    const verified = !author && !committer
    const verification = { verified, reason: verified ? 'valid' : 'unsigned' }
    return { status: 201, body: { ...repository.commit(sha), verification } }
  }
}
