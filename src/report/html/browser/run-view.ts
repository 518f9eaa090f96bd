import { element } from './dom.js'
import { blocksView } from './from-blocks.js'
import { report } from './report.js'

/** The sections of the outline that the heading does not show. */
export function runView(): HTMLElement {
  const cards = report.sections
    .filter(({ isProminent }) => !isProminent)
    .map(({ blocks }) => element('section', 'card box section stack', blocksView(blocks)))
  return cards.length > 0 ? element('div', 'cards stack', cards) : element('p', 'empty quiet', 'Nothing more is known.')
}
