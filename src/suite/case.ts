import fs from 'node:fs'
import path from 'node:path'
import { readBytes, toUtf8 } from '../common/read-file.js'
import { nameOf, type Target } from '../model/target.js'
import { forTarget, isExpectation, SNAPSHOTS } from '../snapshot/kinds.js'
import type { ExpectationReaders } from './configuration.js'
import { fileIn, has, type Marker, type TestFolder } from './folder.js'
import type { KnownFailureEntry } from './known-failure-entries.js'
import type { Project } from './project-file.js'
import type { Rules } from './rules.js'

/** How a case is built. */
export type BuildMethod =
  | { by: 'compiler' }
  /** `fallback` says why a direct build was not possible. */
  | { by: 'msbuild'; fallback?: string }
  | { by: 'direct'; project: Project }
  | { by: 'ghul-cli'; name: string; command: string[] }

/** Why a case is expected to fail. One that is only disabled has no file and no entries. */
interface KnownFailure {
  reason: string
  /** The known-failures file, from the root. */
  file?: string
  entries: Omit<KnownFailureEntry, 'reason'>[]
  /** Whether the entries name just this test, so that its pass fails the run. */
  isListedAlone?: boolean
}

/** The unit that is run: a folder, a target, a way to build, and the rules that apply. */
export interface Case extends TestFolder {
  target: Target
  /** Whether `build_targets` made it. Only a variant has expectations of its own target. */
  isVariant: boolean
  /** Where it is built and run: for a variant, a copy of the folder. */
  workFolder: string
  build: BuildMethod
  rules: Rules
  marker: Marker
  /** The names of the .ghul files directly in the folder. */
  sources: string[]
  tags?: string[]
  flags: string[]
  isLibrary: boolean
  optimise?: number
  weight: number
  readers: ExpectationReaders
  /** Why this configuration does not build it. The report counts such cases, and has no result for them. */
  leftOutReason?: string
  skipReason?: string
  knownFailure?: KnownFailure
  /** The error in its files that stops it from running. */
  invalid?: string
  /** Where that error is, if known. */
  invalidAt?: { file: string; line: number }
}

export function nameOfCase({ path, target, isVariant }: Case): string {
  return nameOf({ path, target: isVariant ? target : undefined })
}

export function workFile(test: Case, name: string): string {
  return path.resolve(test.workFolder, name)
}

/** The file that holds an expectation for this case, or would hold it. */
export function expectationName(test: Case, expectation: string): string {
  const specific = forTarget(expectation, test.target)
  return test.isVariant && has(test, specific) ? specific : expectation
}

export function expects(test: Case, expectation: string): boolean {
  return has(test, expectationName(test, expectation))
}

export function savedExpectation(test: Case, expectation: string): Buffer | undefined {
  return expects(test, expectation) ? readBytes(fileIn(test, expectationName(test, expectation))) : undefined
}

/** True for a new test, and for one that only has to build and run with no output. */
export function hasNoExpectations(test: TestFolder): boolean {
  return !test.files.some(isExpectation)
}

/** Whether we start the compiler ourselves, rather than leave that to a build tool. */
export function callsCompiler({ build }: Case): boolean {
  return build.by === 'compiler' || build.by === 'direct'
}

export function writesBinary(test: Case): boolean {
  return !test.flags.some((flag) => /^(--type-check|--no-type-check|--assembler|-[GgS])$/.test(flag))
}

export function isRunnable(test: Case): boolean {
  return test.skipReason === undefined && test.invalid === undefined
}

const LARGEST_BYTE_ORDER_MARK = 3

export function hasEmptyIl(test: Case): boolean {
  const { expected } = SNAPSHOTS.il
  const file = fileIn(test, expectationName(test, expected))
  if (!expects(test, expected) || fs.statSync(file).size > LARGEST_BYTE_ORDER_MARK) return false
  return toUtf8(fs.readFileSync(file)).length === 0
}
