import { notFound, refuse, type Call, type Endpoints } from './endpoint.js'
import type { Repository } from './repository.js'
import type { State } from './state.js'

const presentRef = (ref: string, sha: string) => ({ ref, object: { type: 'commit', sha } })

const currentTarget = (repository: Repository, ref: string) =>
  repository.ref(ref) ?? refuse(422, 'Reference does not exist')

function requireCommit(repository: Repository, sha: string): void {
  if (!repository.has(sha, 'commit')) refuse(422, 'Object does not exist')
}

export const isProtected = (state: State, ref: string) =>
  state.protectedBranches.includes(ref.replace('refs/heads/', ''))

export const refEndpoints: Endpoints = {
  'GET /git/matching-refs/{ref}': ({ repository, subject }) => ({
    status: 200,
    body: [...repository.refs()]
      .filter(([ref]) => ref.startsWith(`refs/${subject}`))
      .map(([ref, sha]) => presentRef(ref, sha))
  }),

  'GET /git/ref/{ref}': ({ repository, subject }) => {
    const ref = `refs/${subject}`
    return { status: 200, body: presentRef(ref, repository.ref(ref) ?? notFound()) }
  },

  'POST /git/refs': ({ repository, body: { ref, sha } }: Call<{ ref: string; sha: string }>) => {
    const isValid = /^refs\/.+\/./.test(ref) && repository.attempt(['check-ref-format', ref]) !== undefined
    if (!isValid) refuse(422, `${ref} is not a valid ref name.`)
    requireCommit(repository, sha)
    if (repository.ref(ref)) refuse(422, 'Reference already exists')
    // Git cannot hold both `a` and `a/b`.
    if (repository.attempt(['update-ref', ref, sha]) === undefined) refuse(422, 'Reference update failed')
    return { status: 201, body: presentRef(ref, sha) }
  },

  'PATCH /git/refs/{ref}': ({
    repository,
    state,
    subject,
    body: { sha, force }
  }: Call<{ sha: string; force?: boolean }>) => {
    const ref = `refs/${subject}`
    const current = currentTarget(repository, ref)
    requireCommit(repository, sha)
    if (isProtected(state, ref)) refuse(422, `Protected branch update failed for ${ref}.`)
    if (!force && !repository.isAncestor(current, sha)) refuse(422, 'Update is not a fast forward')
    repository.git(['update-ref', ref, sha, current])
    return { status: 200, body: presentRef(ref, sha) }
  },

  'DELETE /git/refs/{ref}': ({ repository, subject }) => {
    const ref = `refs/${subject}`
    repository.git(['update-ref', '-d', ref, currentTarget(repository, ref)])
    return { status: 204 }
  }
}
