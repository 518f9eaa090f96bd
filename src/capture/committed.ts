// A plan holds files as they are in a working tree. A patch or a commit needs them as git stores them.
import { createHash } from 'node:crypto'
import os from 'node:os'
import path from 'node:path'
import { messageOf } from '../common/errors.js'
import { withTempFolder } from '../common/files.js'
import type { Tree } from '../common/git.js'
import { sha256 } from '../common/hash.js'
import { LFS_POINTER } from '../common/read-file.js'
import type { ContentStore } from '../model/content-store.js'
import type { FileUpdate } from '../model/report.js'
import { withoutCrBeforeLf } from '../snapshot/compare.js'
import { type Attributes, type AttributeSource, GitConverter } from './git-converter.js'
import { committedTree } from './history.js'
import { type CapturePlan, pathOf } from './plan.js'

export type CaptureForm = 'patch' | 'commit'

interface Destination {
  /** The commit that the updates apply to. */
  tree: Tree
  attributes: AttributeSource
  store: ContentStore
  use: CaptureForm
}

type BeforeAndAfter = [before: Buffer | null, after: Buffer | null]

export function blobSha(content: Buffer): string {
  return createHash('sha1').update(`blob ${content.length}\0`).update(content).digest('hex')
}

/** The plan for a patch to the checkout at `root`. Outside a repository nothing is converted. */
export async function asCommittedInCheckout(
  plan: CapturePlan,
  root: string,
  store: ContentStore
): Promise<CapturePlan> {
  const tree = await committedTree(root)
  return tree ? asCommitted(plan, { tree, attributes: { checkout: root }, store, use: 'patch' }) : plan
}

/** The plan with each file as git stores it. A test whose files cannot be converted is refused. */
export async function asCommitted(plan: CapturePlan, destination: Destination): Promise<CapturePlan> {
  const files = plan.accepted.flatMap(({ test, changes }) => changes.map(({ file }) => pathOf(test, file)))
  if (files.length === 0) return plan
  return withTempFolder(path.join(os.tmpdir(), 'ghul-test-git-'), async (scratch) => {
    const converter = await GitConverter.open(
      destination.attributes,
      destination.tree,
      files,
      scratch,
      destination.store.redactor
    )
    const attributes = await converter.attributesOf(files)
    const result: CapturePlan = { accepted: [], refusals: [...plan.refusals] }
    for (const accepted of plan.accepted) {
      try {
        const changes: FileUpdate[] = []
        for (const change of accepted.changes) {
          const file = pathOf(accepted.test, change.file)
          const stored = await convert({ ...destination, converter, file, attrs: attributes.get(file) ?? {} }, change)
          if (stored.before !== stored.after) changes.push(stored)
        }
        if (changes.length === 0)
          throw new Error('git would store its expectations as they are already; see .gitattributes')
        result.accepted.push({ ...accepted, changes })
      } catch (error) {
        result.refusals.push({ test: accepted.test, reason: messageOf(error) })
      }
    }
    return result
  })
}

interface Conversion extends Destination {
  converter: GitConverter
  file: string
  attrs: Attributes
}

async function convert(conversion: Conversion, change: FileUpdate): Promise<FileUpdate> {
  const { store } = conversion
  const read = (hash: string | null): Buffer | null => (hash === null ? null : store.get(hash))
  const working: BeforeAndAfter = [read(change.before), read(change.after)]
  try {
    const [before, after] = await toStoredForm(conversion, working)
    return {
      ...change,
      before: before === working[0] ? change.before : before && store.put(before),
      after: after === working[1] ? change.after : after && store.put(after)
    }
  } catch (error) {
    throw new Error(`${change.file} cannot be stored as git would store it: ${messageOf(error)}`, { cause: error })
  }
}

async function toStoredForm(
  { converter, file, attrs, tree, use }: Conversion,
  working: BeforeAndAfter
): Promise<BeforeAndAfter> {
  const [before, after] = working
  const filter = ['set', 'unset'].includes(attrs.filter ?? '') ? undefined : attrs.filter
  if (filter === 'lfs') {
    if (use === 'commit' && after)
      throw new Error('it belongs in Git LFS, which the action does not upload to; apply the patch')
    // `git apply` compares the pointer, and writes other content as it is. `git add` then hands that to LFS.
    return [before && lfsPointer(before), after]
  }
  if (filter !== undefined && !(await converter.hasFilter(filter))) {
    throw new Error(
      `.gitattributes gives it the filter "${filter}", which is not set up here; capture it where that is`
    )
  }
  const isRewritten = [filter, attrs.ident, attrs['working-tree-encoding']].some((value) => value && value !== 'unset')
  const converted = isRewritten ? undefined : convertLineEnds(working, attrs, tree.get(file)?.sha)
  return (
    converted ?? [
      before && (await converter.clean(file, before, filter)),
      after && (await converter.clean(file, after, filter))
    ]
  )
}

/**
 * Converts line ends without starting git, or returns undefined if only git can tell.
 * Comparing with the committed blob also detects CRLF that another job's checkout added.
 */
function convertLineEnds(
  working: BeforeAndAfter,
  { text, eol }: Attributes,
  committed: string | undefined
): BeforeAndAfter | undefined {
  const [before, after] = working
  const isAlwaysText = text === 'set' || (text === undefined && eol !== undefined)
  const mayChange = (side: Buffer | null): boolean => !!side?.includes('\r\n') && (isAlwaysText || !side.includes(0))
  if (text === 'unset' || !working.some(mayChange)) return working
  if (!before || !mayChange(before)) return undefined
  const unix = withoutCrBeforeLf(before)
  if (blobSha(unix) === committed) return [unix, after && mayChange(after) ? withoutCrBeforeLf(after) : after]
  // Unless `text` or `eol` is set, git leaves a file alone if it was committed with CRLF.
  return blobSha(before) === committed && !isAlwaysText ? working : undefined
}

function lfsPointer(content: Buffer): Buffer {
  if (content.length === 0 || content.toString('latin1', 0, LFS_POINTER.length) === LFS_POINTER) return content
  return Buffer.from(`${LFS_POINTER}oid sha256:${sha256(content)}\nsize ${content.length}\n`)
}
