// The parts of a document that can be written as Markdown or drawn on the page. The page's script imports this file.

import type { Target } from '../model/target.js'

/** A string is shown as it is, whatever it holds. */
export type Inline =
  | string
  | { kind: 'code'; text: string }
  /** One of this program's messages, in which a command or a setting may stand between backticks. */
  | { kind: 'prose'; text: string }
  | { kind: 'strong'; content: Inline }
  /** `text` must hold nothing from a test. */
  | { kind: 'link'; text: string; url: string }
  | { kind: 'test'; path: string; target?: Target }
  | { kind: 'suite'; path: string }
  | Inline[]

export type AlertLevel = 'problem' | 'warning' | 'note'

/** A renderer that lacks room may cut a list, a table or a series short. */
export type Block =
  | { kind: 'paragraph'; content: Inline }
  | { kind: 'heading'; text: string }
  | { kind: 'output'; text: string }
  | { kind: 'command'; command: string }
  | { kind: 'list'; items: Inline[] }
  | { kind: 'table'; columns: Column[]; rows: Inline[][]; total?: string[] }
  | { kind: 'alert'; level: AlertLevel; blocks: Block[] }
  /** `label` must hold nothing from a test. */
  | { kind: 'folded'; label: string; blocks: Block[] }
  | { kind: 'series'; entries: Block[][] }

export interface Section {
  /** The page shows a prominent section in every view, and any other in the view of the run. */
  isProminent: boolean
  blocks: Block[]
}

export interface Column {
  title: string
  isNumeric?: boolean
}

export function paragraph(...content: Inline[]): Block {
  return { kind: 'paragraph', content }
}

/** The blocks among `parts`, so that a condition can stand in for one. */
export function presentBlocks(...parts: (Block | Block[] | false | undefined)[]): Block[] {
  return parts.flatMap((part) => part || [])
}
