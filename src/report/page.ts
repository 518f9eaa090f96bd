import { plural } from '../common/words.js'
import type { Location } from '../model/failure.js'
import type { Report } from '../model/report.js'
import { bullets, link, text } from './markdown.js'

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

/** Names tests briefly, and links to their files at the commit that was tested. */
export class Names {
  private readonly prefix: string

  /** `repositoryUrl` is the repository's page. Without it there are no links. */
  constructor(
    private readonly report: Report,
    private readonly repositoryUrl: string | undefined
  ) {
    const [first = [], ...others] = report.tests.map((test) => test.path.split('/').slice(0, -1))
    const shared = first.findIndex((part, index) => others.some((other) => other[index] !== part))
    this.prefix = (shared < 0 ? first : first.slice(0, shared)).map((part) => `${part}/`).join('')
  }

  plain(path: string): string {
    return text(path.startsWith(this.prefix) ? path.slice(this.prefix.length) : path)
  }

  test(path: string): string {
    return this.linked(this.plain(path), 'tree', path, '')
  }

  place(test: string, { path, line }: Location): string {
    const file = path.startsWith(`${test}/`) ? path.slice(test.length + 1) : path
    return this.linked(text(`${file}:${line}`), 'blob', path, `#L${line}`)
  }

  private linked(label: string, view: string, path: string, anchor: string): string {
    const { repositoryUrl, report } = this
    if (repositoryUrl === undefined || report.commit === undefined) return label
    // A round trip through UTF-8 replaces half characters, which have no URL.
    const encoded = Buffer.from(path).toString().split('/').map(encodeURIComponent).join('/')
    return link(label, `${repositoryUrl}/${view}/${report.commit}/${encoded}${anchor}`)
  }
}
