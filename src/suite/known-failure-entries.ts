// The syntax of the known-failures file.
import { SetupError } from '../common/errors.js'
import { listOf } from '../common/text.js'
import type { TestResult } from '../model/report.js'
import { isTarget, nameOf, type Target, targetOf, TARGETS } from '../model/target.js'
import { listedPath, listLinesOf } from './list-file.js'

export interface KnownFailureEntry {
  line: number
  /** A path, a glob or `tag:<name>`. */
  name: string
  target?: Target
  reason: string
}

/** Throws at the first bad line. `shown` is what messages call the file. */
export function parseEntries(saved: Buffer, shown: string): KnownFailureEntry[] {
  return listLinesOf(saved).map(({ line, text, comment }) => {
    const [, written = '', target] = /^(.*?)\s*(?:\[\s*(\w*)\s*\])?$/s.exec(text) ?? []
    const lowered = target?.toLowerCase()
    const mistake = mistakeIn(written, lowered)
    if (mistake !== undefined) throw new SetupError(`${shown}:${line}: ${mistake}`)
    const name = written.startsWith('tag:') ? written.replace(/\s+/, '') : listedPath(written)
    return { line, name, target: isTarget(lowered) ? lowered : undefined, reason: comment }
  })
}

export const ENTRY_FORM =
  "Write a test's name, a glob or tag:<name>, then an optional [target], then an optional # reason."

function mistakeIn(name: string, target: string | undefined): string | undefined {
  if (target !== undefined && !isTarget(target)) return `[${target}] is no target. Use ${listOf([...TARGETS], 'or')}.`
  if (name.startsWith('!')) return 'an entry cannot make an exception. List the tests that fail.'
  const isBadTag = name.startsWith('tag:') && !/^tag:\s*[^\s[\]]+$/.test(name)
  const hasStrayBracket =
    /\[[^\]]*$|^[^[]*\]|\]\s|\[[^\]]*,/.test(name) || TARGETS.some((each) => name.endsWith(`[${each}]`))
  return name === '' || isBadTag || hasStrayBracket || /[^\P{Cc}\t]/u.test(name)
    ? `this is no entry. ${ENTRY_FORM}`
    : undefined
}

/** An entry without its reason, such as `a/b[wasm]`. */
export function textOfEntry({ name, target }: Pick<KnownFailureEntry, 'name' | 'target'>): string {
  return nameOf({ path: name, target })
}

/** Whether an entry, as `textOfEntry` gives it, can be for just this case: it is the test's path, or the end of that. */
export function isEntryFor(entry: string, result: Pick<TestResult, 'path' | 'target' | 'builtFor'>): boolean {
  const suffix = `[${targetOf(result)}]`
  const name = (entry.endsWith(suffix) ? entry.slice(0, -suffix.length) : entry).replace(/^(\.\.\/)+/, '')
  return `/${result.path}`.normalize().endsWith(`/${name}`.normalize())
}
