import { unique } from '../common/collections.js'
import { type Target, TARGETS } from '../model/target.js'
import type { Strictness } from './compare.js'

/** The files of one kind of text snapshot, and how they are compared. */
export interface SnapshotKind {
  expected: string
  actual: string
  /** `per-test` leaves it to the test's generation and its `ignore-space` file. */
  strictness: Strictness | 'per-test'
  /** Whether having no file says the same as an empty one. Otherwise a file's presence turns a check on. */
  absentMeansEmpty: boolean
  holdsDiagnostics?: true
}

const DIAGNOSTICS = { strictness: 'ignore-space', absentMeansEmpty: true, holdsDiagnostics: true } as const

export const SNAPSHOTS = {
  errors: { expected: 'err.expected', actual: 'err.sort', ...DIAGNOSTICS },
  warnings: { expected: 'warn.expected', actual: 'warn.sort', ...DIAGNOSTICS },
  il: { expected: 'il.expected', actual: 'il.out', strictness: 'ignore-space', absentMeansEmpty: false },
  format: { expected: 'format.expected', actual: 'format.out', strictness: 'exact', absentMeansEmpty: false },
  stdout: { expected: 'run.expected', actual: 'run.out', strictness: 'per-test', absentMeansEmpty: true },
  stderr: { expected: 'run.err.expected', actual: 'run.err', strictness: 'per-test', absentMeansEmpty: false }
} satisfies Record<string, SnapshotKind>

export type SnapshotName = keyof typeof SNAPSHOTS

export function diffNameOf({ expected }: SnapshotKind): string {
  return expected.replace(/expected$/, 'diff')
}

export const BUILD_MUST_FAIL = 'fail.expected'
export const EXIT_STATUS = 'run.exit.expected'

const TEXT_EXPECTATIONS = Object.values(SNAPSHOTS).map((kind) => kind.expected)
export const FIXED_EXPECTATIONS = [...TEXT_EXPECTATIONS, BUILD_MUST_FAIL, EXIT_STATUS]

function isImageExpectation(name: string): boolean {
  return /^[^/\\:\0]+\.png\.expected$/.test(name)
}

/** The name of one target's own expectation, which overrides the shared one. */
export function forTarget(expectation: string, target: Target): string {
  return expectation.replace(/\.expected$/, `.${target}.expected`)
}

const TARGET_ENDING = new RegExp(`\\.(${TARGETS.join('|')})\\.expected$`)

export function forAnyTarget(expectation: string): string {
  return expectation.replace(TARGET_ENDING, '.expected')
}

/** Whether an expectation is about the program's run, and so goes unread when nothing is run. */
export function describesRun(name: string): boolean {
  return isExpectation(name) && /^run\.|\.png\./.test(name)
}

/** The images that a folder's files assert, in name order. */
export function expectedImages(files: string[]): string[] {
  return unique(files.map(forAnyTarget).filter(isImageExpectation)).map((name) => name.slice(0, -'.expected'.length))
}

export function isExpectation(name: string): boolean {
  return FIXED_EXPECTATIONS.includes(forAnyTarget(name)) || isImageExpectation(forAnyTarget(name))
}
