import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { notFound, refuse, type Call, type Endpoints } from './endpoint.js'
import type { Repository } from './repository.js'

interface Entry {
  path: string
  mode: string
  type: string
  sha: string
  size?: number
}

interface Edit {
  path?: string
  mode?: string
  sha?: string | null
  content?: string
}

type File = Pick<Entry, 'path' | 'mode' | 'sha'>

const folderMode = '040000'
const submoduleMode = '160000'

function listTree(repository: Repository, tree: string, ...flags: string[]): Entry[] {
  const records = repository.git(['ls-tree', '-z', '--long', ...flags, tree]).split('\0')
  return records.filter(Boolean).map((record) => {
    const tab = record.indexOf('\t')
    const [mode = '', type = '', sha = '', size] = record.slice(0, tab).split(/ +/)
    return { path: record.slice(tab + 1), mode, type, sha, size: type === 'blob' ? Number(size) : undefined }
  })
}

function applyEdit(
  repository: Repository,
  written: Map<string, string>,
  files: File[],
  { path = '', mode, sha, content }: Edit
): File[] {
  if (path.split('/').some((part) => ['', '.', '..', '.git'].includes(part))) {
    refuse(422, 'tree.path contains a malformed path component')
  }
  if (!mode) refuse(422, 'Must supply a valid tree.mode')
  if ((sha === undefined) === (content === undefined)) {
    refuse(422, 'Must supply either tree.sha or tree.content. Request will be rejected if both are present.')
  }

  const folder = `${path}/`
  const others = files.filter((file) => file.path !== path && !file.path.startsWith(folder))
  if (content !== undefined) return [...others, { path, mode, sha: written.get(content) ?? '' }]
  if (sha == null) return others.length < files.length ? others : refuse(422, 'GitRPC::BadObjectState')

  const type = mode === folderMode ? 'tree' : 'blob'
  if (mode !== submoduleMode && !repository.has(sha, type)) refuse(422, `tree.sha ${sha} is not a valid ${type}`)
  if (type === 'blob') return [...others, { path, mode, sha }]
  return [...others, ...listTree(repository, sha, '-r').map((file) => ({ ...file, path: folder + file.path }))]
}

function writeTree(repository: Repository, files: File[]): string {
  const scratch = mkdtempSync(join(tmpdir(), 'loopback-index-'))
  const env = { GIT_INDEX_FILE: join(scratch, 'index') }
  try {
    const input = files.map(({ mode, sha, path }) => `${mode} ${sha}\t${path}\0`).join('')
    repository.git(['update-index', '-z', '--index-info'], { input, env })
    return repository.git(['write-tree'], { env })
  } finally {
    rmSync(scratch, { recursive: true })
  }
}

export const treeEndpoints: Endpoints = {
  'GET /git/trees/{tree_sha}': ({ repository, state, subject, url }) => {
    const sha = repository.resolve(subject, 'tree') ?? notFound()
    // Any value turns it on, even `false`.
    const recursive = url.searchParams.has('recursive')
    const truncated = recursive && state.truncateTrees
    const tree = recursive && !truncated ? listTree(repository, sha, '-r', '-t') : listTree(repository, sha)
    return { status: 200, body: { sha, truncated, tree: truncated ? tree.slice(0, -1) : tree } }
  },

  'POST /git/trees': ({ repository, body }: Call<{ base_tree?: string; tree: Edit[] }>) => {
    if (body.tree.length === 0) refuse(422, 'Invalid tree info')
    // GitHub states no limit, but is reported to time out on some hundreds of entries.
    if (body.tree.length > 300)
      refuse(422, 'Sorry, your request timed out. It is likely that your input was too large to process.')
    let files: File[] = []
    if (body.base_tree !== undefined) {
      const base = repository.resolve(body.base_tree, 'tree') ?? refuse(422, 'base_tree is not a valid tree oid')
      files = listTree(repository, base, '-r')
    }
    const contents = new Set(body.tree.flatMap(({ content }) => content ?? []))
    const written = new Map([...contents].map((content) => [content, repository.writeBlob(content)]))
    for (const edit of body.tree) files = applyEdit(repository, written, files, edit)
    const sha = writeTree(repository, files)
    return { status: 201, body: { sha, truncated: false, tree: listTree(repository, sha) } }
  }
}
