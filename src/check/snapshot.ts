import type { AttemptContext } from '../attempt/context.js'
import { combined, failed, kept, NOTHING, type Outcome, wished } from '../attempt/outcome.js'
import { sha256 } from '../common/hash.js'
import { asMeant, canonical, expectationFor, meetsExpectation, sameText, type Strictness } from '../snapshot/compare.js'
import { invisibleDifferences } from '../snapshot/invisible.js'
import { diffNameOf, type SnapshotKind } from '../snapshot/kinds.js'
import { diffLines, firstChangedLine } from '../snapshot/line-diff.js'
import { unifiedDiff } from '../snapshot/unified-diff.js'
import { type Case, expectationName, savedExpectation } from '../suite/case.js'
import { has } from '../suite/folder.js'
import { findingsIn } from './findings.js'

export function strictnessOf(test: Case, { strictness }: SnapshotKind): Strictness {
  if (strictness !== 'per-test') return strictness
  return test.rules.exactOutput && !has(test, 'ignore-space') ? 'exact' : 'ignore-space'
}

/** What the expectation would have to hold, if that differs from what it does hold. */
export function proposeSnapshot(test: Case, kind: SnapshotKind, actual: Buffer): Outcome {
  const strictness = strictnessOf(test, kind)
  const expectation = kind.expected
  const saved = savedExpectation(test, expectation)
  if (meetsExpectation(saved ?? Buffer.alloc(0), actual, strictness)) return NOTHING
  return actual.length === 0 && kind.absentMeansEmpty
    ? wished({ expectation, content: null, neutral: '' })
    : wished({ expectation, content: expectationFor(actual, saved, strictness) })
}

/** Compares an output with its expectation. A missing expectation stands for an empty one. */
export function checkSnapshot({ test, locate, redactor }: AttemptContext, kind: SnapshotKind, actual: Buffer): Outcome {
  const output = kept({ [kind.actual]: actual })
  const proposal = proposeSnapshot(test, kind, actual)
  if (proposal.wishes.length === 0) return output

  const strictness = strictnessOf(test, kind)
  const expected = asMeant(savedExpectation(test, kind.expected) ?? Buffer.alloc(0), actual)
  const shown = [redactor.hide(expected), redactor.hide(actual)] as const
  const lines = diffLines(...shown, strictness)
  const location = locate.inExpectation(kind.expected, firstChangedLine(lines))
  const isAllHidden = sameText(...shown, strictness)
  const diff = isAllHidden ? [] : unifiedDiff(lines)
  const file = expectationName(test, kind.expected)
  const notes = isAllHidden
    ? ['The only difference is in a secret, which is hidden.']
    : invisibleDifferences(...shown, lines)
  const findings = kind.holdsDiagnostics ? findingsIn(lines, locate, location) : []
  return combined(
    output,
    proposal,
    kept({
      [diffNameOf(kind)]: Buffer.from([`--- ${file}`, `+++ ${kind.actual}`, ...diff, ''].join('\n'))
    }),
    failed({ kind: 'snapshot', location, file, diff, notes, findings }, file + sha256(canonical(actual, strictness)))
  )
}
