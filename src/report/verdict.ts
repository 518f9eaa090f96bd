import { formatCount, plural } from '../common/text.js'
import type { Report } from '../model/report.js'
import { totalsOf } from '../model/totals.js'

/** The run in one line. `name` is what the workflow calls its tests. */
export function verdictOf(report: Report, name: string): { icon: string; words: string } {
  const { total, enabled, passed, failed } = totalsOf(report.tests)
  const shard = report.shard ? ` in shard ${report.shard.index} of ${report.shard.count}` : ''
  const verdict = (icon: string, words: string): ReturnType<typeof verdictOf> => ({ icon, words: words + shard })
  if (report.cancelled) {
    return verdict(
      '🛑',
      `Cancelled after ${formatCount(enabled)} of ${formatCount(total)} ${name}: ${formatCount(passed)} passed, ${formatCount(failed)} failed`
    )
  }
  if (failed > 0) return verdict('❌', `${formatCount(failed)} of ${formatCount(enabled)} ${name} failed`)
  if (report.problems.length > 0) {
    return verdict(
      '❌',
      enabled > 0 ? `The run is incomplete, though ${formatCount(passed)} ${name} passed` : `No ${name} ran`
    )
  }
  if (total === 0 && report.selection.changedSince !== undefined) return verdict('✅', `The change reaches no ${name}`)
  if (enabled === 0) return verdict('⚠️', `No ${name} ran`)
  return verdict('✅', `${formatCount(passed)} of ${formatCount(enabled)} ${name} passed`)
}

export function leftOutLines({ selection }: Report): string[] {
  return (selection.leftOut ?? []).map((some) => `${plural(some.count, 'test')} ${some.reason}`)
}

/** The lines that ghul-test ends with, which scripts read. */
export function closingLines(report: Report): string[] {
  const { shard, selection, cancelled, problems } = report
  const { total, enabled, passed, failed } = totalsOf(report.tests)
  const last = (): string => {
    if (cancelled) return '❌ cancelled ❌'
    if (failed > 0) return `❌ ${failed} tests failed ❌`
    if (problems.length > 0) return '❌ the run is incomplete ❌'
    return enabled > 0 ? '✅ all tests passed ✅' : 'no tests ran'
  }
  return [
    ...leftOutLines(report),
    shard
      ? `${total} of ${selection.total} tests discovered for shard ${shard.index} of ${shard.count}`
      : `${total} tests discovered`,
    `${enabled} tests enabled`,
    `${passed}/${enabled} tests passed`,
    last()
  ]
}
