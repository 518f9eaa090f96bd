import { randomUUID } from 'node:crypto'
import type { Annotation } from '../../report/annotations.js'
import type { Api, FindResult, Rest } from '../api.js'

export const MAX_CHECK_SUMMARY_BYTES = 65_000
const BATCH = 50
/** For a `findResult` lookup. If it fails, the write's next try repeats it. */
const NO_RETRY = { request: { retries: 0 } }
const ID_PREFIX = 'ghul-test:'

type Output = NonNullable<NonNullable<Parameters<Rest['checks']['create']>[0]>['output']>
type Listed = Awaited<ReturnType<Rest['checks']['listForRef']>>['data']['check_runs']

export interface CheckRun {
  name: string
  head: string
  /** Tells this suite's check runs from others of the same name. It has no colon. */
  origin: string
  attempt: number
  detailsUrl: string
  conclusion: 'success' | 'failure' | 'neutral'
  title: string
  summary: string
}

/** Creates one check run that holds the annotations. `onSent` is called with the number sent so far. */
export async function createCheckRun(
  api: Api,
  check: CheckRun,
  annotations: Annotation[],
  onSent: (count: number) => void
): Promise<void> {
  const { name, head, title, summary } = check
  const output = (from: number): Output => ({
    title,
    summary,
    annotations: annotations.slice(from, from + BATCH).map(forApi)
  })
  const externalId = `${ID_PREFIX}${check.origin}:${check.attempt}:${randomUUID()}`
  const creation = {
    name,
    head_sha: head,
    external_id: externalId,
    // It is created as completed, so that a later error cannot leave it pending.
    status: 'completed',
    conclusion: check.conclusion,
    details_url: check.detailsUrl,
    output: output(0),
    request: {
      findResult: async () => (await listCheckRuns(api, check, NO_RETRY)).find((run) => run.external_id === externalId)
    }
  } as const
  const { data: created } = await api.call(({ rest }) => rest.checks.create({ ...api.repository, ...creation }))
  onSent(Math.min(BATCH, annotations.length))

  const target = { ...api.repository, check_run_id: created.id }
  for (let sent = BATCH; sent < annotations.length; sent += BATCH) {
    // A higher count shows that this batch arrived.
    const findResult: FindResult = async () => {
      const { data } = await api.call(({ rest }) => rest.checks.get({ ...target, ...NO_RETRY }))
      return data.output.annotations_count > sent ? data : undefined
    }
    await api.call(({ rest }) => rest.checks.update({ ...target, output: output(sent), request: { findResult } }))
    onSent(Math.min(sent + BATCH, annotations.length))
  }
}

function forApi({ location, title, message }: Annotation): NonNullable<Output['annotations']>[number] {
  return {
    path: location.path,
    start_line: location.line,
    end_line: location.endLine ?? location.line,
    start_column: location.column,
    end_column: location.endColumn,
    annotation_level: 'failure',
    title,
    message
  }
}

/** Whether the commit's latest check run of this name is a failure from an earlier attempt of this workflow run. */
export async function hasStaleCheck(api: Api, check: CheckRun): Promise<boolean> {
  const runs = await listCheckRuns(api, check)
  // A job of the same name is a check run too.
  const [latest] = runs.filter((run) => run.external_id?.startsWith(ID_PREFIX)).sort((a, b) => b.id - a.id)
  const [, origin, attempt] = latest?.external_id?.split(':') ?? []
  return origin === check.origin && Number(attempt) < check.attempt && latest?.conclusion !== 'success'
}

async function listCheckRuns(api: Api, { name, head }: CheckRun, parameters = {}): Promise<Listed> {
  const query = { ...api.repository, ref: head, check_name: name, filter: 'all', per_page: 100 } as const
  return (await api.call(({ rest }) => rest.checks.listForRef({ ...query, ...parameters }))).data.check_runs
}
