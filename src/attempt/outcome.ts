import type { Failure } from '../model/failure.js'

/** What an expectation would have to hold for the test to pass. */
export interface ExpectationUpdate {
  /** Its name for any target, such as `run.expected`. */
  expectation: string
  /** Null stands for no file. */
  content: Buffer | null
  /** Says the same as no file, for where one has to stand in for another. */
  neutral?: string
}

/** What a step found. */
export interface Outcome {
  /** `evidence` is equal for two attempts that failed in the same way. */
  failures: { failure: Failure; evidence: string }[]
  wishes: ExpectationUpdate[]
  /** Why no wish of the attempt may be captured. */
  obstacle?: string
  /** ghul-test's intermediate files, which are written only if they are to be kept. */
  files: [string, Buffer][]
  /** What the failures name by hash, for the report's content store. */
  attachments: Buffer[]
}

/** The result of a step that later steps build on. */
export type Progress<T> = { isStopped: false; value: T; outcome: Outcome } | { isStopped: true; outcome: Outcome }

export const NOTHING: Outcome = { failures: [], wishes: [], files: [], attachments: [] }

export function failed(failure: Failure, evidence = ''): Outcome {
  return { ...NOTHING, failures: [{ failure, evidence: `${failure.kind} ${evidence}` }] }
}

export function wished(wish: ExpectationUpdate): Outcome {
  return { ...NOTHING, wishes: [wish] }
}

export function kept(files: Record<string, Buffer>): Outcome {
  return { ...NOTHING, files: Object.entries(files) }
}

export function combined(...outcomes: Outcome[]): Outcome {
  return {
    failures: outcomes.flatMap((outcome) => outcome.failures),
    wishes: outcomes.flatMap((outcome) => outcome.wishes),
    obstacle: outcomes.map((outcome) => outcome.obstacle).find(Boolean),
    files: outcomes.flatMap((outcome) => outcome.files),
    attachments: outcomes.flatMap((outcome) => outcome.attachments)
  }
}

export function reached<T>(value: T, ...outcomes: Outcome[]): Progress<T> {
  return { isStopped: false, value, outcome: combined(...outcomes) }
}

export function stopped(...outcomes: Outcome[]): Progress<never> {
  return { isStopped: true, outcome: combined(...outcomes) }
}
