// An id is a hash, so only a record can say what it stood for once a run no longer has it. The record is kept in .git.
import fs from 'node:fs'
import path from 'node:path'
import * as v from 'valibot'
import { allAsOneGroup, planCapture } from '../report/capture-plan.js'
import { groupBy, unique } from '../common/collections.js'
import { isFile } from '../common/files.js'
import { tryGit } from '../common/git.js'
import { listOf, plural } from '../common/text.js'
import { contentHash, repositoryPath } from '../model/failure.js'
import { hasFailed, type Report, type TestResult } from '../model/report.js'
import { nameOf, TARGETS } from '../model/target.js'
import { groupChanges } from '../report/changes/groups.js'
import type { IdentifiedGroup, Member } from '../report/changes/ids.js'
import { fingerprintsIn } from '../suite/folder.js'

const MAX_MEMBERS = 20_000

const memberSchema = v.object({
  path: repositoryPath,
  target: v.optional(v.picklist(TARGETS)),
  files: v.array(v.string()),
  results: v.array(v.nullable(contentHash)),
  hash: contentHash
})
const recordSchema = v.array(v.object({ id: v.string(), members: v.array(memberSchema) }))

/** Records the groups of a report, ahead of older ones. */
export async function rememberGroups(report: Pick<Report, 'tests'>, root: string): Promise<void> {
  const own = groupChanges(report)
  const groups: IdentifiedGroup[] = [...allAsOneGroup(own, planCapture(report, false)), ...own]
  const file = groups.length > 0 ? await recordFile(root) : undefined
  if (file === undefined) return
  const all = groupBy([...groups, ...readRecord(file)], ({ id }) => id)
  let size = 0
  const kept = [...all.values()].flatMap(([{ id, members }]) =>
    (size += members.length) <= MAX_MEMBERS ? { id, members } : []
  )
  try {
    fs.writeFileSync(file, JSON.stringify(kept))
  } catch {
    // Without the record an outdated id is still refused, only with less explanation.
  }
}

interface Recalled {
  /** Earlier groups that are still true, without the members that are written already. */
  groups: IdentifiedGroup[]
  /** For each other earlier group, what has changed. */
  outdated: Map<string, string>
}

/** Compares the recorded groups of these ids with the `current` groups of a run. */
export async function recallGroups(
  ids: string[],
  current: IdentifiedGroup[],
  report: Report,
  root: string
): Promise<Recalled> {
  const file = await recordFile(root)
  const present = new Set(current.flatMap(({ members }) => members.map(({ hash }) => hash)))
  const results = new Map(report.tests.map((test) => [nameOf(test), test]))
  const recalled: Recalled = { groups: [], outdated: new Map() }
  for (const { id, members } of file === undefined ? [] : readRecord(file).filter((each) => ids.includes(each.id))) {
    const pending = members.filter((member) => present.has(member.hash) || !isWritten(member, root))
    const changed = pending.filter(({ hash }) => !present.has(hash)).map(nameOf)
    const sentences = unique(changed).map((name) => `${name} ${describeChange(results.get(name))}`)
    if (changed.length === 0) recalled.groups.push({ id, members: pending })
    else recalled.outdated.set(id, listOf(withRest(sentences)))
  }
  return recalled
}

const MAX_NAMED = 5

function withRest(sentences: string[]): string[] {
  const more = sentences.length - MAX_NAMED
  return more > 0 ? [...sentences.slice(0, MAX_NAMED), `${plural(more, 'more test')} changed`] : sentences
}

function describeChange(result: TestResult | undefined): string {
  if (!result || result.status === 'skipped') return 'was not run'
  return hasFailed(result) ? 'has other results or expectations now' : 'passes now'
}

function isWritten({ path: test, files, results }: Member, root: string): boolean {
  const now = fingerprintsIn(path.join(root, test))
  return files.length > 0 && files.every((file, index) => (now[file] ?? null) === results[index])
}

async function recordFile(root: string): Promise<string | undefined> {
  const folder = (await tryGit(root, 'rev-parse', '--absolute-git-dir'))?.toString().trim()
  return folder && path.join(folder, 'ghul-test-groups.json')
}

function readRecord(file: string): IdentifiedGroup[] {
  const text = isFile(file) ? fs.readFileSync(file, 'utf8') : ''
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), recordSchema), text)
  return parsed.success ? parsed.output : []
}
