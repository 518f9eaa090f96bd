import type { Location } from '../../model/failure.js'
import type { Report, TestResult } from '../../model/report.js'
import { nameOf } from '../../model/target.js'
import { link, text } from './syntax.js'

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

  result({ path, target }: TestResult): string {
    return this.linked(this.plain(nameOf({ path, target })), 'tree', path, '')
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
