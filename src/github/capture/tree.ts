import { isUtf8 } from 'node:buffer'
import { blobSha } from '../../capture/committed.js'
import { type CapturePlan, pathOf } from '../../capture/plan.js'
import type { Tree, TreeEntry } from '../../common/git.js'
import type { ContentStore } from '../../model/content-store.js'
import { isBinary } from '../../snapshot/compare.js'
import type { Api } from '../api.js'
import type { GitHubWithToken } from '../connection.js'
import type { Edits } from './edits.js'
import { messageFor, type Purpose } from './message.js'

const LARGEST_INLINE_BYTES = 512 * 1024
const LARGEST_REQUEST_BYTES = 4 * 1024 * 1024
/** GitHub gives up on a request that changes many more. */
const MAX_ENTRIES = 100

export interface Content {
  edits: Edits
  /** How to read each blob that GitHub may not have, by its id. */
  unsent: Map<string, () => Buffer>
}

/** `plan` is in the form that git stores. */
export function contentOf({ accepted }: CapturePlan, head: Tree, store: ContentStore): Content {
  const content: Content = { edits: new Map(), unsent: new Map() }
  for (const { test, changes } of accepted) {
    for (const { file, after } of changes) {
      const path = pathOf(test, file)
      if (after === null) content.edits.set(path, null)
      else {
        const sha = blobSha(store.get(after))
        content.edits.set(path, { mode: head.get(path)?.mode ?? '100644', sha })
        content.unsent.set(sha, () => store.get(after))
      }
    }
  }
  return content
}

/** Creates a commit whose only parent is the head. `author` tells whose token it is. */
export async function createCommit(
  { api, objects, event: { head } }: GitHubWithToken,
  purpose: Purpose,
  content: Content,
  trailers: string[] = []
): Promise<{ sha: string; author: string }> {
  const tree = await createTree(api, (await objects.commit(head)).tree, content)
  const message = messageFor(purpose, head, tree, content.edits, trailers)
  const { data } = await api.call((rest) =>
    rest.git.createCommit({ ...api.repository, message, tree, parents: [head] })
  )
  return { sha: data.sha, author: data.author.name }
}

interface Entry {
  path: string
  mode: '100644' | '100755'
  type: 'blob'
  sha?: string | null
  content?: string
}

async function createTree(api: Api, base: string, { edits, unsent }: Content): Promise<string> {
  let tree = base
  let batch: Entry[] = []
  let bytes = 0
  const flush = async (): Promise<void> => {
    const request = { ...api.repository, base_tree: tree, tree: batch }
    if (batch.length > 0) tree = (await api.call((rest) => rest.git.createTree(request))).data.sha
    batch = []
    bytes = 0
  }
  for (const [path, edit] of edits) {
    const entry = await entryFor(api, path, edit, unsent)
    batch.push(entry)
    bytes += Buffer.byteLength(entry.content ?? '')
    if (batch.length === MAX_ENTRIES || bytes > LARGEST_REQUEST_BYTES) await flush()
  }
  await flush()
  return tree
}

/** Plain text goes inline, so that many files take one request. */
async function entryFor(api: Api, path: string, edit: TreeEntry | null, unsent: Content['unsent']): Promise<Entry> {
  const entry = { path, mode: edit?.mode === '100755' ? '100755' : '100644', type: 'blob' } as const
  const content = edit && unsent.get(edit.sha)?.()
  if (content && fitsInline(content)) return { ...entry, content: content.toString() }
  if (content) {
    const blob = { ...api.repository, content: content.toString('base64'), encoding: 'base64' }
    await api.call((rest) => rest.git.createBlob(blob))
    unsent.delete(edit.sha)
  }
  return { ...entry, sha: edit?.sha ?? null }
}

/** Nothing promises that inline text keeps a CR or a byte order mark. */
function fitsInline(content: Buffer): boolean {
  const isPlain = isUtf8(content) && !isBinary(content) && !content.includes('\r') && !content.includes('\ufeff')
  return isPlain && content.length > 0 && content.length <= LARGEST_INLINE_BYTES
}
