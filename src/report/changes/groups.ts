import { compareBytewise, groupBy, unique } from '../../common/collections.js'
import { capitalise, listOf, plural, truncate } from '../../common/text.js'
import { hasFailed, type Report, type TestResult } from '../../model/report.js'
import { targetOf, TARGETS } from '../../model/target.js'
import { isProse, slugOf, templateOf } from '../../snapshot/messages.js'
import { casesIn, type Change, changesOfTest, isBroken, withScope } from './change.js'
import { type Member, type UnidentifiedGroup, withIds } from './ids.js'
import { editsOf, REWORDING_TITLES } from './rewording.js'

/** A title quotes the changed words if there are no more than this. */
const MAX_WORDS_IN_TITLE = 4
const MAX_CHARACTERS_IN_TITLE = 70

export interface Group {
  /** A short hash of which files go from which bytes to which. */
  id: string
  members: Member[]
  /** True of every change. If the group has one test, the title is worded to follow that test's name. */
  title: string
  tests: string[]
  changes: Change[]
  /** The same changes, split into lists that have identical text. The longest list comes first. */
  changesByText: Changes[]
}

type Changes = [Change, ...Change[]]

/** Puts every change of every failed test in exactly one group. The likeliest bugs come first, then the largest. */
export function groupChanges({ tests }: Pick<Report, 'tests'>): Group[] {
  const sorted = tests.toSorted(byName)
  const failed = [...groupBy(sorted, (test) => test.path).values()].filter((cases) => cases.some(hasFailed))
  const alike = groupBy(failed.flatMap(changesOfTest), (change) =>
    JSON.stringify([change.sortOrder, change.scope, keyOf(change)])
  )
  const groups = [...alike.values()].map(groupOf)
  const sortOrder = ({ changes: [first] }: UnidentifiedGroup): number => first?.sortOrder ?? 0
  groups.sort((a, b) => sortOrder(a) - sortOrder(b) || b.tests.length - a.tests.length)
  return withIds(groups, sorted)
}

function byName(left: TestResult, right: TestResult): number {
  return compareBytewise(left.path, right.path) || TARGETS.indexOf(targetOf(left)) - TARGETS.indexOf(targetOf(right))
}

/**
 * Equal for the changes of one group. It depends on no other test, so that a run of only a group's tests gives the
 * same group, with the same id.
 */
function keyOf(change: Change): unknown {
  const { test, headline, diagnostic, rewording, replaced, images, diff, notes } = change
  if (rewording) return rewording.kind === 'altered' ? rewording : rewording.kind
  if (diagnostic?.change === 'moved') return 'moved'
  if (diagnostic?.change === 'gone') return [headline, templateOf(diagnostic.before.message)]
  // Builds that fail are one group whatever their errors are, since one fault can cause many different ones.
  if (isBroken(change)) return headline
  if (diagnostic) return [headline, replaced ? slugsOf(change) : templateOf(diagnostic.after.message)]
  return [headline, notes, images ?? editsOf(diff) ?? test]
}

function messagesOf({ diagnostic, replaced }: Change): string[] {
  if (!diagnostic) return []
  const before = 'before' in diagnostic ? diagnostic.before : replaced
  return [before, 'after' in diagnostic ? diagnostic.after : undefined].flatMap((side) => side?.message ?? [])
}

function slugsOf(change: Change): (string | undefined)[] {
  return messagesOf(change).map(slugOf)
}

function textOf({ diff, notes, output }: Change): string {
  return [...diff.filter((line) => /^[-+]/.test(line)), ...notes, output].join('\n')
}

function largestFirst(changes: Change[], key: (change: Change) => string): Changes[] {
  return [...groupBy(changes, key).values()].sort((a, b) => b.length - a.length)
}

function groupOf(changes: Changes): UnidentifiedGroup {
  const tests = unique(changes.map((change) => change.test))
  const title = tests.length === 1 ? titleInOneTest(changes) : titleOf(changes, plural(casesIn(changes), 'test'))
  return { title: withScope(title, changes[0].scope), tests, changes, changesByText: largestFirst(changes, textOf) }
}

function titleInOneTest(changes: Changes): string {
  const headlines = listOf(unique(changes.map((change) => change.headline)))
  const words = changedWordsOf(changes)
  return words === undefined ? headlines : `${headlines}: ${words}`
}

function titleOf(changes: Changes, tests: string): string {
  const [first] = changes
  const { headline, diagnostic, rewording, replaced } = first
  const message = `"${truncate(messagesOf(first).join(), MAX_CHARACTERS_IN_TITLE)}"`
  const isOneMessage = unique(changes.flatMap(messagesOf)).length === 1
  const quote = isOneMessage ? `: ${message}` : `, such as ${message}`
  if (isBroken(first) || replaced)
    return `${capitalise(tests)}: ${headline}${diagnostic?.change === 'gone' ? quote : ''}`
  const files = unique(changes.map((change) => change.expectation)).sort()
  const words = changedWordsOf(changes)
  if (!diagnostic || words !== undefined) return `The same change in ${tests}: ${words ?? files.join(', ')}`
  if (rewording) return `${REWORDING_TITLES[rewording.kind]} in ${tests}: ${files.join(', ')}`
  if (diagnostic.change === 'moved') return `Diagnostics moved in ${tests}: ${files.join(', ')}`
  const subject = isOneMessage ? `The same ${headline}` : `Similar ${headline.replace(/error|warning/, '$&s')}`
  return `${subject} in ${tests}${quote}`
}

/** Such as `"old" dropped, "new" added`, if every change is that same short rewording. */
function changedWordsOf(changes: Changes): string | undefined {
  const { words = [] } = changes[0].rewording ?? {}
  // Words that only changed places are given as whole messages.
  const isRearranged = words.some((word) => word.includes(' '))
  const isShort =
    words.length > 0 && words.length <= MAX_WORDS_IN_TITLE && words.join().length <= MAX_CHARACTERS_IN_TITLE
  if (!isShort || isRearranged || changes.some(({ rewording }) => rewording?.words.join(' ') !== words.join(' ')))
    return undefined
  const phrase = (sign: string, verb: string): string[] => {
    const quoted = words.filter((word) => word.startsWith(sign)).map((word) => `"${word.slice(1)}"`)
    return quoted.length > 0 ? [`${listOf(quoted)} ${verb}`] : []
  }
  return [...phrase('-', 'dropped'), ...phrase('+', 'added')].join(', ')
}

/** One change of each variety in a group, the most common first. Changes that differ only in names count as one. */
export function examplesOf({ changes }: Group): Change[] {
  return largestFirst(largestFirst(changes, textOf).flat(), varietyOf).map(([change]) => change)
}

function varietyOf(change: Change): string {
  const { diagnostic, rewording, notes, output, diff } = change
  if (diagnostic) return JSON.stringify([messagesOf(change).map(templateOf), rewording?.words.filter(isProseEdit)])
  // The snapshots of one group all have the same edits.
  return isBroken(change) ? JSON.stringify([notes, templateOf(output), editsOf(diff)]) : ''
}

function isProseEdit(word: string): boolean {
  return isProse(word.slice(1))
}
