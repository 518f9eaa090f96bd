import { groupBy, unique } from '../../common/collections.js'
import { capitalise, plural } from '../../common/text.js'
import type { Report } from '../../model/report.js'
import { hasFailed } from '../../model/totals.js'
import { similarity } from '../../snapshot/pairing.js'
import { type Change, changesOfFolder, scoped } from './change.js'
import { diffSignature, type Edit, type EditClass, editOf, isSameEdit, proseOf } from './edits.js'

/** An edit that this many tests share is worth a heading of its own, however many others there are. */
const STANDS_ALONE = 3
/** With no more small groups than this, each is shown by itself. */
const FEW_GROUPS = 5
/** Bounds the comparisons when thousands of tests have nothing in common. */
const MAX_CLUSTERS_TRIED = 300

const POOL_TITLES: Record<EditClass, string> = {
  located: 'Related locations changed',
  punctuation: 'Quotes or punctuation changed',
  names: 'Names or numbers changed in messages',
  shortened: 'Messages cut short',
  trimmed: 'Words dropped from messages',
  extended: 'Words added to messages',
  rewritten: 'Messages rewritten'
}

export interface Group {
  /** For a single test it follows the test's name; otherwise it stands alone. */
  title: string
  tests: string[]
  changes: Change[]
  /** The changes that look alike, the most frequent first. */
  variants: [Change, ...Change[]][]
}

interface Cluster {
  first: Change
  edit?: Edit
  prose: Set<string>
  changes: Change[]
}

/** Every change of every failed test in exactly one group: faults first, then the largest. */
export function groupChanges({ tests }: Pick<Report, 'tests'>): Group[] {
  const failing = new Set(tests.filter(hasFailed).map((test) => test.path))
  const all = [
    ...groupBy(
      tests.filter((test) => failing.has(test.path)),
      (test) => test.path
    ).values()
  ].flatMap(changesOfFolder)
  const clusters = [...groupBy(all, (change) => scoped(familyOf(change), change)).values()].flatMap(clustersOf)
  const small = clusters.filter(({ first, changes }) => first.file && testsOf(changes).length < STANDS_ALONE)
  const pools =
    small.length > FEW_GROUPS
      ? [...groupBy(small, (cluster) => scoped(poolTitleOf(cluster), cluster.first)).values()].filter(
          (pool) => pool.length > 1
        )
      : []
  const pooled = new Set(pools.flat())
  const groups = [
    ...clusters.filter((cluster) => !pooled.has(cluster)).map((cluster) => groupOf(cluster.changes, titleOf(cluster))),
    ...pools.map((pool) => {
      const title = poolTitleOf(pool[0])
      const changes = pool.flatMap((cluster) => cluster.changes)
      const size = testsOf(changes).length
      return groupOf(changes, size === 1 ? title.toLowerCase() : `${title} in ${plural(size, 'test')}`)
    })
  ]
  const urgency = ({ changes: [first] }: Group): number => first?.urgency ?? 0
  return groups.sort((a, b) => urgency(a) - urgency(b) || b.tests.length - a.tests.length)
}

/** Changes of different families are never the same change. */
function familyOf({ finding, file, headline, diff, notes }: Change): string {
  if (finding?.change === 'reworded' || finding?.change === 'moved') return finding.change
  return finding || file === undefined ? headline : `${headline} ${diffSignature(diff) || notes.join()}`
}

function clustersOf(family: Change[]): Cluster[] {
  const clusters: Cluster[] = []
  for (const alike of groupBy(family, looks).values()) {
    const [first] = alike
    const { finding } = first
    const edit = finding?.change === 'reworded' ? editOf(finding.before.message, finding.after.message) : undefined
    const candidate = { first, edit, prose: proseOf(first.diff.join(' ')), changes: [...alike] }
    const home = clusters.slice(0, MAX_CLUSTERS_TRIED).find((cluster) => belongTogether(cluster, candidate))
    if (home) for (const change of alike) home.changes.push(change)
    else clusters.push(candidate)
  }
  return clusters
}

function belongTogether(left: Cluster, right: Cluster): boolean {
  if (left.edit && right.edit) return isSameEdit(left.edit, right.edit)
  const { finding, file } = left.first
  // Broken builds share one heading whatever their errors, so that they stay in view together.
  if (!finding || finding.change === 'moved' || file === undefined) return true
  const slug = ({ first }: Cluster): string | undefined => /^. \[([\w-]+)\]/.exec(first.diff[0] ?? '')?.[1]
  return slug(left) === slug(right) && (slug(left) !== undefined || similarity(left.prose, right.prose) >= 0.7)
}

function looks({ diff, notes, output }: Change): string {
  return [...diff.filter((line) => /^[-+]/.test(line)), ...notes, output].join('\n')
}

function testsOf(changes: Change[]): string[] {
  return unique(changes.map((change) => change.test))
}

function groupOf(changes: Change[], title: string): Group {
  const variants = [...groupBy(changes, looks).values()].sort((a, b) => b.length - a.length)
  return { title: scoped(title, changes[0] ?? {}), tests: testsOf(changes), changes, variants }
}

function titleOf({ first, edit, changes }: Cluster): string {
  const size = testsOf(changes).length
  if (size === 1) return first.headline
  const tests = plural(size, 'test')
  if (first.file === undefined) return `${capitalise(tests)}: ${first.headline}`
  const files = unique(changes.map((change) => change.file))
    .sort()
    .join(', ')
  if (edit?.class === 'located') return `Related locations ${[...edit.marks].join()} in ${tests}: ${files}`
  if (first.finding?.change === 'moved') return `Diagnostics moved in ${tests}: ${files}`
  if (first.finding && !edit) return `The same ${first.headline} in ${tests}: ${files}`
  return `The same change in ${tests}: ${files}`
}

function poolTitleOf({ first, edit }: Cluster): string {
  if (edit) return POOL_TITLES[edit.class]
  if (!first.finding) return `Other changes to ${first.file ?? ''}`
  return capitalise(first.headline.replace(/error|warning/, '$&s'))
}
