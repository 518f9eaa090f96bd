import { committedTree, markNewTests } from '../capture/history.js'
import { unique } from '../common/collections.js'
import { SetupError } from '../common/errors.js'
import { withTempFolder } from '../common/files.js'
import { COMMIT_SHA, headCommit } from '../common/git.js'
import type { GitHub } from '../github/connection.js'
import type { RunEvent } from '../github/event.js'
import type { Report } from '../model/report.js'
import type { Settings } from '../model/settings.js'
import { mergeFolders, mergeFoundReports } from '../pipeline/merge-folders.js'
import { runSuite } from '../pipeline/run-suite.js'
import { withSafeOptions } from '../report/commands.js'
import { progressLine } from '../report/describe.js'
import type { Base } from '../suite/only-changed.js'
import { NO_CACHE } from '../toolchain/set-up-context.js'
import { downloadShards, type OtherRun } from './artifacts.js'
import { actionsCache } from './cache.js'
import { type Job, runnerTempPrefix } from './job.js'

/** Runs the tests, or merges the reports of jobs that did. */
export async function obtainReport(job: Job): Promise<Report> {
  const { settings, github, folder } = job
  const { mergeShards, mergeReports: patterns, workingDirectory } = settings
  if (!mergeShards && patterns.length === 0) return reportOfRun(job)
  const commits = await allowedCommits(github.event, settings.root)
  const merged = await (mergeShards
    ? reportOfShards(job, commits)
    : mergeFolders({ patterns, workingDirectory, commits }, folder))
  return github.event.upstream?.source ? withSafeOptions(merged) : merged
}

async function reportOfRun({ settings, log, github: { event, objects }, folder, signal }: Job): Promise<Report> {
  folder.clear()
  const report = await runSuite({
    settings,
    log,
    signal,
    openCache: settings.useCache ? actionsCache : () => NO_CACHE,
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

async function reportOfShards(job: Job, commits: string[]): Promise<Report> {
  const {
    settings: { checkName, token },
    github: { event },
    folder
  } = job
  folder.clear()
  const findBy = triggeringRun(event, token)
  const ifNone = findBy
    ? `The triggering run has no valid report of '${checkName}'. Give its step the same check-name, and upload: true.`
    : `This run has no valid shard of '${checkName}'. Check that this job needs the shards' job, and that they have the same check-name and did not fail in set-up.`
  return withTempFolder(runnerTempPrefix('shards'), async (scratch) => {
    const { found, problems } = await downloadShards(job, findBy, scratch)
    const merged = mergeFoundReports(found, commits, folder, [ifNone, ...problems].join('\n'))
    return { ...merged, problems: [...problems, ...merged.problems] }
  })
}

function triggeringRun({ owner, repo, upstream }: RunEvent, token: string | undefined): OtherRun | undefined {
  if (!upstream) return undefined
  if (token === undefined) {
    throw new SetupError("merge-shards needs a token with actions: read to fetch another run's reports.")
  }
  return { token, workflowRunId: upstream.runId, repositoryOwner: owner, repositoryName: repo }
}

/** The commits that merged reports may be of. A workflow_run event does not say which merge commit its run tested. */
async function allowedCommits(event: RunEvent, root: string): Promise<string[]> {
  if (event.name === 'workflow_run') return []
  return unique([event.commit, event.head, (await headCommit(root)) ?? '']).filter(Boolean)
}
