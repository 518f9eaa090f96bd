// Removes entries from the known-failures file. A report only names the entries: the bytes are always the file's own.
import path from 'node:path'
import { groupBy, unique } from '../common/collections.js'
import { messageOf } from '../common/errors.js'
import { isFile } from '../common/files.js'
import type { Tree } from '../common/git.js'
import { realPath, relativePosix } from '../common/paths.js'
import { readBytes } from '../common/read-file.js'
import type { ContentStore } from '../model/content-store.js'
import type { SourcedValue } from '../model/option-types.js'
import type { FileUpdate, Report } from '../model/report.js'
import { type CapturePlan, pathOf, type PlannedTest } from '../report/capture-plan.js'
import { parseEntries, textOfEntry } from '../suite/known-failure-entries.js'
import { withoutLines } from '../suite/list-file.js'

/** The name by which a file is taken for the known-failures file where no setting names one. */
const USUAL_NAME = /^known[-_]?failures([-_][\w-]+)?(\.txt)?$/i

/** A stored report can name any file as the one with its entries. This refuses all but the one that `setting` names. */
export function withCheckedEntryFiles(report: Report, setting: SourcedValue | undefined, root: string): Report {
  const isAllowed = (file: string): boolean =>
    setting ? file === relativePosix(root, realPath(setting.value)) : USUAL_NAME.test(path.posix.basename(file))
  const tests = report.tests.map((test) => {
    const { proposal } = test
    const other = entryFilesOf(test.path, proposal?.changes ?? []).find((file) => !isAllowed(file))
    if (!proposal || other === undefined) return test
    const obstacle = `its entry is in ${other}; if that is your known-failures file, name it with known-failures here too`
    return { ...test, proposal: { ...proposal, obstacle } }
  })
  return { ...report, tests }
}

/** The files, from the root, that these updates of a test remove entries from. */
export function entryFilesOf(test: string, changes: FileUpdate[]): string[] {
  return changes.flatMap(({ file, entries }) => (entries ? pathOf(test, file) : []))
}

/** The file without these entries, and with every other byte as it was. Throws if it is no known-failures file. */
export function withoutEntries(saved: Buffer, entries: string[], shown: string): Buffer {
  const removed = parseEntries(saved, shown).filter((entry) => entries.includes(textOfEntry(entry)))
  return withoutLines(
    saved,
    removed.map(({ line }) => line)
  )
}

/** The test with the bytes before and after each removal. `read` takes a path from the root. */
export function withEntryBytes(planned: PlannedTest, read: (file: string) => Buffer, store: ContentStore): PlannedTest {
  const changes = planned.changes.map((update) => {
    if (!update.entries) return update
    const file = pathOf(planned.test, update.file)
    const saved = read(file)
    const secret = store.redactor.secretIn(saved)
    if (secret !== undefined) throw new Error(`${file} holds ${secret}, which is secret; remove it from that file`)
    return { ...update, before: store.put(saved), after: store.put(withoutEntries(saved, update.entries, file)) }
  })
  return { ...planned, changes }
}

/** As `withEntryBytes` for a whole plan. It refuses a test whose file cannot be read, or lacks the entry. */
export function planWithEntryBytes(
  plan: CapturePlan,
  read: (file: string) => Buffer,
  store: ContentStore
): CapturePlan {
  const result: CapturePlan = { accepted: [], refusals: [...plan.refusals] }
  for (const planned of plan.accepted) {
    try {
      // A plan that has been written keeps its bytes, since the file no longer has the entries.
      const isFilled = planned.changes.every(({ entries, before }) => !entries || before !== null)
      const filled = isFilled ? planned : withEntryBytes(planned, read, store)
      const [lacking] = entryFilesOf(
        planned.test,
        filled.changes.filter(({ before, after }) => before === after)
      )
      if (lacking !== undefined) throw new Error(`${lacking} has no entry for it`)
      result.accepted.push(filled)
    } catch (error) {
      result.refusals.push({ test: planned.test, reason: messageOf(error) })
    }
  }
  return result
}

export function checkoutReader(root: string): (file: string) => Buffer {
  return (file) => {
    const place = path.join(root, file)
    if (!isFile(place) || realPath(place) !== place) throw new Error(`${file} is not a plain file of this checkout`)
    return readBytes(place)
  }
}

/** Reads the files that a plan removes entries from, as a commit has them. */
export async function commitReader(
  { accepted }: CapturePlan,
  tree: Tree,
  readBlob: (sha: string) => Promise<Buffer>
): Promise<(file: string) => Buffer> {
  const contents = new Map<string, Buffer>()
  for (const file of unique(accepted.flatMap(({ test, changes }) => entryFilesOf(test, changes)))) {
    const entry = tree.get(file)
    if (entry?.mode.startsWith('100')) contents.set(file, await readBlob(entry.sha))
  }
  return (file) => {
    const content = contents.get(file)
    if (!content) throw new Error(`${file} is not a plain file on the branch`)
    return content
  }
}

/** One update for each file of a plan, by its path from the root. The removals from one file become one update. */
export function updatesByPath({ accepted }: CapturePlan, store: ContentStore): FileUpdate[] {
  const all = accepted.flatMap(({ test, changes }) =>
    changes.map((each) => ({ ...each, file: pathOf(test, each.file) }))
  )
  return [...groupBy(all, ({ file }) => file).values()].flatMap((alike) => {
    const [first] = alike
    if (!first.entries || first.before === null) return first.entries ? [] : first
    const entries = alike.flatMap((each) => each.entries ?? [])
    const after = store.put(withoutEntries(store.get(first.before), entries, first.file))
    return after === first.before ? [] : { ...first, after }
  })
}
