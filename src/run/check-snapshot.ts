import { sha256 } from '../common/hash.js'
import { asMeant, canonical, expectationFor, meetsExpectation, type Strictness } from '../snapshot/compare.js'
import { invisibleDifferences } from '../snapshot/invisible.js'
import type { SnapshotKind } from '../snapshot/kinds.js'
import { diffLines, firstChangedLine } from '../snapshot/line-diff.js'
import { unifiedDiff } from '../snapshot/unified-diff.js'
import { expectationName, has, type Test } from '../suite/test.js'
import type { Attempt } from './attempt.js'
import { findingsIn } from './findings.js'

export function strictnessOf(test: Test, { strictness }: SnapshotKind): Strictness {
  if (strictness !== 'per-test') return strictness
  return test.hasNewerRules && !has(test, 'ignore-space') ? 'exact' : 'ignore-space'
}

/** Notes what the expectation would have to hold, and says whether that differs from what it does hold. */
export function proposeSnapshot(attempt: Attempt, kind: SnapshotKind, actual: Buffer): boolean {
  const strictness = strictnessOf(attempt.test, kind)
  const saved = attempt.saved(kind.expected)
  if (meetsExpectation(saved ?? Buffer.alloc(0), actual, strictness)) return false
  if (actual.length === 0 && kind.absentMeansEmpty) attempt.wantNone(kind.expected, '')
  else attempt.want(kind.expected, expectationFor(actual, saved, strictness))
  return true
}

/** Compares an output with its expectation. A missing expectation stands for an empty one. */
export function checkSnapshot(attempt: Attempt, kind: SnapshotKind, actual: Buffer): void {
  const { test, locate, files } = attempt
  files.set(kind.actual, actual)
  if (!proposeSnapshot(attempt, kind, actual)) return

  const strictness = strictnessOf(test, kind)
  const expected = asMeant(attempt.saved(kind.expected) ?? Buffer.alloc(0), actual)
  const lines = diffLines(expected, actual, strictness)
  const location = locate.inExpectation(kind.expected, firstChangedLine(lines))
  const diff = unifiedDiff(lines)
  const file = expectationName(test, kind.expected)
  const notes = invisibleDifferences(expected, actual, lines)
  const findings = kind.holdsDiagnostics ? findingsIn(lines, locate, location) : []
  files.set(
    kind.expected.replace(/expected$/, 'diff'),
    Buffer.from([`--- ${file}`, `+++ ${kind.actual}`, ...diff, ''].join('\n'))
  )
  attempt.fail(
    { kind: 'snapshot', location, file, diff, notes, findings },
    file + sha256(canonical(actual, strictness))
  )
}
