import { compareBytewise, groupBy, unique } from '../common/collections.js'
import { formatCount } from '../common/text.js'
import { hashPaths, type Report, type TestResult } from '../model/report.js'
import { nameOf, targetOf, TARGETS } from '../model/target.js'
import { mergeTimings } from '../model/timings.js'
import { mergeToolchains } from './merge-toolchains.js'
import { toolConflicts } from './shared-tools.js'

const MERGE_ADVICE = 'Merge only the reports of one run, each once, and give each suite or platform its own check-name.'

export interface ShardReport {
  /** What messages call this report. */
  source: string
  /** The workflow step that made it, if known. Only a later attempt of that step replaces it. */
  origin?: string
  report: Report
}

/**
 * Merges the shards of one run. Unless `commits` is empty, they must be of one of those commits.
 * A shard that is missing, repeated or from another run becomes one of the merged report's problems.
 */
export function mergeReports(given: [ShardReport, ...ShardReport[]], commits: string[]): Report {
  const usual = referenceAmong(given, commits) ?? given[0]
  const shardReports = newestAttempts(
    given,
    (each) => jobKey(each, usual),
    ({ report }) => report.attempt
  )
  const reference = referenceAmong(shardReports, commits) ?? shardReports[0] ?? usual
  const { included, problems } = admit(shardReports, reference)
  const reports = [...included].sort(([a], [b]) => a - b).map(([, { report }]) => report)
  const all = reports.flatMap((report) => report.tests)
  const tests = [...groupBy(all, nameOf).values()]
    .map((copies) => copies.find((test) => test.failures.length > 0) ?? copies[0])
    .sort(inRunOrder)
  return {
    ...reference.report,
    shard: undefined,
    attempt: Math.max(...reports.map((report) => report.attempt ?? 0)) || undefined,
    toolchain: mergeToolchains(reports.flatMap((report) => report.toolchain)),
    durationMs: Math.max(...reports.map((report) => report.durationMs)),
    cancelled: false,
    problems: unique([
      ...problems,
      ...findRunProblems(reference.report, [...included.values()], commits),
      ...toolConflicts([...included.values()].map((each) => ({ label: labelOf(each), ...each.report }))),
      ...reports.flatMap((report) => (report.fatal ? [] : report.problems))
    ]),
    warnings: unique(reports.flatMap((report) => report.warnings)),
    tests,
    timings: mergeTimings(reports)
  }
}

/** One report for each shard, by its index, and a problem for each report that brings no results. */
function admit(
  shardReports: ShardReport[],
  reference: ShardReport
): { included: Map<number, ShardReport>; problems: string[] } {
  const problems: string[] = []
  const included = new Map<number, ShardReport>()
  for (const shardReport of shardReports.filter(({ report }) => !report.fatal)) {
    const index = shardReport.report.shard?.index ?? 1
    const earlier = included.get(index)
    const reason = mismatch(shardReport, reference) ?? (earlier && `repeats ${earlier.source}`)
    if (reason === undefined) included.set(index, shardReport)
    else problems.push(`${labelOf(shardReport)} ${reason}, so it is left out. ${MERGE_ADVICE}`)
  }
  for (const shardReport of shardReports.filter(({ report }) => report.fatal)) {
    const { shard, problems: errors } = shardReport.report
    problems.push(`${labelOf(shardReport)} has no results. ${errors.join('\n')}`)
    // It takes its shard's place, so that the shard is not also called missing.
    if (!included.has(shard?.index ?? 1)) included.set(shard?.index ?? 1, shardReport)
  }
  return { included, problems }
}

/** A fatal report does not say what it would have run, so it is taken to be of the `usual` run. */
function jobKey(shardReport: ShardReport, usual: ShardReport): string {
  const { origin, report } = shardReport
  return JSON.stringify([origin, report.shard, runKey(report.fatal ? usual : shardReport)])
}

function inRunOrder(a: TestResult, b: TestResult): number {
  return compareBytewise(a.path, b.path) || TARGETS.indexOf(targetOf(a)) - TARGETS.indexOf(targetOf(b))
}

/** The report that the others must match. It is one of the majority, so that messages blame the exception. */
function referenceAmong(all: ShardReport[], commits: string[]): ShardReport | undefined {
  const shardReports = all.filter(({ report }) => !report.fatal)
  const wanted = shardReports.filter(({ report }) => commits.includes(report.commit ?? ''))
  const alike = [...groupBy(wanted.length > 0 ? wanted : shardReports, runKey).values()]
  return alike.sort((a, b) => b.length - a.length)[0]?.[0]
}

function labelOf({ source, report: { shard } }: ShardReport): string {
  return shard ? `Shard ${shard.index}/${shard.count} (${source})` : source
}

/** The options on which all shards must agree. The others, such as paths, may differ between machines. */
function buildOptionsOf({ selection: { options } }: Report): string {
  const shared = options.filter(
    (word, index) => word === '--use-dotnet-build' || [word, options[index - 1]].includes('--config')
  )
  return shared.join(' ') || 'the defaults'
}

/** What all shards of one run have in common. */
function runOf({ report }: ShardReport): Record<'commit' | 'shards' | 'options' | 'selection' | 'timings', string> {
  const { workingDirectory, filters, total, pathsHash, timingsHash } = report.selection
  const selection = JSON.stringify([report.repository, workingDirectory, filters, total, pathsHash])
  const { commit = 'none', shard } = report
  const timings = timingsHash === undefined ? 'no timings' : `timings ${timingsHash.slice(0, 12)}`
  return { commit, shards: String(shard?.count ?? 1), options: buildOptionsOf(report), selection, timings }
}

function runKey(shardReport: ShardReport): string {
  return JSON.stringify(runOf(shardReport))
}

function mismatch(shardReport: ShardReport, reference: ShardReport): string | undefined {
  const [own, other, { source }] = [runOf(shardReport), runOf(reference), reference]
  if (own.commit !== other.commit) return `is of commit ${own.commit}, while ${source} is of ${other.commit}`
  if (own.shards !== other.shards)
    return `splits the tests ${own.shards} ways, while ${source} splits them ${other.shards}`
  if (own.options !== other.options)
    return `was built with ${own.options}, while ${source} was built with ${other.options}`
  if (own.timings !== other.timings)
    return `read ${own.timings}, while ${source} read ${other.timings} (every shard needs the same timings file)`
  return own.selection === other.selection ? undefined : `has another selection of tests than ${source}`
}

function findRunProblems(reference: Report, included: ShardReport[], wanted: string[]): string[] {
  const { shard, selection, commit, repository } = reference
  const shards = shard?.count ?? 1
  const present = new Set(included.map(({ report }) => report.shard?.index ?? 1))
  const missing = Array.from({ length: shards }, (_, index) => index + 1).filter((index) => !present.has(index))
  const problems = [
    ...missing.map((index) => `Shard ${index}/${shards} is missing. Check that its job ran and uploaded its report.`),
    ...included
      .filter(({ report }) => report.cancelled)
      .map((shardReport) => `${labelOf(shardReport)} was cancelled. Run it again.`)
  ]
  // This job's commits say nothing of another repository's.
  if (repository === undefined && wanted.length > 0 && commit !== undefined && !wanted.includes(commit)) {
    problems.push(
      `The reports are of commit ${commit}, but this job is for ${wanted.join(' or ')}. Merge the reports of this run.`
    )
  }
  const tests = included.flatMap(({ report }) => report.tests)
  const isWhole = missing.length === 0 && !included.some(({ report }) => report.fatal)
  if (isWhole && (tests.length !== selection.total || hashPaths(tests) !== selection.pathsHash)) {
    problems.push(
      `The reports hold ${formatCount(tests.length)} tests, which are not the ${formatCount(selection.total)} that were selected. Run the shards again.`
    )
  }
  return problems
}

/**
 * Drops each item that a later attempt of the same job replaced. If two items with one key have the same attempt
 * number, or one has none, they may come from different jobs. Then all are kept, so that no pass hides a failure.
 */
export function newestAttempts<T>(
  items: T[],
  keyOf: (item: T) => string,
  attemptOf: (item: T) => number | undefined
): T[] {
  const superseded = new Set<T>()
  for (const sameKey of groupBy(items, keyOf).values()) {
    const attempts = unique(sameKey.flatMap((item) => attemptOf(item) ?? []))
    if (attempts.length < sameKey.length) continue
    for (const item of sameKey) if (attemptOf(item) !== Math.max(...attempts)) superseded.add(item)
  }
  return items.filter((item) => !superseded.has(item))
}
