import type { Location } from '../../model/failure.js'
import type { Report } from '../../model/report.js'
import { nameOf, type Target } from '../../model/target.js'
import { link, text } from './syntax.js'

/** Links to tests and their files at the tested commit. Names leave out the folders that all tests share. */
export class TestLinks {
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

  name(path: string): string {
    return text(path.startsWith(this.prefix) ? path.slice(this.prefix.length) : path)
  }

  test(path: string, target?: Target): string {
    return this.linked(this.name(nameOf({ path, target })), 'tree', path, '')
  }

  location(test: string, { path, line }: Location): string {
    const file = path.startsWith(`${test}/`) ? path.slice(test.length + 1) : path
    return this.linked(text(`${file}:${line}`), 'blob', path, `#L${line}`)
  }

  private linked(label: string, view: string, path: string, anchor: string): string {
    const { repositoryUrl, report } = this
    if (repositoryUrl === undefined || report.commit === undefined) return label
    // A round trip through UTF-8 replaces lone surrogates, which encodeURIComponent refuses.
    const encoded = Buffer.from(path).toString().split('/').map(encodeURIComponent).join('/')
    return link(label, `${repositoryUrl}/${view}/${report.commit}/${encoded}${anchor}`)
  }
}
