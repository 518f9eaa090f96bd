import { printable } from '../../common/printable.js'
import { MIB } from '../../common/read-file.js'
import type { Block } from '../blocks.js'
import { printableCommand } from '../shell-words.js'

/** JSON that is safe inside a script element, with invisible characters made visible. */
export function embeddedJson(value: unknown): string {
  // A command must name the same file when it is pasted.
  const replacer = (key: string, each: unknown): unknown =>
    typeof each === 'string' && /[^ -~]/.test(each) ? (key === 'command' ? printableCommand : printable)(each) : each
  return JSON.stringify(value, replacer).replaceAll('<', '\\u003c')
}

/** JSON that is safe inside a script element, and keeps every character. */
export function exactJson(value: unknown): string {
  return JSON.stringify(value).replace(/[^ -~]|</g, (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

/** The bytes that one part of the page may still use. */
export class SizeBudget {
  private used = 0
  /** How many values did not fit. */
  refused = 0

  constructor(private readonly mebibytes: number) {}

  tryAdd(value: unknown, toJson = embeddedJson): boolean {
    const used = this.used + Buffer.byteLength(toJson([value]))
    const fits = used <= this.mebibytes * MIB
    if (fits) this.used = used
    else this.refused++
    return fits
  }

  keep<T>(items: T[]): T[] {
    return items.filter((item) => this.tryAdd(item))
  }

  /** As `keep`, but a block of many parts keeps those that fit. */
  keepBlocks(blocks: Block[]): Block[] {
    return blocks.flatMap((block): Block[] => {
      if ('blocks' in block) return [{ ...block, blocks: this.keepBlocks(block.blocks) }]
      if (block.kind === 'list') return [{ ...block, items: this.keep(block.items) }]
      if (block.kind === 'table') return [{ ...block, rows: this.keep(block.rows) }]
      return block.kind === 'series' ? [{ ...block, entries: this.keep(block.entries) }] : this.keep([block])
    })
  }
}
