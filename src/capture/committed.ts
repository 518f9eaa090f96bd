// A plan holds files as they are in a working tree. A patch or a commit needs them as git stores them.
import { createHash } from 'node:crypto'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import type { Environment } from '../common/environment.js'
import { messageOf } from '../common/errors.js'
import { withTempFolder } from '../common/files.js'
import { type Tree, tryGit } from '../common/git.js'
import { sha256 } from '../common/hash.js'
import { describeTermination, runProcess, succeeded } from '../common/process.js'
import { LFS_POINTER } from '../common/read-file.js'
import type { ContentStore } from '../model/content-store.js'
import type { FileUpdate } from '../model/report.js'
import { type CapturePlan, pathOf, type PlannedTest } from '../report/capture-plan.js'
import { withoutCrBeforeLf } from '../snapshot/compare.js'
import { committedTree } from './history.js'
import { checkoutReader, planWithEntryBytes } from './known-failures.js'

export type CaptureForm = 'patch' | 'commit'

const LINK_MODE = '120000'
const NAMES = ['filter', 'ident', 'working-tree-encoding', 'text', 'eol'] as const

/** Each is `set`, `unset` or a value, and missing if unspecified. */
type Attributes = Partial<Record<(typeof NAMES)[number], string>>

interface Repository {
  /** The commit that the updates apply to. */
  tree: Tree
  /** A checkout, or else a way to read the .gitattributes files of that commit. */
  attributes: { checkout: string } | { readBlob: (sha: string) => Promise<Buffer> }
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
  const filled = planWithEntryBytes(plan, checkoutReader(root), store)
  return tree ? asCommitted(filled, { tree, attributes: { checkout: root }, store, use: 'patch' }) : filled
}

/** The plan with each file as git stores it. A test whose files cannot be converted is refused. */
export async function asCommitted(plan: CapturePlan, repository: Repository): Promise<CapturePlan> {
  const files = plan.accepted.flatMap(({ test, changes }) => changes.map(({ file }) => pathOf(test, file)))
  if (files.length === 0) return plan
  return withTempFolder(path.join(os.tmpdir(), 'ghul-test-git-'), async (scratch) => {
    const converter = new GitConverter(repository, scratch)
    await converter.readAttributes(files)
    const result: CapturePlan = { accepted: [], refusals: [...plan.refusals] }
    for (const accepted of plan.accepted) {
      try {
        result.accepted.push({ ...accepted, changes: await converter.convert(accepted) })
      } catch (error) {
        result.refusals.push({ test: accepted.test, reason: messageOf(error) })
      }
    }
    return result
  })
}

export function sidesOf({ before, after }: FileUpdate, store: ContentStore): BeforeAndAfter {
  return [before === null ? null : store.get(before), after === null ? null : store.get(after)]
}

/** Asks git how it would store files. Whatever git writes goes into `scratch`, and the checkout stays as it is. */
class GitConverter {
  private readonly attributes = new Map<string, Attributes>()
  private readonly cwd: string

  constructor(
    private readonly repository: Repository,
    private readonly scratch: string
  ) {
    this.cwd = 'checkout' in repository.attributes ? repository.attributes.checkout : scratch
  }

  async readAttributes(files: string[]): Promise<void> {
    const { attributes: source, tree } = this.repository
    if ('readBlob' in source) {
      await this.git(['init', '--quiet', '--template='])
      for (const [file, { sha }] of tree) {
        const folder = /^(.*\/)?\.gitattributes$/s.exec(file)
        if (!folder || !files.some((each) => each.startsWith(folder[1] ?? ''))) continue
        const target = path.join(this.scratch, file)
        fs.mkdirSync(path.dirname(target), { recursive: true })
        fs.writeFileSync(target, await source.readBlob(sha))
      }
    }
    const listing = await this.git(['check-attr', '-z', '--stdin', ...NAMES], Buffer.from(files.join('\0')))
    for (const [, file = '', name = '', value] of listing.toString().matchAll(/([^\0]*)\0([^\0]*)\0([^\0]*)\0/g)) {
      if (value !== 'unspecified') this.attributes.set(file, { ...this.attributes.get(file), [name]: value })
    }
  }

  async convert({ test, changes }: PlannedTest): Promise<FileUpdate[]> {
    const { store } = this.repository
    const converted: FileUpdate[] = []
    for (const change of changes) {
      try {
        const sides = await this.toStoredForm(pathOf(test, change.file), sidesOf(change, store))
        const [before = null, after = null] = sides.map((side) => side && store.put(side))
        // A removal of entries may have no bytes yet, which are then taken from the commit.
        if (before !== after || change.entries) converted.push({ ...change, before, after })
      } catch (error) {
        throw new Error(`${change.file} cannot be stored as git would store it: ${messageOf(error)}`, { cause: error })
      }
    }
    if (converted.length > 0) return converted
    throw new Error('git would store its expectations as they are already; see .gitattributes')
  }

  private async toStoredForm(file: string, working: BeforeAndAfter): Promise<BeforeAndAfter> {
    const { tree, use } = this.repository
    const [before, after] = working
    if (use === 'patch' && tree.get(file)?.mode === LINK_MODE) throw new Error('it is a link; update what it leads to')
    const attrs = this.attributes.get(file) ?? {}
    const filter = ['set', 'unset'].includes(attrs.filter ?? '') ? undefined : attrs.filter
    if (filter === 'lfs') {
      if (use === 'commit' && after)
        throw new Error('it belongs in Git LFS, which the action does not upload to; apply the patch')
      // `git apply` compares the pointer, and writes other content as it is. `git add` then hands that to LFS.
      return [before && lfsPointer(before), after]
    }
    const rewrites = [filter, attrs.ident, attrs['working-tree-encoding']].some((value) => value && value !== 'unset')
    const converted = rewrites ? undefined : convertLineEnds(working, attrs, tree.get(file)?.sha)
    if (converted) return converted
    return [before && (await this.clean(file, before, filter)), after && (await this.clean(file, after, filter))]
  }

  /** What `git add` would store for this content at this path. */
  private async clean(file: string, content: Buffer, filter: string | undefined): Promise<Buffer> {
    const has = (key: string): Promise<unknown> => tryGit(this.cwd, 'config', `filter.${filter}.${key}`)
    if (filter !== undefined && !(await has('clean')) && !(await has('process'))) {
      throw new Error(
        `.gitattributes gives it the filter "${filter}", which is not set up here; capture it where that is`
      )
    }
    // Git passes content through a filter that fails, unless the filter is required.
    const required = filter === undefined ? [] : ['-c', `filter.${filter}.required=true`]
    const write = [...required, '-c', 'core.safecrlf=false', 'hash-object', '-w', '--stdin', `--path=${file}`]
    const env = { GIT_OBJECT_DIRECTORY: this.scratch }
    const sha = await this.git(write, content, env)
    return this.git(['cat-file', 'blob', sha.toString().trim()], undefined, env)
  }

  private async git(args: string[], input?: Buffer, env: Environment = {}): Promise<Buffer> {
    const options = { cwd: this.cwd, env, input, timeoutSeconds: 120 }
    const result = await runProcess(['git', '-c', 'safe.directory=*', ...args], options)
    if (succeeded(result)) return result.stdout
    const lastLine = this.repository.store.redactor.hide(result.stderr).toString().trim().split('\n').at(-1)
    throw new Error(lastLine?.replace(/^fatal: /, '') || `git ${describeTermination(result.termination)}`)
  }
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
