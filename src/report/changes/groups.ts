import { groupBy, unique } from '../../common/collections.js'
import { capitalise, plural } from '../../common/text.js'
import { hasFailed, type Report } from '../../model/report.js'
import { similarity } from '../../snapshot/diagnostics.js'
import { type Change, changesOfTest, withScope } from './change.js'
import { type Member, type UnidentifiedGroup, withIds } from './ids.js'
import {
  diffSignature,
  isSameRewording,
  lowerCaseWords,
  type Rewording,
  REWORDING_TITLES,
  rewordingOf
} from './rewording.js'

/** A cluster with fewer tests than this is small. */
const MIN_TESTS = 3
/** With more small clusters than this, they are merged under general titles. */
const MAX_SMALL_CLUSTERS = 5
/** These two bound the comparisons when thousands of tests have nothing in common. */
const MAX_CLUSTERS_TRIED = 300
const MAX_EXAMPLES = 50

export interface Group {
  /** A short hash of which files go from which bytes to which. */
  id: string
  members: Member[]
  /** If the group has one test, the title is worded to follow that test's name. */
  title: string
  tests: string[]
  changes: Change[]
  /** The same changes, split into lists that have identical text. The longest list comes first. */
  changesByText: [Change, ...Change[]][]
}

/** Changes that are similar to the first of them. Each cluster becomes a group, or part of one. */
interface Cluster {
  first: Change
  rewording?: Rewording
  words: Set<string>
  changes: Change[]
}

/** Puts every change of every failed test in exactly one group. Broken tests come first, then the largest groups. */
export function groupChanges({ tests }: Pick<Report, 'tests'>): Group[] {
  const failed = [...groupBy(tests, (test) => test.path).values()].filter((cases) => cases.some(hasFailed))
  const categories = groupBy(failed.flatMap(changesOfTest), (change) => withScope(categoryOf(change), change.scope))
  const clusters = [...categories.values()].flatMap(clustersOf)
  const mergeable = smallClustersToMerge(clusters)
  const merged = new Set(mergeable.flat())
  const groups = [
    ...clusters.filter((cluster) => !merged.has(cluster)).map((cluster) => groupOf(cluster.changes, titleOf(cluster))),
    ...mergeable.map(mergedGroupOf)
  ]
  const sortOrder = ({ changes: [first] }: UnidentifiedGroup): number => first?.sortOrder ?? 0
  groups.sort((a, b) => sortOrder(a) - sortOrder(b) || b.tests.length - a.tests.length)
  return withIds(groups, tests)
}

function smallClustersToMerge(clusters: Cluster[]): [Cluster, ...Cluster[]][] {
  const small = clusters.filter(({ first, changes }) => first.expectation && testsOf(changes).length < MIN_TESTS)
  if (small.length <= MAX_SMALL_CLUSTERS) return []
  const byTitle = groupBy(small, (cluster) => withScope(generalTitleOf(cluster), cluster.first.scope))
  return [...byTitle.values()].filter((alike) => alike.length > 1)
}

function mergedGroupOf(clusters: [Cluster, ...Cluster[]]): UnidentifiedGroup {
  const title = generalTitleOf(clusters[0])
  const changes = clusters.flatMap((cluster) => cluster.changes)
  const size = testsOf(changes).length
  return groupOf(changes, size === 1 ? title.toLowerCase() : `${title} in ${plural(size, 'test')}`)
}

/** Changes of different categories are never in one cluster. */
function categoryOf({ diagnostic, expectation, headline, diff, notes }: Change): string {
  if (diagnostic?.change === 'reworded' || diagnostic?.change === 'moved') return diagnostic.change
  return diagnostic || expectation === undefined ? headline : `${headline} ${diffSignature(diff) || notes.join()}`
}

function clustersOf(changes: Change[]): Cluster[] {
  const clusters: Cluster[] = []
  for (const alike of groupBy(changes, textOf).values()) {
    const [first] = alike
    const { diagnostic } = first
    const rewording =
      diagnostic?.change === 'reworded' ? rewordingOf(diagnostic.before.message, diagnostic.after.message) : undefined
    const candidate = { first, rewording, words: lowerCaseWords(first.diff.join(' ')), changes: [...alike] }
    const match = clusters.slice(0, MAX_CLUSTERS_TRIED).find((cluster) => belongTogether(cluster, candidate))
    if (match) for (const change of alike) match.changes.push(change)
    else clusters.push(candidate)
  }
  return clusters
}

function belongTogether(left: Cluster, right: Cluster): boolean {
  if (left.rewording && right.rewording) return isSameRewording(left.rewording, right.rewording)
  const { diagnostic, expectation } = left.first
  // Broken builds form one cluster, whatever their errors are.
  if (!diagnostic || diagnostic.change === 'moved' || expectation === undefined) return true
  const slug = ({ first }: Cluster): string | undefined => /^. \[([\w-]+)\]/.exec(first.diff[0] ?? '')?.[1]
  return slug(left) === slug(right) && (slug(left) !== undefined || similarity(left.words, right.words) >= 0.7)
}

function textOf({ diff, notes, output }: Change): string {
  return [...diff.filter((line) => /^[-+]/.test(line)), ...notes, output].join('\n')
}

function testsOf(changes: Change[]): string[] {
  return unique(changes.map((change) => change.test))
}

function groupOf(changes: Change[], title: string): UnidentifiedGroup {
  const changesByText = [...groupBy(changes, textOf).values()].sort((a, b) => b.length - a.length)
  return { title: withScope(title, changes[0]?.scope), tests: testsOf(changes), changes, changesByText }
}

function titleOf({ first, rewording, changes }: Cluster): string {
  const size = testsOf(changes).length
  if (size === 1) return first.headline
  const tests = plural(size, 'test')
  if (first.expectation === undefined) return `${capitalise(tests)}: ${first.headline}`
  const expectations = unique(changes.map((change) => change.expectation))
  const files = expectations.sort().join(', ')
  if (rewording?.kind === 'locations') return `Related locations ${[...rewording.tokens].join()} in ${tests}: ${files}`
  if (first.diagnostic?.change === 'moved') return `Diagnostics moved in ${tests}: ${files}`
  if (first.diagnostic && !rewording) return `The same ${first.headline} in ${tests}: ${files}`
  return `The same change in ${tests}: ${files}`
}

function generalTitleOf({ first, rewording }: Cluster): string {
  if (rewording) return REWORDING_TITLES[rewording.kind]
  if (!first.diagnostic) return `Other changes to ${first.expectation ?? ''}`
  return capitalise(first.headline.replace(/error|warning/, '$&s'))
}

/** One change for each distinct message in a group, the most common first. Similar messages count as one. */
export function examplesOf({ changesByText }: Group): Change[] {
  const examples: { change: Change; words: Set<string>; count: number }[] = []
  for (const alike of changesByText) {
    const [change] = alike
    const words = lowerCaseWords(change.diff.join(' '))
    const match = change.diagnostic && examples.find((example) => similarity(example.words, words) >= 0.75)
    if (match) match.count += alike.length
    else if (examples.length < MAX_EXAMPLES) examples.push({ change, words, count: alike.length })
  }
  return examples.sort((a, b) => b.count - a.count).map(({ change }) => change)
}
