import { plural } from '../../common/text.js'
import { bullets } from './syntax.js'

/** How much of each thing a page shows. */
export interface Detail {
  groups: number
  /** Differences shown under a group's heading. */
  examples: number
  /** Whether each test's own differences follow its name. */
  everyDiff: boolean
  /** Items in any one list. */
  items: number
  /** What a reader is told has been left out. */
  dropped?: string
}

const LEVELS: Detail[] = [
  { groups: Infinity, examples: 4, everyDiff: true, items: Infinity },
  { groups: Infinity, examples: 4, everyDiff: false, items: Infinity, dropped: "each test's own diff" },
  { groups: 50, examples: 1, everyDiff: false, items: 2000, dropped: 'most diffs' },
  { groups: 20, examples: 1, everyDiff: false, items: 100, dropped: 'most diffs and the ends of long lists' },
  { groups: 5, examples: 1, everyDiff: false, items: 20, dropped: 'most diffs and the ends of long lists' },
  { groups: 5, examples: 0, everyDiff: false, items: 3, dropped: 'all diffs and the ends of long lists' }
]

/** The fullest page that fits. Each is rendered whole, so no fence or tag is ever left open. */
export function fitted(mostBytes: number, render: (detail: Detail) => string, lastResort: string): string {
  for (const detail of LEVELS) {
    const note = detail.dropped
      ? `\n\n_To fit GitHub's size limit, this leaves out ${detail.dropped}. \`report.json\` has the rest._`
      : ''
    const page = `${render(detail)}${note}\n`
    if (Buffer.byteLength(page) <= mostBytes) return page
  }
  return `${lastResort}\n\n_All detail is left out, to fit GitHub's size limit. \`report.json\` has the rest._\n`
}

export function boundedList(items: string[], { items: most }: Detail): string {
  return bullets([
    ...items.slice(0, most),
    ...(items.length > most ? [`and ${plural(items.length - most, 'other')}`] : [])
  ])
}
