// Puts in words how a shortcut's attempt differed from the cold one.
import type { Attempt } from '../attempt/attempt.js'
import { truncate } from '../common/text.js'
import type { Failure } from '../model/failure.js'
import type { ShortcutFault } from './retry.js'

const MAX_CHARACTERS = 1000

const HEADLINES: Record<ShortcutFault, string> = {
  crashed: 'the compiler crashed on a server, and not when built cold.',
  died: 'a compiler server died on it, and a cold build did not.',
  hung: 'a compiler server hung on it, and a cold build was quick.',
  slow: 'a compiler server timed out on it, and a cold build was slow too.',
  flooded: 'a compiler server wrote without end on it, and a cold build did not.',
  garbled: 'a compiler server gave no clear answer on it, and a cold build did.',
  'server-differs':
    'a compiler server gave another result than a cold build, and so did a fresh server. This test alone was built cold.',
  'server-state':
    'a compiler server gave another result than a cold build. A fresh server did not, so earlier builds left state behind.',
  'tuning-differs': 'the tuned compiler gave another result than a cold build with the original one.'
}

/** The text of the warning, after the test's name. */
export function describeDisagreement(fault: ShortcutFault, shortcut: Attempt, cold: Attempt): string {
  const headline = `${HEADLINES[fault]} The cold result stands.`
  if (shortcut.serverError)
    return shortcut.serverOutput ? `${headline}\nThe server printed:\n${shortcut.serverOutput}` : headline
  const label = shortcut.server ? 'Served' : 'Tuned'
  return `${headline}\n${label}: ${resultOf(shortcut, cold)}\nCold: ${resultOf(cold, shortcut)}`
}

/** Leaves out the failures that the other attempt has too. */
function resultOf({ failures, redactor }: Attempt, other: Attempt): string {
  if (failures.length === 0) return 'passed'
  const own = failures.filter(({ signature }) => !other.failures.some((each) => each.signature === signature))
  if (own.length === 0) return 'failed, but not in that way'
  return own
    .map(({ failure }) => truncate(redactor.hide(linesOf(failure).join('\n')), MAX_CHARACTERS).trimEnd())
    .join('\n')
}

function linesOf(failure: Failure): string[] {
  if (failure.kind === 'snapshot')
    return [`${failure.file} differs`, ...failure.diff.filter((line) => /^[+-]/.test(line)), ...failure.notes]
  const cause = 'cause' in failure ? failure.cause : 'reason' in failure ? failure.reason : undefined
  const detail = failure.kind === 'exit-status' ? String(failure.actual) : cause
  return [detail ? `${failure.kind}: ${detail}` : failure.kind, 'output' in failure ? failure.output : '']
}
