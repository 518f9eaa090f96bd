import * as v from 'valibot'
import { committedTree, markNewTests } from '../capture/history.js'
import { unique } from '../common/collections.js'
import { variable } from '../common/environment.js'
import { SetupError } from '../common/errors.js'
import { withScratchFolder } from '../common/files.js'
import { COMMIT_SHA, headCommit } from '../common/git.js'
import { readJson } from '../common/json.js'
import type { GitHub } from '../github/connection.js'
import type { RunEvent } from '../github/event.js'
import type { Report } from '../model/report.js'
import type { Settings } from '../model/settings.js'
import { mergeFolders, mergeFound } from '../pipeline/merge-folders.js'
import type { ReportFolder } from '../pipeline/report-folder.js'
import { runSuite } from '../pipeline/run-suite.js'
import { progressLine } from '../report/progress.js'
import type { Base } from '../suite/change.js'
import { NO_CACHE } from '../toolchain/cache.js'
import { downloadShards, type ShardSearch } from './artifacts/download.js'
import { actionsCache } from './cache.js'
import { type Inputs, scratchPrefix } from './inputs.js'
import { actionLog as log } from './log.js'

/** Runs the tests, or merges the reports of jobs that did. */
export function obtainReport(
  inputs: Inputs,
  github: GitHub,
  folder: ReportFolder,
  signal: AbortSignal
): Promise<Report> {
  if (inputs.mergeShards) return reportOfShards(inputs, github, folder, signal)
  if (inputs.mergeReports.length > 0) return reportOfFolders(inputs, github, folder)
  return reportOfRun(inputs, github, folder, signal)
}

async function reportOfRun(
  inputs: Inputs,
  { event, objects }: GitHub,
  folder: ReportFolder,
  signal: AbortSignal
): Promise<Report> {
  const { settings, token } = inputs
  folder.clear()
  const report = await runSuite({
    settings,
    log,
    signal,
    token,
    openCache: inputs.cache ? actionsCache : () => NO_CACHE,
    base: baseOf({ event, objects }, settings),
    store: folder.store,
    progress: (result, done, total) => log.info(progressLine(result, result.path, done, total))
  })
  const { base } = event
  await markNewTests(report, () => committedTree(settings.root))
  // Where the earlier tree cannot be had, no test counts as new, which only makes capture stricter.
  if (base !== undefined) await markNewTests(report, (tests) => objects.tree(base, tests).catch(() => undefined))
  return { ...report, attempt: event.attempt, commit: report.commit ?? COMMIT_SHA.exec(event.commit)?.[0] }
}

/** A run on a schedule, or of a new branch, has no change. */
function baseOf({ event, objects }: Pick<GitHub, 'event' | 'objects'>, settings: Settings): Base {
  // A request is not worth making only to put the changed tests first, unless the run may stop early.
  const mayFetch = settings.onlyChanged || settings.maxFailures !== undefined
  return {
    name: COMMIT_SHA.exec(event.base ?? '')?.[0],
    fetchTree: mayFetch ? (commit) => objects.tree(commit) : undefined,
    countsUntracked: false
  }
}

async function reportOfFolders(
  { settings, mergeReports }: Inputs,
  { event }: GitHub,
  folder: ReportFolder
): Promise<Report> {
  const commits = await commitsOf(event, settings.root)
  return mergeFolders({ patterns: mergeReports, workingDirectory: settings.workingDirectory, commits }, folder)
}

async function reportOfShards(
  { settings, checkName, token }: Inputs,
  { event }: GitHub,
  folder: ReportFolder,
  signal: AbortSignal
): Promise<Report> {
  folder.clear()
  const commits = await commitsOf(event, settings.root)
  const findBy = event.name === 'workflow_run' ? triggeringRun(event, token) : undefined
  const ifNone = findBy
    ? `The triggering run has no valid report of '${checkName}'. Give its step the same check-name, and upload: true.`
    : `This run has no valid shard of '${checkName}'. Check that this job needs the shards' job, and that they have the same check-name and did not fail in set-up.`
  return withScratchFolder(scratchPrefix('shards'), async (scratch) => {
    const { found, problems } = await downloadShards({ checkName, findBy, signal }, scratch)
    const merged = mergeFound(found, commits, folder, [ifNone, ...problems].join('\n'))
    return { ...merged, problems: [...problems, ...merged.problems] }
  })
}

function triggeringRun({ owner, repo }: RunEvent, token: string | undefined): ShardSearch['findBy'] {
  if (token === undefined) {
    throw new SetupError("merge-shards needs a token with actions: read to fetch another run's reports.")
  }
  const payload = readJson(
    variable('GITHUB_EVENT_PATH') ?? '',
    v.object({ workflow_run: v.object({ id: v.number() }) })
  )
  return { token, workflowRunId: payload.workflow_run.id, repositoryOwner: owner, repositoryName: repo }
}

/** The commits that merged reports may be of. A workflow_run event does not say which merge commit its run tested. */
async function commitsOf(event: RunEvent, root: string): Promise<string[]> {
  if (event.name === 'workflow_run') return []
  return unique([event.commit, event.head, (await headCommit(root)) ?? '']).filter(Boolean)
}
