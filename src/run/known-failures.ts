// What the result of a case that is expected to fail means for the run.
import path from 'node:path'
import { groupBy, unique } from '../common/collections.js'
import type { Log } from '../common/log.js'
import { isWithin } from '../common/paths.js'
import { listOf } from '../common/text.js'
import { hasFailed, isUnexpectedPass, type Proposal } from '../model/report.js'
import { hasNoExpectations, nameOfCase } from '../suite/case.js'
import { type InputFingerprints, withoutRewrittenData } from '../suite/inputs.js'
import { textOfEntry } from '../suite/known-failure-entries.js'
import { targetsOfTest } from '../suite/known-failures.js'
import { readableFingerprints } from './proposal.js'
import type { CaseResult } from './run-case.js'

/** A failure becomes a skip. A pass becomes a failure, if an entry names just that test. */
export function judgeKnownFailure(each: CaseResult, root: string): CaseResult {
  const { testCase, result } = each
  const { knownFailure } = testCase
  if (!knownFailure || result.status === 'skipped') return each
  if (hasFailed(result)) {
    const skipReason = knownFailure.reason ? `known failure: ${knownFailure.reason}` : 'known failure'
    return {
      testCase,
      updates: [],
      result: { ...result, status: 'skipped', skipReason, knownFailure: true, failures: [] }
    }
  }
  const { file, entries, isListedAlone } = knownFailure
  if (file === undefined || !isListedAlone) return each
  const line = entries[0]?.line ?? 1
  const isInRepository = isWithin(root, path.resolve(root, file))
  const location = isInRepository
    ? { path: file, line }
    : { path: path.posix.join(testCase.path, testCase.marker), line: 1 }
  const reason = `The test passes, so take it out of ${file}.`
  // Version 1 of the report has no kind for this, and its readers take `invalid` for a failure.
  const failure = { kind: 'invalid', location, reason, output: '', unexpectedPass: true } as const
  return { testCase, updates: [], result: { ...result, status: 'failed', failures: [failure] } }
}

/** Names the passes that fail no run: one warning for each glob or tag, and one for each disabled test. */
export function warnOfPasses(results: CaseResult[], log: Log): void {
  const passes = results.flatMap(({ testCase, result }) =>
    testCase.knownFailure && result.status === 'passed' ? { testCase, ...testCase.knownFailure } : []
  )
  for (const alike of groupBy(
    passes,
    ({ testCase, entries }) => entries[0]?.line.toString() ?? `/${testCase.path}`
  ).values()) {
    const [{ testCase, file, entries }] = alike
    const names = `${listOf(alike.map((each) => nameOfCase(each.testCase)))} ${alike.length > 1 ? 'pass' : 'passes'}`
    const [entry] = entries
    if (!entry) log.warn(`${names}, though disabled. Enable the test.`, path.posix.join(testCase.path, testCase.marker))
    else
      log.warn(
        `${file}:${entry.line}: ${names}, though '${textOfEntry(entry)}' lists known failures. Narrow the entry.`,
        file
      )
  }
}

/** The removal of the entries of a listed test that passed. `all` are the results of its folder. */
export function entryRemovalOf(
  { testCase, result }: CaseResult,
  all: CaseResult[],
  inputs: InputFingerprints
): Proposal | undefined {
  const { file, entries = [] } = testCase.knownFailure ?? {}
  if (file === undefined || !isUnexpectedPass(result)) return undefined
  const proposal: Proposal = {
    changes: [],
    linkedSources: [],
    linkedExpectations: [],
    expectations: readableFingerprints(testCase),
    inputs: withoutRewrittenData(testCase.folder, inputs),
    age: hasNoExpectations(testCase) ? 'blank' : 'established'
  }
  if (result.failures[0]?.location.path !== file)
    return { ...proposal, obstacle: `${file} is outside the repository; remove the entry yourself` }
  const passed = all.filter((each) => isUnexpectedPass(each.result)).map((each) => each.testCase.target)
  const others = targetsOfTest(testCase).filter((target) => !passed.includes(target))
  if (others.length > 0 && entries.some(({ target }) => target === undefined)) {
    const obstacle = `its entry in ${file} also covers ${listOf(others)}, where it failed or did not run; add the target that still fails to the entry`
    return { ...proposal, obstacle }
  }
  const update = {
    file: path.posix.relative(`/${testCase.path}`, `/${file}`),
    before: null,
    after: null,
    executable: false
  }
  return { ...proposal, changes: [{ ...update, entries: unique(entries.map(textOfEntry)) }] }
}
