import { clip } from '../common/wording.js'
import type { Finding, Location, Wording } from '../model/failure.js'
import { type Diagnostic, parseDiagnostic, positionOf } from '../snapshot/diagnostics.js'
import { showBytes } from '../snapshot/excerpt.js'
import type { LineDiff } from '../snapshot/line-diff.js'
import { pairDiagnostics } from '../snapshot/pairing.js'
import type { Locator } from '../trial/locate.js'

const MOST_DIAGNOSTICS = 200
const MOST_CHARACTERS = 1500

/** What changed among a snapshot's diagnostics. With too many to list, there are none and the diff speaks. */
export function findingsIn({ runs, partial }: LineDiff, locate: Locator, fallback: Location): Finding[] {
  const changed = runs.filter((run) => 'removed' in run)
  const removed = diagnosticsIn(changed.flatMap((run) => run.removed))
  const added = diagnosticsIn(changed.flatMap((run) => run.added))
  if (partial || Math.max(removed.length, added.length) > MOST_DIAGNOSTICS) return []
  const place = ({ span }: Diagnostic): Pick<Finding, 'location' | 'source'> => {
    const location = span && locate.ofSpan(span)
    return location ? { location, source: locate.sourceAround(location) } : { location: fallback }
  }
  return pairDiagnostics(removed, added).map((pairing): Finding => {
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
    .map((line) => showBytes(line.subarray(0, 4 * MOST_CHARACTERS)))
    .filter((line) => line.trim() !== '')
    .map(parseDiagnostic)
}

function wordingOf(diagnostic: Diagnostic): Wording {
  return { position: positionOf(diagnostic), message: clip(diagnostic.message, MOST_CHARACTERS) }
}
