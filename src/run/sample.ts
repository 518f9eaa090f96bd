// Which passes of a server or of the tuned compiler are built again cold.
import { unique } from '../common/collections.js'
import { formatCount, plural } from '../common/text.js'
import type { ToolInfo } from '../model/report.js'
import type { Case } from '../suite/case.js'
import type { CompletedAttempt } from './run-attempt.js'
import type { Shortcuts } from './shortcuts.js'

const ROWS = { server: 'Served passes', tuning: 'Tuned passes' }
const SHORTCUTS = ['server', 'tuning'] as const
type Shortcut = (typeof SHORTCUTS)[number]

/** The passes that rest on a shortcut, and what cold builds have shown of them. */
export class PassSample {
  private readonly passes: Set<CompletedAttempt>
  private readonly confirmed = new Set<CompletedAttempt>()

  /** The passes are in the order in which they were built. */
  constructor(
    passes: CompletedAttempt[],
    private readonly shortcuts: Shortcuts,
    private readonly preferred: Set<Case>
  ) {
    this.passes = new Set(passes)
  }

  /** The passes to check next. The answers may call for more, so ask again until there are none. */
  due(): CompletedAttempt[] {
    return SHORTCUTS.flatMap((shortcut) => this.dueOf(shortcut))
  }

  record(pass: CompletedAttempt, passedCold: boolean): void {
    if (passedCold) this.confirmed.add(pass)
    else this.passes.delete(pass)
  }

  /** The passes that cannot be believed, because the run stopped before their sample was checked. */
  unconfirmed(shortcuts: readonly Shortcut[] = SHORTCUTS): CompletedAttempt[] {
    return shortcuts
      .filter((shortcut) => this.dueOf(shortcut).length > 0)
      .flatMap((shortcut) => this.passesOf(shortcut))
      .filter((pass) => !this.confirmed.has(pass))
  }

  /** What the report says of each shortcut's passes. */
  rows(): ToolInfo[] {
    return SHORTCUTS.flatMap((shortcut) => {
      const passes = this.passesOf(shortcut)
      const unconfirmed = this.unconfirmed([shortcut]).length
      // After state was found, the passes that stand are cold ones.
      if (passes.length === 0 || (this.checksAll(shortcut) && unconfirmed === 0)) return []
      const servers = unique(passes.map(({ attempt }) => attempt.server)).length
      const where = shortcut === 'server' ? `on ${plural(servers, 'server')}; ` : ''
      const checked =
        unconfirmed > 0
          ? `${formatCount(unconfirmed)} unconfirmed, as the run stopped early`
          : `a sample of ${formatCount(passes.filter((pass) => this.confirmed.has(pass)).length)} also passed cold`
      return { name: ROWS[shortcut], value: formatCount(passes.length), reason: where + checked }
    })
  }

  private dueOf(shortcut: Shortcut): CompletedAttempt[] {
    const passes = this.passesOf(shortcut)
    const size = this.checksAll(shortcut) ? Infinity : sampleSize(passes.length, this.shortcuts.differences[shortcut])
    const isPreferred = ({ attempt }: CompletedAttempt): boolean => this.preferred.has(attempt.testCase)
    return unique(passes.map(({ attempt }) => attempt.server))
      .map((server) => passes.filter(({ attempt }) => attempt.server === server))
      .flatMap((own) => sampleOf(own, (size * own.length) / passes.length, isPreferred))
      .filter((pass) => !this.confirmed.has(pass))
  }

  private checksAll(shortcut: Shortcut): boolean {
    return shortcut === 'server' && this.shortcuts.hasServerState
  }

  private passesOf(shortcut: Shortcut): CompletedAttempt[] {
    return [...this.passes].filter((pass) => pass.shortcut === shortcut)
  }
}

/** A cold build costs as much as a dozen served ones, so the sample starts small. Each difference more than doubles it. */
function sampleSize(passes: number, differences: number): number {
  return (Math.sqrt(passes) / 5) * 2 ** differences + 2 * differences
}

/**
 * Which of one server's passes to check: one from each of about `size` equal stretches, and the last.
 * A fault that grows with the server's age shows best late, so each stretch gives its last preferred pass, or its last.
 */
export function sampleOf<T>(passes: T[], size: number, isPreferred: (pass: T) => boolean): T[] {
  const stretches = Math.min(passes.length, Math.max(1, Math.round(size)))
  const boundary = (index: number): number => Math.round((passes.length * index) / stretches)
  const chosen = Array.from({ length: stretches }, (_, index) => {
    const stretch = passes.slice(boundary(index), boundary(index + 1))
    return (stretch.some(isPreferred) ? stretch.filter(isPreferred) : stretch).slice(-1)
  })
  return [...new Set([...chosen.flat(), ...passes.slice(-1)])]
}
