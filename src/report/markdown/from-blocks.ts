import { nameOf } from '../../model/target.js'
import type { Block, Inline } from '../blocks.js'
import { boundedList, type DetailLevel } from './size-limit.js'
import { blocks, code, fenced, folded, link, prose, table, text } from './syntax.js'
import type { TestLinks } from './test-links.js'

const ALERTS = { problem: 'CAUTION', warning: 'WARNING', note: 'NOTE' }

export function markdownOf(all: Block[], testLinks: TestLinks, detail: DetailLevel): string {
  return blocks(...all.map((block) => blockOf(block, testLinks, detail)))
}

function blockOf(block: Block, testLinks: TestLinks, detail: DetailLevel): string {
  const inline = (content: Inline): string => inlineMarkdownOf(content, testLinks)
  const nested = (inner: Block[]): string => markdownOf(inner, testLinks, detail)
  switch (block.kind) {
    case 'paragraph':
      return inline(block.content)
    case 'heading':
      return `### ${text(block.text)}`
    case 'output':
      return fenced('text', block.text)
    case 'command':
      return fenced('sh', block.command)
    case 'list':
      return boundedList(block.items.map(inline), detail)
    case 'table': {
      const rows = block.rows.slice(0, detail.items).map((cells) => cells.map(inline))
      if (block.total) rows.push(block.total.map((content) => inline({ kind: 'strong', content })))
      const titles = block.columns.map(({ title }) => title)
      const alignment = block.columns.map(({ isNumeric }) => (isNumeric ? '--:' : ':--'))
      return table(titles, alignment, rows)
    }
    case 'alert':
      return `> [!${ALERTS[block.level]}]\n${nested(block.blocks).replace(/^/gm, '> ')}`
    case 'folded':
      return folded(block.label, nested(block.blocks))
    case 'series':
      return nested(block.entries.slice(0, detail.items).flat())
  }
}

/** Without `testLinks`, a test is named by its whole path. */
export function inlineMarkdownOf(content: Inline, testLinks?: TestLinks): string {
  if (typeof content === 'string') return text(content)
  if (Array.isArray(content)) {
    // `text` writes a space at either end as an entity, which one between two parts does not need.
    const parts = content.map((part, index) => {
      const markdown = inlineMarkdownOf(part, testLinks)
      const opened = index > 0 && content[0] !== '' ? markdown.replace(/^&#32;/, ' ') : markdown
      return index < content.length - 1 && typeof part === 'string' ? opened.replace(/(?<!^)&#32;$/, ' ') : opened
    })
    return parts.join('')
  }
  switch (content.kind) {
    case 'code':
      return code(content.text)
    case 'prose':
      return prose(content.text)
    case 'strong':
      return `**${inlineMarkdownOf(content.content, testLinks)}**`
    case 'link':
      return link(content.text, content.url)
    case 'test':
      return testLinks?.test(content.path, content.target) ?? text(nameOf(content))
    case 'suite':
      return testLinks?.name(content.path) ?? text(content.path)
  }
}
