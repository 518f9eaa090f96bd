// The JSON in report.html. The page's script imports this file too, so it must not need Node.

import type { Target } from '../../model/target.js'

export type Status = 'failed' | 'flaky' | 'passed' | 'skipped'

export interface PageTest {
  path: string
  /** The path, followed by the target if this is a variant. */
  name: string
  target: Target
  suite: string
  status: Status
  durationMs: number
  /** Its failures in a few words, or why it was skipped. */
  note?: string
  /** The argument that selects it in a command, if that is not its path. */
  argument?: string
  canAccept?: true
  /** Why it cannot be accepted. */
  refusal?: string
}

export interface SourceLine {
  number: number
  /** The text before a diagnostic's span, then the span and what follows it, if it touches this line. */
  parts: [string] | [string, string, string]
}

export interface PageChange {
  /** Indices into `PageData.tests`: the cases of one test that have this change. */
  tests: number[]
  headline: string
  file: string
  /** Missing for an image. */
  line?: number
  notes: string[]
  /** A unified diff, or a diagnostic's wording before and after. */
  diff: string[]
  output: string
  /** Set for a diagnostic, and empty where the report holds none of its source. */
  source?: SourceLine[]
  /** Keys of `PageImages`, which lacks any image that did not fit. */
  images?: { expected?: string; actual?: string }
}

export interface PageGroup {
  title: string
  /** Whether the tests are broken, as by a crash, rather than only differing from their expectations. */
  isBroken: boolean
  tests: number[]
  /** The examples come first. */
  changes: PageChange[]
  /** How many of `changes` are examples. */
  examples: number
  changesLeftOut: number
}

export interface PageData {
  verdict: { words: string; status: Status }
  overview: string
  totals: Record<Status, number>
  facts: { text: string; url?: string }[]
  /** The URL of the tested commit's files. Append a path to link to one. */
  filesUrl?: string
  /** Append tests' arguments to either. Missing if a command cannot select single tests. */
  commands?: { run: string; accept: string }
  problems: string[]
  warnings: string[]
  toolchain: { name: string; value: string; reason: string }[]
  /** What did not fit, such as `3 images`. */
  leftOut: string[]
  tests: PageTest[]
  groups: PageGroup[]
}

/** PNG files in base64, by hash. */
export type PageImages = Record<string, string>
