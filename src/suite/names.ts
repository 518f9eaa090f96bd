import path from 'node:path'
import { compareBytewise, groupBy } from '../common/collections.js'
import { isFolder } from '../common/files.js'
import { relativePosix } from '../common/paths.js'
import { isTarget, type Target } from '../model/target.js'

/** Where tests are looked up: on disk, or in a report. */
interface TestSource<T> {
  find: (patterns: string[]) => Promise<Matches<T>>
  nameOf: (test: T) => string
  isFor: (test: T, target: Target) => boolean
}

interface Matches<T> {
  tests: T[]
  /** Patterns that match no test. */
  unmatched: string[]
}

/** Splits a suffix such as `[wasm]` off a name, unless a folder is really called that. */
export function splitTarget(name: string, workingDirectory: string): { stem: string; target?: Target } {
  const [, stem = name, target] = /^(.+)\[(\w+)\]$/s.exec(name) ?? []
  const isLiteral = isFolder(path.resolve(workingDirectory, name.replace(/^!\s*/, '')))
  return isTarget(target) && !isLiteral ? { stem, target } : { stem: name }
}

/** The tests that patterns name, where `folder[target]` is one target of the tests in a folder. `searched` has no targets. */
export async function findNamed<T extends { path: string }>(
  patterns: string[],
  workingDirectory: string,
  { find, nameOf, isFor }: TestSource<T>
): Promise<Matches<T> & { searched: string[] }> {
  const isExclusion = (pattern: string): boolean => pattern.startsWith('!')
  const isPlain = (pattern: string): boolean => splitTarget(pattern, workingDirectory).target === undefined
  const exclusions = patterns.filter(isExclusion).filter(isPlain)
  const variants = new Map<string, T[]>()
  for (const pattern of patterns) {
    const { stem, target } = splitTarget(pattern, workingDirectory)
    if (target === undefined) continue
    const { tests } = await find([isExclusion(pattern) ? stem.slice(1).trim() : stem])
    const wanted = tests.filter((test) => isFor(test, target))
    // Where no test has that target, the brackets keep their meaning in a glob.
    if (wanted.length > 0) variants.set(pattern, wanted)
  }
  const plain = await find(patterns.filter((pattern) => !variants.has(pattern)))
  const included = [...variants].filter(([pattern]) => !isExclusion(pattern))
  const stems = included.map(([pattern]) => splitTarget(pattern, workingDirectory).stem)
  // One search applies the exclusions to them all, since a list may have hundreds of both.
  const kept = new Set(stems.length > 0 ? (await find([...stems, ...exclusions])).tests.map(nameOf) : [])
  const added = included.flatMap(([, tests]) => tests.filter((test) => kept.has(nameOf(test))))
  const excluded = new Set([...variants].flatMap(([pattern, tests]) => (isExclusion(pattern) ? tests.map(nameOf) : [])))
  const tests = [...groupBy([...plain.tests, ...added], nameOf)]
    .flatMap(([name, [test]]) => (excluded.has(name) ? [] : [test]))
    .sort((a, b) => compareBytewise(a.path, b.path))
  const searched = patterns.flatMap((pattern) => {
    if (!variants.has(pattern)) return pattern
    return isExclusion(pattern) ? [] : splitTarget(pattern, workingDirectory).stem
  })
  return { tests, unmatched: plain.unmatched, searched }
}

/** A folder as a pattern. A leading `-`, `!` or `@` would make it something else. */
export function asPattern(folder: string, workingDirectory: string): string {
  return relativePosix(workingDirectory, folder).replace(/^[-!@]/, './$&')
}

/** Whether a name holds any of the texts, in any case. With no texts, every name does. */
export function passesFilters(name: string, texts: string[]): boolean {
  return texts.length === 0 || texts.some((text) => name.toLowerCase().includes(text.toLowerCase()))
}
