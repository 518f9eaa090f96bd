import * as path from 'node:path'
import type { DiagnosticChange, Failure } from '../../src/model/failure.js'
import { hashPaths, type Report, type TestResult } from '../../src/model/report.js'
import { takeShard } from '../../src/suite/select.js'
import { scratch } from '../support/scratch.js'

/** A test named `suite/name`, which has passed unless failures are given. Their places are files of its folder. */
export function result(name: string, ...failures: Failure[]): TestResult {
  const placed = JSON.stringify(failures, (key, value) => (key === 'path' ? `${name}/${value}` : value))
  const status = failures.length === 0 ? 'passed' : failures[0]?.kind === 'flaky' ? 'flaky' : 'failed'
  return { path: name, suite: path.posix.dirname(name), status, durationMs: 100, failures: JSON.parse(placed) }
}

export const skipped = (name: string, skipReason: string): TestResult => ({
  ...result(name),
  status: 'skipped',
  skipReason
})

export const at = (line = 1) => ({ path: 'test.ghul', line })

export const crash = (output = ''): Failure => ({
  kind: 'crash',
  location: at(),
  step: 'compiler',
  cause: 'was killed',
  output
})

export const differs = (diff: string[], file = 'run.expected', findings: DiagnosticChange[] = []): Failure => ({
  kind: 'snapshot',
  location: { path: file, line: 1 },
  file,
  diff,
  notes: [],
  findings
})

const wording = (message: string, line: number) => ({ position: `${line},1..${line},2`, message })

export const newWarning = (message: string, line = 1): Failure =>
  differs([`+${message}`], 'warn.expected', [{ change: 'new', location: at(line), after: wording(message, line) }])

export const reworded = (before: string, after: string): Failure =>
  differs([`-${before}`, `+${after}`], 'err.expected', [
    { change: 'reworded', location: at(), before: wording(before, 1), after: wording(after, 1) }
  ])

/** Tests `t/n0`, `t/n1`… with these failures. */
export const many = (count: number, failure: (index: number) => Failure = () => newWarning('unused')) =>
  Array.from({ length: count }, (_, index) => result(`t/n${index}`, failure(index)))

export function reportOf(tests: TestResult[], fields: Partial<Report> = {}): Report {
  const selection = { workingDirectory: '.', options: [], patterns: ['t'], filters: [] }
  return {
    version: 1,
    selection: { ...selection, total: tests.length, pathsHash: hashPaths(tests) },
    toolchain: [],
    durationMs: 1000,
    cancelled: false,
    problems: [],
    warnings: [],
    tests,
    ...fields
  }
}

/** The report of one shard of these tests. */
export function shardOf(tests: TestResult[], index: number, count: number, fields: Partial<Report> = {}): Report {
  const weighted = tests.map((test) => ({ test, weight: 1 }))
  const own = takeShard(weighted, { index, count }).map(({ test }) => test)
  return reportOf(tests, { shard: { index, count }, tests: own, ...fields })
}

/** A folder of report folders, as a download of artifacts leaves them. A string is written as it is. */
export function downloaded(reports: Record<string, object | string>): string {
  const files = Object.entries(reports).map(([name, report]) => [
    `${name}/report.json`,
    typeof report === 'string' ? report : JSON.stringify(report)
  ])
  return scratch(Object.fromEntries(files))
}
