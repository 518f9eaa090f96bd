import { plural } from '../../common/text.js'
import { blocks, bullets } from './syntax.js'

/** How much a document shows. Less detail makes it fit GitHub's size limits. */
export interface DetailLevel {
  groups: number
  /** Differences shown under a group's heading. */
  examples: number
  /** Whether each test's own differences follow its name. */
  everyDiff: boolean
  /** Items in any one list. */
  items: number
  /** What this level leaves out, in words. */
  dropped?: string
}

const THE_REST = '`report.json` has the rest.'

const LEVELS: DetailLevel[] = [
  { groups: Infinity, examples: 4, everyDiff: true, items: Infinity },
  { groups: Infinity, examples: 4, everyDiff: false, items: Infinity, dropped: "each test's own diff" },
  { groups: 50, examples: 1, everyDiff: false, items: 2000, dropped: 'most diffs' },
  { groups: 20, examples: 1, everyDiff: false, items: 100, dropped: 'most diffs and the ends of long lists' },
  { groups: 5, examples: 1, everyDiff: false, items: 20, dropped: 'most diffs and the ends of long lists' },
  { groups: 5, examples: 0, everyDiff: false, items: 3, dropped: 'all diffs and the ends of long lists' }
]

/** Renders at the most detailed level that fits. Cutting the text instead could leave a fence or a tag open. */
export function renderWithinLimit(maxBytes: number, render: (detail: DetailLevel) => string, fallback: string): string {
  for (const detail of LEVELS) {
    const note = detail.dropped && `_To fit GitHub's size limit, this leaves out ${detail.dropped}. ${THE_REST}_`
    const markdown = `${blocks(render(detail), note)}\n`
    if (Buffer.byteLength(markdown) <= maxBytes) return markdown
  }
  return `${fallback}\n\n_All detail is left out, to fit GitHub's size limit. ${THE_REST}_\n`
}

export function boundedList(items: string[], { items: limit }: DetailLevel): string {
  if (items.length <= limit) return bullets(items)
  return bullets([...items.slice(0, limit), `and ${plural(items.length - limit, 'other')}`])
}
