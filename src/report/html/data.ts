// What report.html holds, as JSON, for its script to show. Both sides import this file, so it needs neither Node nor a DOM.

export type Status = 'failed' | 'flaky' | 'passed' | 'skipped'

export interface PageTest {
  path: string
  /** With its target, for a variant. */
  name: string
  target: string
  suite: string
  status: Status
  durationMs: number
  /** Its failures in a few words, or why it was skipped. */
  note?: string
  /** How a command names it, where that is not its path. */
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
  /** Indices of `tests`: one folder's variants that have this change. */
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
  /** Keys of `images`. Either may be missing there. */
  images?: { expected: string; actual: string }
}

export interface PageGroup {
  title: string
  /** Whether something broke, rather than drifted. */
  isFault: boolean
  tests: number[]
  /** Those that stand for the rest come first. */
  changes: PageChange[]
  examples: number
  changesLeftOut: number
}

export interface PageData {
  verdict: { words: string; status: Status }
  overview: string
  totals: Record<Status, number>
  facts: { text: string; url?: string }[]
  /** Followed by a path, it is the address of a file at the commit that was tested. */
  filesUrl?: string
  /** Each is followed by tests' arguments. Missing where tests cannot be named one by one. */
  commands?: { run: string; accept: string }
  problems: string[]
  warnings: string[]
  toolchain: { name: string; value: string; reason: string }[]
  /** What did not fit, in sentences. */
  leftOut: string[]
  tests: PageTest[]
  groups: PageGroup[]
}

/** PNG files in base64, by hash. */
export type PageImages = Record<string, string>
