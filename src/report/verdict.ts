import { groupBy } from '../common/collections.js'
import { formatCount, plural, truncate } from '../common/text.js'
import { type Report, totalsOf } from '../model/report.js'
import { targetOf, TARGETS } from '../model/target.js'
import { forAnyTarget } from '../snapshot/kinds.js'
import { casesIn, type Change, isBroken } from './changes/change.js'
import type { Group } from './changes/groups.js'

/** The run in one line. `name` is what the workflow calls its tests. */
export function verdictLineOf(report: Report, name: string): { icon: string; words: string } {
  const [icon, words] = iconAndWords(report, name)
  return { icon, words: report.shard ? `${words} in shard ${report.shard.index} of ${report.shard.count}` : words }
}

function iconAndWords({ tests, cancelled, fatal, problems, selection }: Report, name: string): [string, string] {
  const { total, enabled, passed, failed } = totalsOf(tests)
  if (cancelled) {
    const counts = `${formatCount(passed)} passed, ${formatCount(failed)} failed`
    return ['🛑', `Cancelled after ${formatCount(enabled)} of ${formatCount(total)} ${name}: ${counts}`]
  }
  if (fatal) return ['❌', `The ${name} could not be run`]
  if (failed > 0) return ['❌', `${formatCount(failed)} of ${formatCount(enabled)} ${name} failed`]
  if (problems.length > 0 && enabled === 0) return ['❌', `No ${name} ran`]
  if (problems.length > 0) return ['❌', `The run is incomplete, though ${formatCount(passed)} ${name} passed`]
  if (total === 0 && selection.changedSince !== undefined) return ['✅', `The change reaches no ${name}`]
  const known = tests.filter((test) => test.knownFailure).length
  if (enabled === 0 && known > 0)
    return ['✅', `Only known failures ran: ${formatCount(known)} of ${formatCount(total)} ${name}`]
  if (enabled === 0) return ['⚠️', `No ${name} ran`]
  return ['✅', `${formatCount(passed)} of ${formatCount(enabled)} ${name} passed`]
}

export function leftOutLines({ selection }: Report): string[] {
  return (selection.leftOut ?? []).map((some) => `${plural(some.count, 'test')} ${some.reason}`)
}

/** How many known failures are left, for each target that has any. */
export function knownFailureLines({ tests }: Report): string[] {
  return TARGETS.flatMap((target) => {
    const count = tests.filter((test) => test.knownFailure && targetOf(test) === target).length
    return count > 0 ? `${plural(count, 'known failure')} left on ${target}` : []
  })
}

/** The lines that ghul-test ends with, which scripts read. */
export function closingLines(report: Report): string[] {
  const { shard, selection, cancelled, problems } = report
  const { total, enabled, passed, failed } = totalsOf(report.tests)
  const last = (): string => {
    if (cancelled) return '❌ cancelled ❌'
    if (failed > 0) return `❌ ${failed} tests failed ❌`
    if (problems.length > 0) return '❌ the run is incomplete ❌'
    if (enabled > 0) return '✅ all tests passed ✅'
    return report.tests.some((test) => test.knownFailure) ? '✅ only known failures ran ✅' : 'no tests ran'
  }
  return [
    ...leftOutLines(report),
    ...knownFailureLines(report),
    shard
      ? `${total} of ${selection.total} tests discovered for shard ${shard.index} of ${shard.count}`
      : `${total} tests discovered`,
    `${enabled} tests enabled`,
    `${passed}/${enabled} tests passed`,
    last()
  ]
}

/** Counts the kinds of change in a sentence or two. It is empty when there are too few changes to need that. */
export function overviewOf(groups: Group[]): string {
  const changes = groups.flatMap((group) => group.changes)
  if (groups.length < 2 && changes.length < 3) return ''
  const broken = casesIn(changes.filter(isBroken))
  const snapshots = changes.filter((change) => !isBroken(change))
  const byKind = groupBy(
    snapshots.flatMap((change) => kindsOf(change).map((kind) => ({ kind, change }))),
    ({ kind }) => kind
  )
  const counts = [
    ...(broken > 0 ? [`${plural(broken, 'test')} broken`] : []),
    ...[...byKind].map(([kind, alike]) =>
      countInWords(
        kind,
        alike.map(({ change }) => change)
      )
    )
  ]
  const isWordingOnly = changes.every(
    ({ diagnostic }) => diagnostic?.change === 'reworded' || diagnostic?.change === 'moved'
  )
  const remark = isWordingOnly ? ' None is new or gone, and no other snapshot differs.' : ''
  return truncate(`${counts.join(', ')}.${remark}`, 500)
}

/** A diagnostic that takes the place of another counts as one added and one gone. */
function kindsOf(change: Change): string[] {
  const { diagnostic, replaced, headline } = change
  if (!diagnostic) return [isImage(change) ? 'image' : headline]
  if (diagnostic.change !== 'new') return [diagnostic.change]
  return replaced ? ['added', 'gone'] : ['added']
}

function countInWords(kind: string, alike: Change[]): string {
  if (alike[0]?.diagnostic) return `${plural(alike.length, 'diagnostic')} ${kind}`
  if (kind === 'image') return `${plural(alike.length, 'image')} changed`
  return `${kind} in ${plural(casesIn(alike), 'test')}`
}

function isImage({ expectation = '' }: Change): boolean {
  return forAnyTarget(expectation).endsWith('.png.expected')
}
