// Compares git trees, and creates them through the API.
import { isUtf8 } from 'node:buffer'
import { unique } from '../common/collections.js'
import type { Tree, TreeEntry } from '../common/git.js'
import { isBinary } from '../snapshot/compare.js'
import type { Api, Rest } from './api.js'

const MAX_INLINE_BYTES = 512 * 1024
const MAX_REQUEST_BYTES = 4 * 1024 * 1024
/** GitHub times out on a request that changes many more files. */
const MAX_REQUEST_ENTRIES = 100

/** The new entry of each changed file, by path. Null deletes the file. */
export type TreeDiff = Map<string, TreeEntry | null>

/** Reads the content of each blob that GitHub may not have yet, by its id. */
export type NewBlobs = Map<string, () => Buffer>

export function isSameEntry(left: TreeEntry | null | undefined, right: TreeEntry | null | undefined): boolean {
  return left?.sha === right?.sha && left?.mode === right?.mode
}

export function diffTrees(from: Tree, to: Tree): TreeDiff {
  const files = unique([...from.keys(), ...to.keys()]).filter((file) => !isSameEntry(from.get(file), to.get(file)))
  return new Map(files.map((file) => [file, to.get(file) ?? null]))
}

export function includesDiff(whole: TreeDiff, part: TreeDiff): boolean {
  return [...part].every(([file, entry]) => whole.has(file) && isSameEntry(whole.get(file), entry))
}

type ApiEntry = NonNullable<Parameters<Rest['git']['createTree']>[0]>['tree'][number]

/** Applies the diff to the tree `base`, and returns the new tree's id. */
export async function createTree(api: Api, base: string, diff: TreeDiff, blobs: NewBlobs): Promise<string> {
  let tree = base
  let batch: ApiEntry[] = []
  let left = diff.size
  for (const [path, file] of diff) {
    batch.push(await prepareEntry(api, path, file, blobs))
    const bytes = batch.reduce((sum, { content = '' }) => sum + Buffer.byteLength(content), 0)
    if (--left > 0 && batch.length < MAX_REQUEST_ENTRIES && bytes <= MAX_REQUEST_BYTES) continue
    const request = { ...api.repository, base_tree: tree, tree: batch }
    tree = (await api.call(({ rest }) => rest.git.createTree(request))).data.sha
    batch = []
  }
  return tree
}

/** Plain text goes inline, so that many files take one request. Other content is uploaded as a blob. */
async function prepareEntry(api: Api, path: string, file: TreeEntry | null, blobs: NewBlobs): Promise<ApiEntry> {
  const entry = { path, mode: file?.mode === '100755' ? '100755' : '100644', type: 'blob' } as const
  const content = file && blobs.get(file.sha)?.()
  if (content && fitsInline(content)) return { ...entry, content: content.toString() }
  if (content) {
    const blob = { ...api.repository, content: content.toString('base64'), encoding: 'base64' }
    await api.call(({ rest }) => rest.git.createBlob(blob))
    blobs.delete(file.sha)
  }
  return { ...entry, sha: file?.sha ?? null }
}

/** GitHub does not promise to keep a CR or a byte order mark in inline text. */
function fitsInline(content: Buffer): boolean {
  const isPlain = isUtf8(content) && !isBinary(content) && !content.includes('\r') && !content.includes('\ufeff')
  return isPlain && content.length > 0 && content.length <= MAX_INLINE_BYTES
}
