import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { messageOf } from '../common/errors.js'
import { isFile, isLink, listFolder, remove } from '../common/files.js'
import { ignoredByGit } from '../common/git.js'
import { sha256 } from '../common/hash.js'
import { realPath, relativePosix } from '../common/paths.js'
import { readBytes } from '../common/read-file.js'
import type { ContentStore } from '../model/content-store.js'
import type { FileUpdate, Proposal } from '../model/report.js'
import { type CapturePlan, type PlannedTest, refuseWhere } from '../report/capture-plan.js'
import { describeIgnored } from '../suite/checkout.js'
import { holdsTest } from '../suite/discover.js'
import { findDifference, fingerprintsIn } from '../suite/folder.js'
import { removeFailureFiles } from '../suite/generated-files.js'
import { readIndex } from '../suite/git-index.js'
import { findChangedInput } from '../suite/inputs.js'
import { removeCopies } from '../suite/variant-copy.js'
import { checkoutReader, planWithEntryBytes, withEntryBytes } from './known-failures.js'

/** Writes a plan into the working tree, and returns what was in fact written. A dry run makes only the checks. */
export async function captureFiles(
  plan: CapturePlan,
  root: string,
  store: ContentStore,
  isDryRun = false
): Promise<CapturePlan> {
  const links = await trackedLinks(plan, root)
  const read = checkoutReader(root)
  return refuseWhere(planWithEntryBytes(plan, read, store), (planned) => {
    try {
      // The file is read again, since the test before this one may have removed an entry too.
      const accepted = withEntryBytes(planned, read, store)
      const link = accepted.changes.find(({ file }) => links.has(path.join(root, accepted.test, file)))
      const reason = whyUnwritable(accepted, root) ?? (link && `${link.file} ${LINK_IN_GIT}`)
      if (reason === undefined && !isDryRun) write(accepted, root, store)
      return reason
    } catch (error) {
      return `its expectations could not be written: ${messageOf(error)}`
    }
  })
}

const LINK_IN_GIT = 'is a link that git has checked out as a plain file; update what it leads to'

/** Without `core.symlinks`, only git knows that a file is a link. */
async function trackedLinks({ accepted }: CapturePlan, root: string): Promise<Set<string>> {
  const folders = accepted.map(({ test }) => path.join(root, test))
  const index = await readIndex(folders, { mayEnter: () => true, covers: () => true })
  return new Set([...index.values()].flat().flatMap(({ kind, file }) => (kind === 'link' ? file : [])))
}

export function whyUnwritable({ test, changes, basis = [] }: PlannedTest, root: string): string | undefined {
  const folder = path.join(root, test)
  if (!holdsTest(folder)) return 'it is not a test folder of this checkout'
  if (realPath(folder) !== folder) return 'its folder is reached through a link'
  for (const { file, before } of changes) {
    const target = path.join(folder, file)
    if (isLink(target)) return `${file} is a link`
    if (hashOf(target) !== before) return `${file} has changed since the test ran; run it again`
  }
  return changes.length > 0 ? basis.map((each) => whyOutdated(folder, each)).find(Boolean) : undefined
}

function whyOutdated(
  folder: string,
  { expectations, inputs }: Pick<Proposal, 'expectations' | 'inputs'>
): string | undefined {
  const expectation = expectations && findDifference(expectations, fingerprintsIn(folder))
  if (expectation) return `${expectation} has changed since the test ran; run it again`
  const input = inputs && findChangedInput(folder, inputs)
  return input && `${input} has changed since the test ran; run it again, or add --force to accept the old results`
}

function write({ test, targets, changes, isPartial }: PlannedTest, root: string, store: ContentStore): void {
  const folder = path.join(root, test)
  const put = (file: string, hash: string | null, executable: boolean): void => {
    const target = path.join(folder, file)
    if (hash === null) fs.rmSync(target)
    else replaceFile(target, store.get(hash), executable)
  }
  const files = listFolder(folder)
  const done: FileUpdate[] = []
  try {
    for (const change of changes) {
      put(change.file, change.after, false)
      done.push(change)
    }
  } catch (error) {
    // Roll back, so that a test never has a mix of old and new expectations.
    for (const { file, before, executable } of done) put(file, before, executable)
    throw error
  }
  // The test still fails, so `--failed` must find it.
  if (isPartial) return
  // An image that has just got its first expectation is deleted only if the two are identical.
  const copied = changes.filter(({ file, after }) => hashOf(path.join(folder, path.parse(file).name)) === after)
  try {
    for (const target of targets) removeCopies(folder, target)
    removeFailureFiles({ folder, files: [...files, ...copied.map(({ file }) => file)] })
  } catch {
    // The expectations are written, and the next run removes what is left.
  }
}

/** Replaces the file atomically, and keeps its mode. */
function replaceFile(target: string, content: Buffer, executable: boolean): void {
  const staged = path.join(path.dirname(target), `.capture-${randomUUID()}`)
  try {
    fs.writeFileSync(staged, content, { mode: executable ? 0o777 : 0o666, flush: true })
    if (isFile(target)) fs.chmodSync(staged, fs.statSync(target).mode)
    fs.renameSync(staged, target)
  } finally {
    remove(staged)
  }
}

export function hashOf(file: string): string | null {
  return isFile(file) ? sha256(readBytes(file)) : null
}

const MAX_NAMED = 10

/** A message for each new expectation that `git add` would ignore. CI would then not check it. */
export async function ignoredExpectations({ accepted }: CapturePlan, root: string): Promise<string[]> {
  const created = accepted.flatMap(({ test, changes }) =>
    changes.filter(({ before }) => before === null).map(({ file }) => path.join(root, test, file))
  )
  const messages = [...(await ignoredByGit(created))].map(([file, rule]) =>
    describeIgnored(relativePosix(root, file), rule)
  )
  const more = messages.length - MAX_NAMED
  return more > 0 ? [...messages.slice(0, MAX_NAMED), `git ignores ${more} more of the new expectations.`] : messages
}
