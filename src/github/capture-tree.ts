import { isUtf8 } from 'node:buffer'
import { asCommitted, blobSha } from '../capture/committed.js'
import { foldersOf } from '../capture/history.js'
import { type Accepted, type CapturePlan, narrowed, pathOf } from '../capture/plan.js'
import { unique } from '../common/collections.js'
import type { Tree } from '../common/git.js'
import type { ContentStore } from '../model/content-store.js'
import { isBinary } from '../snapshot/compare.js'
import { MARKERS } from '../suite/test.js'
import type { Api } from './api.js'

const LARGEST_INLINE_BYTES = 512 * 1024
const LARGEST_REQUEST_BYTES = 4 * 1024 * 1024
const FILE_MODES = ['100644', '100755']

/** The plan without the tests whose results do not hold for the head of the branch. */
export function validOnHead(plan: CapturePlan, tested: Tree, head: Tree, store: ContentStore): CapturePlan {
  const differing = unique([...tested.keys(), ...head.keys()]).filter(
    (file) => tested.get(file)?.sha !== head.get(file)?.sha
  )
  const folders = foldersOf(head)
  return narrowed(plan, ({ test, changes, linkedSources }) => {
    const other = differing.find((file) => test === '.' || file.startsWith(`${test}/`) || linkedSources.includes(file))
    if (other !== undefined) {
      return `${other} differs between the merge commit that was tested and the branch; bring the branch up to date`
    }
    if (!MARKERS.some((marker) => head.has(pathOf(test, marker)))) return 'it is not a test folder of the branch'
    for (const change of changes) {
      const { file } = change
      const entry = head.get(pathOf(test, file))
      const isPlain = entry ? FILE_MODES.includes(entry.mode) : !folders.has(pathOf(test, file))
      if (!isPlain) return `${file} is not a plain file on the branch`
      const { before } = asCommitted(change, entry, store)
      if (before ? blobSha(before) !== entry?.sha : entry)
        return `${file} was not as it is on the branch when the test ran`
    }
    return undefined
  })
}

interface Entry {
  path: string
  mode: '100644' | '100755'
  type: 'blob'
  sha?: string | null
  content?: string
}

/** Creates the head's tree with the plan applied. Text goes inline, so that many files take one request. */
export async function createTree(
  api: Api,
  base: string,
  head: Tree,
  accepted: Accepted[],
  store: ContentStore
): Promise<string> {
  const uploaded = new Set<string>()
  const upload = async (content: Buffer): Promise<string> => {
    const sha = blobSha(content)
    const blob = { ...api.repository, content: content.toString('base64'), encoding: 'base64' }
    if (!uploaded.has(sha)) await api.call((rest) => rest.git.createBlob(blob))
    uploaded.add(sha)
    return sha
  }
  let tree = base
  let pending: Entry[] = []
  let pendingBytes = 0
  const flush = async (): Promise<void> => {
    const request = { ...api.repository, base_tree: tree, tree: pending }
    if (pending.length > 0) tree = (await api.call((rest) => rest.git.createTree(request))).data.sha
    pending = []
    pendingBytes = 0
  }
  for (const { test, changes } of accepted) {
    for (const change of changes) {
      const path = pathOf(test, change.file)
      const entry = { path, mode: head.get(path)?.mode === '100755' ? '100755' : '100644', type: 'blob' } as const
      const content = asCommitted(change, head.get(path), store).after
      if (content && fitsInline(content)) pending.push({ ...entry, content: content.toString() })
      else pending.push({ ...entry, sha: content && (await upload(content)) })
      pendingBytes += pending.at(-1)?.content?.length ?? 0
      if (pendingBytes > LARGEST_REQUEST_BYTES) await flush()
    }
  }
  await flush()
  return tree
}

function fitsInline(content: Buffer): boolean {
  return content.length > 0 && content.length <= LARGEST_INLINE_BYTES && isUtf8(content) && !isBinary(content)
}
