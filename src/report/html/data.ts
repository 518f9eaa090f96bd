// The JSON in report.html. The page's script imports this file too, so it must not need Node.

import type { Target } from '../../model/target.js'
import type { Section } from '../blocks.js'
import type { CommandSource } from '../commands.js'

/** `known` is a known failure. `unfinished` is a test that had no result when the run was cancelled or stopped. */
export type Status = 'failed' | 'flaky' | 'passed' | 'skipped' | 'known' | 'unfinished'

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

export interface PageReview {
  /** `acceptable` if accepting the group writes some file. `captured` if this run has written them all. */
  state: 'acceptable' | 'refused' | 'captured'
  /** Why some or all of its tests cannot be accepted. */
  reasons: string[]
  /** The ids of the groups that it shares a file with. */
  needs: string[]
  expectsFailedBuild?: true
}

export interface PageGroup {
  id: string
  review: PageReview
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
  /** The part of an incomplete run that no test stands for. `share` is its width in the bar, in tests. */
  missing?: { label: string; share: number }
  facts: { text: string; url?: string }[]
  /** The URL of the tested commit's files. Append a path to link to one. */
  filesUrl?: string
  /** Tells this report's marks from those of another. */
  reviewKey: string
  sections: Section[]
  /** What did not fit, such as `3 images`. */
  leftOut: string[]
  tests: PageTest[]
  groups: PageGroup[]
}

/** PNG files in base64, by hash. */
export type PageImages = Record<string, string>

/** What the page makes commands from. Unlike in `PageData`, no character is spelled out. */
export interface PageCommands extends Pick<CommandSource, 'selection'> {
  links?: { folder?: string; run?: string }
  /** The id that stands for every acceptable group, where they are many. */
  idOfAll?: string
  /** The paths that `PageData` spells differently, by that spelling. */
  exactPaths: Record<string, string>
}
