import { compareBytewise, groupBy, unique } from '../common/collections.js'
import { formatCount } from '../common/text.js'
import type { Report, TestResult } from '../model/report.js'
import { nameOf, targetOf, TARGETS } from '../model/target.js'
import { hashPaths } from '../model/totals.js'
import { newestAttempts } from './attempts.js'

export interface Part {
  /** How messages name it. */
  source: string
  /** Names the step that made it, where that is known. Only the same step's later attempt replaces it. */
  origin?: string
  report: Report
}

/**
 * One report from the shards of one run, which must be of one of `commits` if any is given.
 * Whatever does not belong, or is missing, becomes a problem.
 */
export function mergeReports(given: [Part, ...Part[]], commits: string[]): Report {
  const parts = newestAttempts(given, workOf, ({ report }) => report.attempt)
  const reference = referenceAmong(parts, commits) ?? given[0]
  const problems: string[] = []
  const taken = new Map<number, Part>()
  for (const part of parts) {
    const index = part.report.shard?.index ?? 1
    const earlier = taken.get(index)
    const fault = mismatch(part, reference) ?? (earlier && `repeats ${earlier.source}`)
    if (fault === undefined) taken.set(index, part)
    else
      problems.push(
        `${labelOf(part)} ${fault}, so it is left out. Merge only the reports of one run, each once, and give each suite or platform its own check-name.`
      )
  }
  const reports = [...taken].sort(([a], [b]) => a - b).map(([, { report }]) => report)
  const all = reports.flatMap((report) => report.tests)
  const tests = [...groupBy(all, nameOf).values()]
    .map((copies) => copies.find((test) => test.failures.length > 0) ?? copies[0])
    .sort(inRunOrder)
  return {
    ...reference.report,
    shard: undefined,
    attempt: Math.max(...reports.map((report) => report.attempt ?? 0)) || undefined,
    toolchain: [
      ...groupBy(
        reports.flatMap((report) => report.toolchain),
        (tool) => `${tool.name} ${tool.value}`
      ).values()
    ].map(([tool]) => tool),
    durationMs: Math.max(...reports.map((report) => report.durationMs)),
    cancelled: false,
    problems: unique([
      ...problems,
      ...gaps(reference.report, [...taken.values()], commits),
      ...reports.flatMap((report) => report.problems)
    ]),
    warnings: unique(reports.flatMap((report) => report.warnings)),
    tests
  }
}

function workOf(part: Part): string {
  return JSON.stringify([part.origin, part.report.shard?.index, identityOf(part)])
}

function inRunOrder(a: TestResult, b: TestResult): number {
  return compareBytewise(a.path, b.path) || TARGETS.indexOf(targetOf(a)) - TARGETS.indexOf(targetOf(b))
}

/** The odd one out is the one to name, so the others are held against the majority of the right commit. */
function referenceAmong(parts: Part[], commits: string[]): Part | undefined {
  const wanted = parts.filter(({ report }) => commits.includes(report.commit ?? ''))
  const alike = [...groupBy(wanted.length > 0 ? wanted : parts, identityOf).values()]
  return alike.sort((a, b) => b.length - a.length)[0]?.[0]
}

function labelOf({ source, report: { shard } }: Part): string {
  return shard ? `Shard ${shard.index}/${shard.count} (${source})` : source
}

function selectionOf({ report: { selection } }: Part): string {
  return JSON.stringify([selection.workingDirectory, selection.filters, selection.total, selection.pathsHash])
}

/** The options that make a suite another suite. The rest, such as paths, may differ from machine to machine. */
function buildOf({ report: { selection } }: Part): string {
  const telling = selection.options.filter(
    (word, index, all) => word === '--use-dotnet-build' || [word, all[index - 1]].includes('--config')
  )
  return telling.join(' ') || 'the defaults'
}

function identityOf(part: Part): string {
  return JSON.stringify([part.report.commit, part.report.shard?.count, selectionOf(part), buildOf(part)])
}

function mismatch(part: Part, reference: Part): string | undefined {
  const [own, others] = [part.report, reference.report]
  if (own.commit !== others.commit) {
    return `is of commit ${own.commit ?? 'none'}, while ${reference.source} is of ${others.commit ?? 'none'}`
  }
  if (own.shard?.count !== others.shard?.count) {
    return `splits the tests ${own.shard?.count ?? 1} ways, while ${reference.source} splits them ${others.shard?.count ?? 1}`
  }
  if (buildOf(part) !== buildOf(reference)) {
    return `was built with ${buildOf(part)}, while ${reference.source} was built with ${buildOf(reference)}`
  }
  return selectionOf(part) === selectionOf(reference)
    ? undefined
    : `has another selection of tests than ${reference.source}`
}

function gaps({ shard, selection, commit }: Report, taken: Part[], wanted: string[]): string[] {
  const shards = shard?.count ?? 1
  const present = new Set(taken.map(({ report }) => report.shard?.index ?? 1))
  const missing = Array.from({ length: shards }, (_, index) => index + 1).filter((index) => !present.has(index))
  const problems = [
    ...missing.map((index) => `Shard ${index}/${shards} is missing. Check that its job ran and uploaded its report.`),
    ...taken.filter(({ report }) => report.cancelled).map((part) => `${labelOf(part)} was cancelled. Run it again.`)
  ]
  if (wanted.length > 0 && commit !== undefined && !wanted.includes(commit)) {
    problems.push(
      `The reports are of commit ${commit}, but this job is for ${wanted.join(' or ')}. Merge the reports of this run.`
    )
  }
  const tests = taken.flatMap(({ report }) => report.tests)
  if (missing.length === 0 && (tests.length !== selection.total || hashPaths(tests) !== selection.pathsHash)) {
    problems.push(
      `The reports hold ${formatCount(tests.length)} tests, which are not the ${formatCount(selection.total)} that were selected. Run the shards again.`
    )
  }
  return problems
}
