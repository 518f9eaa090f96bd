import { compareBytewise, groupBy, unique } from '../../common/collections.js'
import { sha256 } from '../../common/hash.js'
import { listOf } from '../../common/text.js'
import { type FileUpdate, hasFailed, type Report, type TestResult } from '../../model/report.js'
import { nameOf } from '../../model/target.js'
import { forAnyTarget, SNAPSHOTS } from '../../snapshot/kinds.js'
import type { Change } from './change.js'
import type { Group } from './groups.js'

/** One change of one case, with the files that accepting it writes. */
export interface Member extends Pick<TestResult, 'path' | 'target'> {
  /** Names in the test's folder. Empty if the run proposed nothing, as for a crash. */
  files: string[]
  /** The fingerprint that each of those files gets, or null if it is deleted. */
  results: (string | null)[]
  /** Equal for the same change between the same bytes, in any run. */
  hash: string
}

export type IdentifiedGroup = Pick<Group, 'id' | 'members'>
export type UnidentifiedGroup = Omit<Group, 'id' | 'members'>

/** Gives each group its id, so that every update of a proposal belongs to some group. */
export function withIds(groups: UnidentifiedGroup[], tests: TestResult[]): Group[] {
  const changesByTest = groupBy(
    groups.flatMap((group) => group.changes),
    (change) => change.test
  )
  const members = new Map<Change, Member[]>()
  for (const result of tests.filter(hasFailed)) {
    const own = (changesByTest.get(result.path) ?? []).filter(
      ({ targets }) => result.target === undefined || targets.includes(result.target)
    )
    for (const [change, member] of membersOf(result, own)) members.set(change, [...(members.get(change) ?? []), member])
  }
  const identified = groups.map((group) =>
    identify(
      group,
      group.changes.flatMap((change) => members.get(change) ?? [])
    )
  )
  return [...identified, ...groupsOfNewTests(tests)]
}

/** The groups as report.json lists them. */
export function listedGroups(groups: Group[]): { id: string; title: string; tests: string[] }[] {
  return groups.map(({ id, title, members }) => ({ id, title, tests: unique(members.map(nameOf)) }))
}

export function identify<T>(group: T, members: Member[]): T & IdentifiedGroup {
  const hash = sha256(
    members
      .map((member) => member.hash)
      .sort(compareBytewise)
      .join()
  )
  // An id starts with a letter, since PowerShell and YAML would take some others for numbers.
  const [id = ''] = /[a-f].{11}/.exec(`${hash}a${hash}`) ?? []
  return { ...group, id, members }
}

/** A new test may pass and still lack the expectations that are optional. Its group has no changes. */
function groupsOfNewTests(tests: Report['tests']): Group[] {
  const passing = tests.filter((test) => !hasFailed(test) && test.proposal?.age === 'new')
  return [...groupBy(passing, (test) => test.path)].map(([test, results]) => {
    const members = results.map((result) => memberOf(result, 'new', result.proposal?.changes ?? []))
    const title = `new, and can be given ${listOf(unique(members.flatMap(({ files }) => files)))}`
    return identify({ title, tests: [test], changes: [], changesByText: [] }, members)
  })
}

function membersOf(result: TestResult, changes: Change[]): [Change, Member][] {
  const updates = result.proposal?.changes ?? []
  const shown = new Set(changes.map(expectationOf))
  // A file that no change shows, such as fail.expected, follows from how the build or the program ended.
  // It is written together with the errors that explain that, or else with all of the case's changes.
  const causes = changes.filter((change) => change.expectation === undefined).map(expectationOf)
  const unexplained = changes.filter((change) => expectationOf(change) === undefined)
  return changes.map((change) => {
    const expectation = expectationOf(change)
    const isCause = causes.length === 0 || causes.includes(expectation)
    const written = updates.filter(({ file }) =>
      shown.has(forAnyTarget(file)) ? forAnyTarget(file) === expectation : isCause
    )
    // Words are hashed only where nothing else tells two changes apart, so that an id outlasts their rewording.
    const subject = expectation ?? (unexplained.length > 1 ? change.headline : '')
    return [change, memberOf(result, [subject, diagnosticOf(change)], written)]
  })
}

/** The shared name of the expectation that holds a change. An error that breaks a build is held by one too. */
function expectationOf({ expectation, diagnostic }: Change): string | undefined {
  if (expectation !== undefined) return forAnyTarget(expectation)
  return diagnostic && SNAPSHOTS.errors.expected
}

/** What tells apart two changes in one file. */
function diagnosticOf({ diagnostic }: Change): unknown {
  if (!diagnostic) return null
  const sides = ['before' in diagnostic && diagnostic.before, 'after' in diagnostic && diagnostic.after]
  return sides.map((side) => side && [side.position, side.message])
}

function memberOf({ path, target }: TestResult, subject: unknown, updates: FileUpdate[]): Member {
  const sorted = updates.toSorted((a, b) => compareBytewise(a.file, b.file))
  const bytes = sorted.map((update) => {
    // The other lines of the known-failures file are no part of a removal, so its id outlasts their change.
    if (update.entries) return [update.file, null, sha256(JSON.stringify(update.entries))] as const
    const { before, after } = update.fingerprints ?? update
    return [update.file, before, after] as const
  })
  const hash = sha256(JSON.stringify([path, target, subject, bytes]))
  return { path, target, files: bytes.map(([file]) => file), results: bytes.map(([, , after]) => after), hash }
}
