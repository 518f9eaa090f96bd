import * as v from 'valibot'
import { compareBytewise } from '../common/collections.js'
import { COMMIT_SHA } from '../common/git.js'
import { sha256 } from '../common/hash.js'
import { contentHash, failureSchema, repositoryPath } from './failure.js'
import { nameOf, TARGETS } from './target.js'

const amount = v.pipe(v.number(), v.safeInteger(), v.minValue(0))

/** A file of the test's folder as it was and as it would be. Null stands for no file. */
const fileUpdate = v.object({
  file: v.string(),
  before: v.nullable(contentHash),
  after: v.nullable(contentHash),
  executable: v.boolean(),
  /** Set when the file is the known-failures file, which only loses these entries. Both hashes are then null. */
  entries: v.optional(v.array(v.string())),
  /** The two hashes with line endings ignored, where that makes a difference. Ids are made from these. */
  fingerprints: v.optional(v.object({ before: v.nullable(contentHash), after: v.nullable(contentHash) }))
})

/** The updates that would make a case pass. The capture plan decides whether they may be written. */
const proposal = v.object({
  /** The updates. Version 1 of the format calls them `changes`. */
  changes: v.array(fileUpdate),
  /** Where the sources really are, when they are links. */
  linkedSources: v.array(repositoryPath),
  /** Expectations that are links, which are never written through. */
  linkedExpectations: v.array(v.string()),
  /** The run's `refusalReason`: one that only the run could know, such as a secret in the output. */
  obstacle: v.optional(v.string()),
  /** A fingerprint of each expectation in the folder, by which another checkout can tell that it has the same. */
  expectations: v.optional(v.record(v.string(), contentHash)),
  /** A fingerprint of each of the test's sources and inputs, by its path from the test's folder. */
  inputs: v.optional(v.record(v.string(), contentHash)),
  /** An earlier test that this one may have been moved or copied from, which is why it does not count as new. */
  origin: v.optional(repositoryPath),
  /**
   * `established`: the test has expectations. `blank`: it has none, so it is either new or expected to print nothing.
   * `new`: it has none, and git's history shows that it was just added.
   */
  age: v.picklist(['established', 'blank', 'new'])
})

const testResult = v.pipe(
  v.object({
    path: repositoryPath,
    /** Set for a variant. A folder then has one entry for each of its targets. */
    target: v.optional(v.picklist(TARGETS)),
    /** Set for a test that is built once, for another target than dotnet. */
    builtFor: v.optional(v.picklist(TARGETS)),
    suite: v.string(),
    status: v.picklist(['passed', 'failed', 'flaky', 'skipped']),
    durationMs: amount,
    skipReason: v.optional(v.string()),
    /** Set, with the status `skipped`, when the test ran and failed as it was expected to. */
    knownFailure: v.optional(v.boolean()),
    failures: v.array(failureSchema),
    proposal: v.optional(proposal)
  }),
  v.check(
    (test) => test.failures.length > 0 === (test.status === 'failed' || test.status === 'flaky'),
    'must have a status that agrees with its failures'
  )
)

const shard = v.pipe(
  v.object({ index: amount, count: v.pipe(amount, v.maxValue(10_000)) }),
  v.check(({ index, count }) => index >= 1 && index <= count, 'must have an index between 1 and the count')
)

const leftOut = v.object({ count: amount, reason: v.string() })

export const reportSchema = v.object({
  version: v.literal(1),
  commit: v.optional(v.pipe(v.string(), v.regex(COMMIT_SHA))),
  /** Set when the tests are not of the workflow's repository: the address of theirs, or else its folder. */
  repository: v.optional(v.string()),
  /** What was asked for, before sharding. Shards belong together only when this is the same in each. */
  selection: v.object({
    workingDirectory: v.string(),
    /** The command-line options that build the tests the same way again. */
    options: v.array(v.string()),
    patterns: v.array(v.string()),
    filters: v.array(v.string()),
    /** Set when only the tests that the change since this commit reaches were selected. */
    changedSince: v.optional(v.string()),
    /** The tests that were found and not selected. Each reason completes a sentence that starts "3 tests". */
    leftOut: v.optional(v.array(leftOut)),
    total: amount,
    pathsHash: contentHash,
    /** Set when the run read timings, which decide each shard's tests. */
    timingsHash: v.optional(contentHash)
  }),
  shard: v.optional(shard),
  /** The attempt of the workflow run that made the report, from 1. */
  attempt: v.optional(amount),
  toolchain: v.array(
    v.object({
      name: v.string(),
      value: v.string(),
      reason: v.string(),
      /** Set for a compiler or a library. Equal for the same one at any path, and on any platform unless it ends in `for <platform>`. */
      identity: v.optional(v.string())
    })
  ),
  durationMs: amount,
  cancelled: v.boolean(),
  /** Set when an error left the run with no results. `problems` holds the error, and `selection` is empty. */
  fatal: v.optional(v.boolean()),
  /** Errors that fail the run and belong to no test, such as a missing shard. */
  problems: v.array(v.string()),
  warnings: v.array(v.string()),
  tests: v.array(testResult),
  /** What timings.json holds: names with their milliseconds, also of tests that only the given timings had. */
  timings: v.optional(v.array(v.tuple([v.string(), v.pipe(amount, v.minValue(1))])))
})

export type Report = v.InferOutput<typeof reportSchema>
export type TestResult = Report['tests'][number]
export type ToolInfo = Report['toolchain'][number]
export type Proposal = v.InferOutput<typeof proposal>
export type FileUpdate = v.InferOutput<typeof fileUpdate>
export type LeftOut = v.InferOutput<typeof leftOut>
export type Shard = v.InferOutput<typeof shard>

interface Totals {
  total: number
  enabled: number
  passed: number
  /** Flaky tests included, since they fail the run. */
  failed: number
  skipped: number
}

type Verdict = 'success' | 'failure' | 'cancelled'

export function hasFailed(test: TestResult): boolean {
  return test.failures.length > 0
}

export function isUnexpectedPass({ failures }: TestResult): boolean {
  return failures.length > 0 && failures.every((failure) => 'unexpectedPass' in failure && failure.unexpectedPass)
}

/** How the `skipReason` of a case ends when the run ended before the case had a result. */
export const STOP_REASONS = { cancelled: 'the run was cancelled', maxFailures: 'the run stopped at max-failures' }

export function totalsOf(tests: TestResult[]): Totals {
  const passed = tests.filter((test) => test.status === 'passed').length
  const failed = tests.filter(hasFailed).length
  return { total: tests.length, enabled: passed + failed, passed, failed, skipped: tests.length - passed - failed }
}

/** Whether every selected test was run. */
export function isComplete(report: Report): boolean {
  return !report.cancelled && report.problems.length === 0
}

export function verdictOf(report: Report): Verdict {
  if (report.cancelled) return 'cancelled'
  return isComplete(report) && !report.tests.some(hasFailed) ? 'success' : 'failure'
}

export function hashPaths(tests: Pick<TestResult, 'path' | 'target'>[]): string {
  return sha256(JSON.stringify(tests.map(nameOf).sort(compareBytewise)))
}
