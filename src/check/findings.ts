import type { Locator } from '../attempt/locate.js'
import { truncate } from '../common/text.js'
import type { DiagnosticChange, DiagnosticText, Location } from '../model/failure.js'
import { type Diagnostic, parseDiagnostic, positionOf } from '../snapshot/diagnostics.js'
import { showBytes } from '../snapshot/excerpt.js'
import type { LineDiff } from '../snapshot/line-diff.js'
import { pairDiagnostics } from '../snapshot/pairing.js'

const MAX_DIAGNOSTICS = 200
const MAX_CHARACTERS = 1500

/** What changed among a snapshot's diagnostics. With too many to list, there are none and the diff speaks. */
export function findingsIn({ runs, partial }: LineDiff, locate: Locator, fallback: Location): DiagnosticChange[] {
  const changed = runs.filter((run) => 'removed' in run)
  const removed = diagnosticsIn(changed.flatMap((run) => run.removed))
  const added = diagnosticsIn(changed.flatMap((run) => run.added))
  if (partial || Math.max(removed.length, added.length) > MAX_DIAGNOSTICS) return []
  const place = ({ span }: Diagnostic): Pick<DiagnosticChange, 'location' | 'source'> => {
    const location = span && locate.ofSpan(span)
    return location ? { location, source: locate.sourceAround(location) } : { location: fallback }
  }
  return pairDiagnostics(removed, added).map((pairing): DiagnosticChange => {
    switch (pairing.change) {
      case 'new':
        return { change: 'new', ...place(pairing.after), after: wordingOf(pairing.after) }
      case 'gone':
        return { change: 'gone', ...place(pairing.before), before: wordingOf(pairing.before) }
      default: {
        const { change, before, after } = pairing
        return { change, ...place(after), before: wordingOf(before), after: wordingOf(after) }
      }
    }
  })
}

function diagnosticsIn(lines: Buffer[]): Diagnostic[] {
  return lines
    .map((line) => showBytes(line.subarray(0, 4 * MAX_CHARACTERS)))
    .filter((line) => line.trim() !== '')
    .map(parseDiagnostic)
}

function wordingOf(diagnostic: Diagnostic): DiagnosticText {
  return { position: positionOf(diagnostic), message: truncate(diagnostic.message, MAX_CHARACTERS) }
}
