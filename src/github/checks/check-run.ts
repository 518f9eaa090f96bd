import { randomUUID } from 'node:crypto'
import type { Annotation } from '../../report/annotations.js'
import type { Api, Rest } from '../api.js'

export const CHECK_SUMMARY_BYTES = 65_000
const BATCH = 50
const OURS = 'ghul-test:'

type Output = NonNullable<NonNullable<Parameters<Rest['checks']['create']>[0]>['output']>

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

/** Creates one check run that holds the annotations. `delivered` hears how many have arrived so far. */
export async function createCheckRun(
  api: Api,
  check: CheckRun,
  annotations: Annotation[],
  delivered: (count: number) => void
): Promise<void> {
  const { name, head, title, summary } = check
  const output = (from: number): Output => ({
    title,
    summary,
    annotations: annotations.slice(from, from + BATCH).map(forApi)
  })
  const externalId = `${OURS}${check.origin}:${check.attempt}:${randomUUID()}`
  const { id } = await api.call(async (rest, isRetry) => {
    const earlier = isRetry
      ? (await checkRunsOf(rest, api, check)).find((run) => run.external_id === externalId)
      : undefined
    // It is complete from the start, so that a fault later on cannot leave it pending.
    const fields = {
      status: 'completed',
      conclusion: check.conclusion,
      details_url: check.detailsUrl,
      output: output(0)
    } as const
    return (
      earlier ??
      (await rest.checks.create({ ...api.repository, name, head_sha: head, external_id: externalId, ...fields })).data
    )
  })
  delivered(Math.min(BATCH, annotations.length))
  for (let from = BATCH; from < annotations.length; from += BATCH) {
    await api.call(async (rest, isRetry) => {
      const target = { ...api.repository, check_run_id: id }
      // Updates append, so a batch that arrived must not be sent again.
      if (isRetry && (await rest.checks.get(target)).data.output.annotations_count > from) return
      await rest.checks.update({ ...target, output: output(from) })
    })
    delivered(Math.min(from + BATCH, annotations.length))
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

/** Whether the check that the commit shows under this name holds the failures of this suite's earlier attempt. */
export async function hasStaleCheck(api: Api, check: CheckRun): Promise<boolean> {
  const runs = await api.call((rest) => checkRunsOf(rest, api, check))
  // A job of the same name is a check run too.
  const [latest] = runs.filter((run) => run.external_id?.startsWith(OURS)).sort((a, b) => b.id - a.id)
  const [, origin, attempt] = latest?.external_id?.split(':') ?? []
  return origin === check.origin && Number(attempt) < check.attempt && latest?.conclusion !== 'success'
}

async function checkRunsOf(
  rest: Rest,
  api: Api,
  { name, head }: CheckRun
): Promise<{ id: number; external_id: string | null; conclusion: string | null }[]> {
  const query = { ...api.repository, ref: head, check_name: name, filter: 'all', per_page: 100 } as const
  return (await rest.checks.listForRef(query)).data.check_runs
}
