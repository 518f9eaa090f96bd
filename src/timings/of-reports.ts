import type { Report } from '../model/report.js'
import { nameOf } from '../model/target.js'
import { roundToStep, sortedTimings, type Timings } from './file.js'

/** A report of an earlier release has only its tests' durations. */
export function timingsOf({ timings, tests }: Report): Timings {
  const passed = tests.filter(({ status }) => status === 'passed')
  return new Map(timings ?? passed.map((test) => [nameOf(test), roundToStep(test.durationMs)]))
}

/** Each shard repeats the given timings of the others' tests, so the shard that had a test decides. */
export function mergeTimings(reports: Report[]): Report['timings'] {
  if (!reports.some(({ timings }) => timings)) return undefined
  const own = reports.flatMap((report) => {
    const names = new Set(report.tests.map(nameOf))
    return [...timingsOf(report)].filter(([name]) => names.has(name))
  })
  return sortedTimings(new Map([...reports.flatMap((report) => report.timings ?? []), ...own]))
}
