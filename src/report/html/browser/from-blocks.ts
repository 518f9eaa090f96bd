import { nameOf } from '../../../model/target.js'
import type { Block, Inline } from '../../blocks.js'
import { button, type DomChild, element, externalLink, lazyDetails, paged, withInlineCode } from './dom.js'
import { linkTo, NO_FILTERS } from './state.js'
import { copy, outputView, testLink } from './widgets.js'

export function blocksView(blocks: Block[]): DomChild {
  return blocks.map(blockView)
}

function blockView(block: Block): HTMLElement {
  switch (block.kind) {
    case 'paragraph':
      return element('p', '', inlineView(block.content))
    case 'heading':
      return element('h2', '', block.text)
    case 'output':
      return outputView(block.text)
    case 'command': {
      const copier = button('', 'Copy', () => copy(block.command, 'the command'))
      return element('div', 'command row', outputView(block.command), copier)
    }
    case 'list': {
      const item = (content: Inline): HTMLElement => element('li', '', inlineView(content))
      return paged(element('ul', 'bullets'), block.items, item, { first: 20, step: 200, noun: 'line' })
    }
    case 'table':
      return tableView(block)
    case 'alert':
      return element('div', `callout ${block.level}`, blocksView(block.blocks))
    case 'folded':
      return lazyDetails('folded', block.label, () => element('div', 'stack', blocksView(block.blocks)))
    case 'series': {
      const entry = (blocks: Block[]): HTMLElement => element('div', 'stack', blocksView(blocks))
      return paged(element('div', 'stack'), block.entries, entry, { first: 5, step: 50, noun: 'item' })
    }
  }
}

function tableView({ columns, rows, total }: Extract<Block, { kind: 'table' }>): HTMLElement {
  const row = (tag: 'th' | 'td', cells: Inline[]): HTMLElement =>
    element(
      'tr',
      '',
      ...cells.map((cell, index) => element(tag, columns[index]?.isNumeric ? 'numeric' : '', inlineView(cell)))
    )
  const table = element(
    'table',
    '',
    row(
      'th',
      columns.map(({ title }) => title)
    )
  )
  const all = total ? [...rows, total.map((content): Inline => ({ kind: 'strong', content }))] : rows
  return paged(table, all, (cells) => row('td', cells), { step: 200, noun: 'row' })
}

function inlineView(content: Inline): DomChild {
  if (typeof content === 'string') return content
  if (Array.isArray(content)) return content.map(inlineView)
  switch (content.kind) {
    case 'code':
      return element('code', '', content.text)
    case 'prose':
      return withInlineCode(content.text)
    case 'strong':
      return element('strong', '', inlineView(content.content))
    case 'link':
      return externalLink(content.url, content.text)
    case 'test':
      return testLink({ name: nameOf(content) })
    case 'suite':
      return element(
        'a',
        { href: linkTo({ ...NO_FILTERS, view: 'tests', suite: content.path }), 'data-stop': '' },
        content.path
      )
  }
}
