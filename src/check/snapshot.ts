import type { Attempt } from '../attempt/attempt.js'
import type { Locator } from '../attempt/locate.js'
import { sha256 } from '../common/hash.js'
import { truncate } from '../common/text.js'
import type { DiagnosticChange, DiagnosticText, Location } from '../model/failure.js'
import {
  canonical,
  expectationFor,
  meetsExpectation,
  repairExpectation,
  sameText,
  type Strictness
} from '../snapshot/compare.js'
import { type Diagnostic, pairDiagnostics, parseDiagnostic, positionOf } from '../snapshot/diagnostics.js'
import { diffLines, firstChangedLine, type LineDiff, unifiedDiff } from '../snapshot/diff.js'
import { abridge } from '../snapshot/edits.js'
import { showBytes } from '../snapshot/excerpt.js'
import { invisibleDifferences } from '../snapshot/invisible.js'
import { diffNameOf, type SnapshotKind } from '../snapshot/kinds.js'
import { type Case, expectationName, savedExpectation } from '../suite/case.js'
import { has } from '../suite/folder.js'

const MAX_DIAGNOSTICS = 200
const MAX_CHARACTERS = 1500
const MAX_LINE_BYTES = 20_000

export function strictnessOf(testCase: Case, { strictness }: SnapshotKind): Strictness {
  if (strictness !== 'per-test') return strictness
  return testCase.rules.exactOutput && !has(testCase, 'ignore-space') ? 'exact' : 'ignore-space'
}

/** Records an update, but no failure, if an output differs from its expectation. Returns whether it does. */
export function updateIfDifferent({ testCase, updates }: Attempt, kind: SnapshotKind, actual: Buffer): boolean {
  const strictness = strictnessOf(testCase, kind)
  const expectation = kind.expected
  const saved = savedExpectation(testCase, expectation)
  if (meetsExpectation(saved ?? Buffer.alloc(0), actual, strictness)) return false
  const needsNoFile = actual.length === 0 && kind.absentMeansEmpty
  updates.push({ expectation, content: needsNoFile ? null : expectationFor(actual, saved, strictness) })
  return true
}

/** Compares an output with its expectation. A missing expectation counts as an empty one. */
export function checkSnapshot(attempt: Attempt, kind: SnapshotKind, actual: Buffer): void {
  const { testCase, locate, redactor, files } = attempt
  files.set(kind.actual, actual)
  if (!updateIfDifferent(attempt, kind, actual)) return

  const strictness = strictnessOf(testCase, kind)
  const expected = repairExpectation(savedExpectation(testCase, kind.expected) ?? Buffer.alloc(0), actual)
  const shown = [redactor.hide(expected), redactor.hide(actual)] as const
  const lines = diffLines(...shown, strictness)
  const location = locate.inExpectation(kind.expected, firstChangedLine(lines))
  const isAllHidden = sameText(...shown, strictness)
  const diff = isAllHidden ? [] : unifiedDiff(lines)
  const file = expectationName(testCase, kind.expected)
  const notes = isAllHidden
    ? ['The only difference is in a secret, which is hidden.']
    : invisibleDifferences(...shown, lines)
  const findings = kind.holdsDiagnostics ? diagnosticChanges(lines, locate, location) : []
  files.set(diffNameOf(kind), Buffer.from([`--- ${file}`, `+++ ${kind.actual}`, ...diff, ''].join('\n')))
  const detail = file + sha256(canonical(actual, strictness))
  attempt.fail({ kind: 'snapshot', location, file, diff, notes, findings }, detail)
}

/** What changed among a snapshot's diagnostics. Empty if it cannot all be listed, so that the diff is shown. */
function diagnosticChanges({ blocks, partial }: LineDiff, locate: Locator, fallback: Location): DiagnosticChange[] {
  const changed = blocks.filter((block) => 'removed' in block)
  const [removed, added] = [changed.flatMap((run) => run.removed), changed.flatMap((run) => run.added)]
  const isTooMuch = (lines: Buffer[]): boolean =>
    lines.length > MAX_DIAGNOSTICS || lines.some((line) => line.length > MAX_LINE_BYTES)
  if (partial || isTooMuch(removed) || isTooMuch(added)) return []
  const place = ({ span }: Diagnostic): Pick<DiagnosticChange, 'location' | 'source'> => {
    const location = span && locate.ofSpan(span)
    return location ? { location, source: locate.sourceAround(location) } : { location: fallback }
  }
  const changes = pairDiagnostics(diagnosticsIn(removed), diagnosticsIn(added)).map((pairing): DiagnosticChange => {
    if (pairing.change === 'new') return { change: 'new', ...place(pairing.after), after: textOf(pairing.after) }
    if (pairing.change === 'gone') return { change: 'gone', ...place(pairing.before), before: textOf(pairing.before) }
    const { change, before, after } = pairing
    const [old, fresh] = abridge(before.message, after.message, MAX_CHARACTERS)
    return { change, ...place(after), before: textOf(before, old), after: textOf(after, fresh) }
  })
  return changes.some(hidesAnEdit) ? [] : changes
}

/** A rewording that was cut could pass for a harmless one. */
function hidesAnEdit(finding: DiagnosticChange): boolean {
  return (
    finding.change === 'reworded' &&
    [finding.before, finding.after].some(({ message }) => message.length >= MAX_CHARACTERS)
  )
}

function diagnosticsIn(lines: Buffer[]): Diagnostic[] {
  return lines
    .map(showBytes)
    .filter((line) => line.trim() !== '')
    .map(parseDiagnostic)
}

function textOf(diagnostic: Diagnostic, message = diagnostic.message): DiagnosticText {
  return { position: positionOf(diagnostic), message: truncate(message, MAX_CHARACTERS) }
}
