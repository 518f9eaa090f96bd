import type { CheckRunChange } from './checks.js'
import type { Repository } from './repository.js'
import type { Annotation } from './state.js'

type Rule = [isBroken: boolean, breach: string]

const broken = (rules: Rule[]) => rules.filter(([isBroken]) => isBroken).map(([, breach]) => breach)

const maxCharacters = (field: string, limit: number, text = ''): Rule => [
  [...text].length > limit,
  `${field} is longer than ${limit} characters`
]

const maxBytes = (field: string, limit: number, text = ''): Rule => [
  Buffer.byteLength(text) > limit,
  `${field} is longer than ${limit} bytes`
]

function annotationBreaches(annotation: Annotation): string[] {
  const { path, start_line, end_line, start_column, end_column, title, message, raw_details } = annotation
  const columns = [start_column, end_column].filter((column) => column !== undefined)
  return broken([
    [/^$|^\/|^[a-z]:|\\|(^|\/)\.\.?(\/|$)/i.test(path), `path '${path}' is not relative to the repository root`],
    [Math.min(start_line, end_line, ...columns) < 1, 'positions start at 1'],
    [start_line > end_line, 'start_line is after end_line'],
    [(start_column ?? 0) > (end_column ?? Infinity), 'start_column is after end_column'],
    [columns.length > 0 && start_line !== end_line, 'columns are allowed only within one line'],
    [message === '', 'message is empty'],
    maxCharacters('title', 255, title),
    maxBytes('message', 65536, message),
    maxBytes('raw_details', 65536, raw_details)
  ])
}

function checkRunBreaches({ head_sha, status, conclusion, output }: CheckRunChange, repository: Repository): string[] {
  return [
    ...broken([
      [head_sha !== undefined && !repository.has(head_sha, 'commit'), `No commit found for SHA: ${head_sha}`],
      [status === 'completed' && !conclusion, 'a completed check run needs a conclusion'],
      // The description counts characters, but GitHub is reported to count bytes.
      maxBytes('summary', 65535, output?.summary),
      maxBytes('text', 65535, output?.text)
    ]),
    ...(output?.annotations ?? []).flatMap((annotation, index) =>
      annotationBreaches(annotation).map((breach) => `annotation ${index}: ${breach}`)
    )
  ]
}

const pullBreaches = ({ title, body }: { title?: string; body?: string }) =>
  broken([maxCharacters('title', 256, title), maxCharacters('body', 65536, body)])

/** The limits that the OpenAPI description leaves out. `body` must already have passed its schema. */
export function limitBreaches(route: string, body: object, repository: Repository): string[] {
  if (route.includes('/check-runs')) return checkRunBreaches(body, repository)
  return /\/pulls|\/comments/.test(route) ? pullBreaches(body) : []
}
