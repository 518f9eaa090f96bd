import { isUtf8 } from 'node:buffer'
import fs from 'node:fs'
import path from 'node:path'
import { SetupError } from '../common/errors.js'
import { isFile } from '../common/files.js'
import { findFileUpward } from '../common/paths.js'
import { cleanBytes, readText } from '../common/saved-text.js'
import { forDotnetTarget } from '../snapshot/kinds.js'

export const MARKERS = ['ghulflags', 'test.json'] as const
export type Marker = (typeof MARKERS)[number]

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
}

export interface Test extends TestFolder {
  marker: Marker
  /** Whether the rules of ghul-test 6 and later hold: exact output, the invariant culture, and `fixture/`. */
  hasNewerRules: boolean
  sources: string[]
  tags?: string[]
  build: 'compiler' | 'msbuild'
  flags: string[]
  weight: number
  /** The targets that `build_targets` names, if it applies. */
  variants: string[]
  skipReason?: string
  /** Why the folder cannot be run as it stands. */
  invalid?: string
}

export function has(test: TestFolder, name: string): boolean {
  return test.files.includes(name)
}

export function fileIn(test: TestFolder, name: string): string {
  return path.join(test.folder, name)
}

/** The text of a settings file, or none. A legacy code page is refused, since it could only be guessed. */
export function settingIn(test: TestFolder, name: string): string {
  if (!has(test, name)) return ''
  const bytes = cleanBytes(fs.readFileSync(fileIn(test, name)))
  if (bytes.includes(0) || !isUtf8(bytes)) throw new SetupError(`${name} is not UTF-8 text. Save it as UTF-8.`)
  return bytes.toString()
}

/** The file that holds an expectation for this test, or would hold it. */
export function expectationName(test: Test, expectation: string): string {
  const specific = forDotnetTarget(expectation)
  return test.variants.length > 0 && has(test, specific) ? specific : expectation
}

export function expects(test: Test, expectation: string): boolean {
  return has(test, expectationName(test, expectation))
}

/** Searches a test's project, and the files that MSBuild adds to it. */
export function projectSays(test: Test, pattern: RegExp): boolean {
  const projects = test.files.filter((name) => name.endsWith('proj')).map((name) => fileIn(test, name))
  const shared = ['props', 'targets'].flatMap((kind) => findFileUpward(test.folder, `Directory.Build.${kind}`) ?? [])
  return [...projects, ...shared].some((project) => isFile(project) && pattern.test(readText(project)))
}

export function isLibrary(test: Test): boolean {
  return test.flags.includes('--library')
}

export function writesBinary(test: Test): boolean {
  return !test.flags.some((flag) => /^(--type-check|--no-type-check|--assembler|-[GgS])$/.test(flag))
}

export function isRunnable(test: Test): boolean {
  return test.skipReason === undefined && test.invalid === undefined
}
