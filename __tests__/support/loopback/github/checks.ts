import { notFound, paginate, refuse, type Call, type Endpoints } from './endpoint.js'
import type { Repository } from './repository.js'
import type { Annotation, CheckRun, State } from './state.js'

export type CheckRunChange = Partial<Omit<CheckRun, 'id' | 'output' | 'annotations'>> & {
  output?: CheckRun['output'] & { annotations?: Annotation[] }
}

function applyChange(run: CheckRun, { output, ...fields }: CheckRunChange): void {
  const { annotations = [], ...texts } = output ?? {}
  Object.assign(run, fields)
  Object.assign(run.output, texts)
  run.annotations.push(...annotations)
  if (fields.conclusion) run.status = 'completed'
}

const presentRun = (repository: Repository, { annotations, output, ...run }: CheckRun) => ({
  conclusion: null,
  external_id: '',
  ...run,
  html_url: `${repository.htmlUrl}/runs/${run.id}`,
  app: { slug: 'github-actions' },
  output: { title: null, summary: null, text: null, ...output, annotations_count: annotations.length }
})

const presentAnnotation = (annotation: Annotation) => ({
  start_column: null,
  end_column: null,
  title: null,
  raw_details: null,
  ...annotation
})

const findRun = (state: State, id: string) => state.checkRuns.find((run) => run.id === Number(id)) ?? notFound()

export const checkEndpoints: Endpoints = {
  'POST /check-runs': ({ repository, state, body }: Call<CheckRunChange & Pick<CheckRun, 'name' | 'head_sha'>>) => {
    const { name, head_sha } = body
    const id = state.checkRuns.length + 1
    const run: CheckRun = { id, name, head_sha, status: 'queued', output: {}, annotations: [] }
    applyChange(run, body)
    state.checkRuns.push(run)
    return { status: 201, body: presentRun(repository, run) }
  },

  'PATCH /check-runs/{check_run_id}': ({ repository, state, subject, body }: Call<CheckRunChange>) => {
    const run = findRun(state, subject)
    applyChange(run, body)
    return { status: 200, body: presentRun(repository, run) }
  },

  'GET /check-runs/{check_run_id}': ({ repository, state, subject }) => ({
    status: 200,
    body: presentRun(repository, findRun(state, subject))
  }),

  'GET /check-runs/{check_run_id}/annotations': ({ state, subject, url }) => {
    const { page, headers } = paginate(url, findRun(state, subject).annotations)
    return { status: 200, headers, body: page.map(presentAnnotation) }
  },

  'GET /commits/{ref}/check-runs': ({ repository, state, subject, url }) => {
    const sha = repository.resolve(subject, 'commit') ?? refuse(422, `No commit found for SHA: ${subject}`)
    const { check_name, status, filter } = Object.fromEntries(url.searchParams)
    const newestFirst = state.checkRuns.filter((run) => run.head_sha === sha).reverse()
    const matches = newestFirst
      .filter((run) => filter === 'all' || run === newestFirst.find(({ name }) => name === run.name))
      .filter((run) => (!check_name || run.name === check_name) && (!status || run.status === status))
    const { page, headers } = paginate(url, matches)
    const check_runs = page.map((run) => presentRun(repository, run))
    return { status: 200, headers, body: { total_count: matches.length, check_runs } }
  }
}
