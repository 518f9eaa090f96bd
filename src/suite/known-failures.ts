// Marks the cases that are expected to fail: those that the known-failures file lists, and disabled ones.
import path from 'node:path'
import { unique } from '../common/collections.js'
import { SetupError } from '../common/errors.js'
import { isFile } from '../common/files.js'
import type { FileWarning } from '../common/log.js'
import { isWithin, realPath, relativePosix } from '../common/paths.js'
import { readBytes, readText } from '../common/read-file.js'
import { splitWords, truncate } from '../common/text.js'
import type { Settings } from '../model/settings.js'
import type { Target } from '../model/target.js'
import type { Case } from './case.js'
import { holdsTest, searchScopeOf } from './discover.js'
import { ENTRY_FORM, type KnownFailureEntry, parseEntries, textOfEntry } from './known-failure-entries.js'
import { isGlob, ListedNames, onlyFolder } from './listed-names.js'

const MAX_REASON_LENGTH = 200

/** An entry, with the tests that it names. */
interface ResolvedEntry extends KnownFailureEntry {
  /** Set when the entry names one test. */
  folder?: string
  matches: (test: Case) => boolean
}

/** The same cases in the same order, and a warning for each entry that names nothing. */
export function withKnownFailures(cases: Case[], settings: Settings): { cases: Case[]; warnings: FileWarning[] } {
  const file = settings.knownFailures?.value
  const listed = file === undefined ? { cases, warnings: [] } : withEntries(cases, file, settings)
  return settings.includeDisabled ? { ...listed, cases: listed.cases.map(enabled) } : listed
}

function enabled(test: Case): Case {
  const { skipReason: reason } = test
  return reason === undefined ? test : { ...test, skipReason: undefined, knownFailure: { reason, entries: [] } }
}

function withEntries(cases: Case[], file: string, settings: Settings): { cases: Case[]; warnings: FileWarning[] } {
  const { root, workingDirectory, redactor } = settings
  const shown = relativePosix(root, realPath(file))
  const names = new ListedNames(file, workingDirectory)
  const warnings: FileWarning[] = []
  const entries = parseEntries(readBytes(file), shown).flatMap((entry) => {
    const place = `${shown}:${entry.line}`
    const resolved = resolve(entry, names, cases, { place, workingDirectory })
    if (resolved && !lacksTarget(resolved, cases)) return resolved
    const message = `${place}: the known failure '${textOfEntry(entry)}' names no test. Correct or remove it.`
    warnings.push({ message, file: shown })
    return []
  })
  const marked = cases.map((test): Case => {
    const own = entries.filter(({ target = test.target, matches }) => target === test.target && matches(test))
    // An entry for the test alone says more than a glob does.
    const alone = own.filter(({ folder }) => folder !== undefined)
    const chosen = alone.length > 0 ? alone : own.slice(0, 1)
    if (chosen.length === 0) return test
    const reason = truncate(redactor.hide(chosen.find((entry) => entry.reason)?.reason ?? ''), MAX_REASON_LENGTH)
    const listings = chosen.map(({ line, name, target }) => ({ line, name, target }))
    return { ...test, knownFailure: { reason, file: shown, entries: listings, isListedAlone: alone.length > 0 } }
  })
  return { cases: marked, warnings }
}

/** Undefined if the entry names nothing on disk, whichever tests this run selects. */
function resolve(
  entry: KnownFailureEntry,
  names: ListedNames,
  cases: Case[],
  { place, workingDirectory }: { place: string; workingDirectory: string }
): ResolvedEntry | undefined {
  const { name } = entry
  if (name.startsWith('tag:')) {
    const tag = name.slice('tag:'.length)
    const matches = (test: Case): boolean => test.tags?.includes(tag) === true
    return cases.some(matches) || names.allTests().some((folder) => hasTag(folder, tag))
      ? { ...entry, matches }
      : undefined
  }
  const named = onlyFolder(names.foldersCalled(name), place, workingDirectory)
  if (named !== undefined) {
    const folder = realPath(named)
    if (holdsTest(folder)) return { ...entry, folder, matches: (test) => test.folder === folder }
    return { ...entry, matches: (test) => isWithin(folder, test.folder) }
  }
  const glob = isGlob(name) ? names.globFor(name) : undefined
  if (glob !== undefined) {
    const { covers } = searchScopeOf([glob], workingDirectory)
    return { ...entry, matches: (test) => covers(test.folder) }
  }
  const [first = '', second] = splitWords(name)
  if (second !== undefined && (isGlob(first) || names.foldersCalled(first).length > 0))
    throw new SetupError(`${place}: '${second}' follows the name. ${ENTRY_FORM}`)
  return undefined
}

function hasTag(folder: string, tag: string): boolean {
  const file = path.join(folder, 'tags')
  return isFile(file) && splitWords(readText(file)).includes(tag)
}

/** Whether an entry gives its test a target that no configuration builds it for. */
function lacksTarget({ folder, target }: ResolvedEntry, cases: Case[]): boolean {
  const own = cases.filter((test) => test.folder === folder && test.invalid === undefined)
  return target !== undefined && own.length > 0 && !own.flatMap(targetsOfTest).includes(target)
}

/** Every target that some configuration builds this case's test for. */
export function targetsOfTest({ target, readers }: Case): Target[] {
  return unique([target, ...readers.variants, ...readers.plain])
}
