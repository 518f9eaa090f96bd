import { isUtf8 } from 'node:buffer'
import path from 'node:path'
import { SetupError } from '../common/errors.js'
import { isFile, listFolder } from '../common/files.js'
import { sha256 } from '../common/hash.js'
import { findFileUpward } from '../common/paths.js'
import { readBytes, readText, toUtf8 } from '../common/read-file.js'
import type { ContentStore } from '../model/content-store.js'
import type { FileUpdate } from '../model/report.js'
import { withoutCrBeforeLf } from '../snapshot/compare.js'
import { isExpectation } from '../snapshot/kinds.js'

export const MARKERS = ['ghulflags', 'test.json', 'ghul-project.json'] as const
export type Marker = (typeof MARKERS)[number]

/** The markers of a test that ghul-cli does not build, older first. */
export const COMPILER_MARKERS: Marker[] = ['ghulflags', 'test.json']

export const FAILED_MARKER = 'failed'

/** A folder that holds a marker. */
export interface TestFolder {
  /** Real and absolute. */
  folder: string
  /** From the repository root. */
  path: string
  suite: string
  /** The names in the folder when it was found, in bytewise order. */
  files: string[]
  /** The files in and below the folder that git tracks, with forward slashes. Missing where git cannot say. */
  tracked?: ReadonlySet<string>
  /** Those that git tracks as links. Without `core.symlinks` they are plain files on disk. */
  trackedLinks?: ReadonlySet<string>
}

export function has(test: TestFolder, name: string): boolean {
  return test.files.includes(name)
}

export function fileIn(test: TestFolder, name: string): string {
  return path.join(test.folder, name)
}

/** The text of a settings file, or '' if there is none. It must be Unicode, since a code page cannot be detected. */
export function readSettingsFile(test: TestFolder, name: string): string {
  if (!has(test, name)) return ''
  const bytes = toUtf8(readBytes(fileIn(test, name)))
  if (bytes.includes(0) || !isUtf8(bytes)) throw new SetupError(`${name} is not UTF-8 text. Save it as UTF-8.`)
  return bytes.toString()
}

/** Whether a test's project, or a Directory.Build file that applies to it, matches the pattern. */
export function projectMatches(test: TestFolder, pattern: RegExp): boolean {
  const projects = test.files.filter((name) => name.endsWith('proj')).map((name) => fileIn(test, name))
  const shared = ['props', 'targets'].flatMap((kind) => findFileUpward(test.folder, `Directory.Build.${kind}`) ?? [])
  return [...projects, ...shared].some((project) => isFile(project) && pattern.test(readText(project)))
}

/** A hash that ignores line endings, so that it is the same in every checkout. */
export function fingerprintOf(name: string, content: Buffer): string {
  return sha256(name.includes('.png.') ? content : withoutCrBeforeLf(content))
}

/** An update with its fingerprints, where those differ from its hashes. */
export function withFingerprints({ file, before, after, executable }: FileUpdate, store: ContentStore): FileUpdate {
  const of = (hash: string | null): string | null => hash && fingerprintOf(file, store.get(hash))
  const fingerprints = { before: of(before), after: of(after) }
  const differ = fingerprints.before !== before || fingerprints.after !== after
  return { file, before, after, executable, ...(differ && { fingerprints }) }
}

/** Every expectation in a test's folder, by name. */
export function fingerprintsIn(folder: string): Record<string, string> {
  const names = listFolder(folder).filter((name) => isExpectation(name) && isFile(path.join(folder, name)))
  return Object.fromEntries(names.map((name) => [name, fingerprintOf(name, readBytes(path.join(folder, name)))]))
}

/** Names a file that two sets of fingerprints disagree on. */
export function findDifference(then: Record<string, string>, now: Record<string, string>): string | undefined {
  return Object.keys({ ...then, ...now }).find((name) => then[name] !== now[name])
}
