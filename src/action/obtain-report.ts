import path from 'node:path'
import { committedTree, markNewTests } from '../capture/history.js'
import { withCheckedEntryFiles } from '../capture/known-failures.js'
import { unique } from '../common/collections.js'
import { SetupError } from '../common/errors.js'
import { withTempFolder } from '../common/files.js'
import { COMMIT_SHA, headCommit } from '../common/git.js'
import type { Log } from '../common/log.js'
import { isWithin, relativePosix } from '../common/paths.js'
import type { RunEvent } from '../github/event.js'
import type { Report } from '../model/report.js'
import type { Settings } from '../model/settings.js'
import { describeWritten, writeBuildCommands } from '../pipeline/build-commands.js'
import { UNFINISHED, withoutChanges } from '../pipeline/fatal-report.js'
import { mergeFolders, mergeFoundReports } from '../pipeline/merge-folders.js'
import { runSuite } from '../pipeline/run-suite.js'
import { withSafeOptions } from '../report/commands.js'
import { progressLine } from '../report/describe.js'
import { NO_CACHE } from '../toolchain/set-up-context.js'
import { downloadShards, type OtherRun, uploadStart } from './artifacts.js'
import { baseOf, withBase } from './base.js'
import { actionsCache } from './cache.js'
import { fatalReportOf, isMerging, type Job, jobForTests, runnerTempPrefix } from './job.js'
import { isStepGreen } from './publish.js'

/** Runs the tests, writes their commands, or merges the reports of jobs that ran them. */
export async function obtainReport(job: Job): Promise<Report> {
  const { settings, inputErrors, repository } = job
  if (inputErrors.length > 0) throw inputErrors[0]
  if (settings.commandsFile !== undefined && (isMerging(settings) || settings.capture !== 'none')) {
    throw new SetupError(
      'The commands input runs nothing, so it does not go with capture or a merge. Give it a step of its own.'
    )
  }
  if (isMerging(settings)) return withShardResults(await reportOfMerge(job), settings)
  job.folder.clear()
  job.folder.write(withoutChanges(fatalReportOf(job, UNFINISHED), settings.checkName))
  await uploadStart(job)
  const report = await reportOfRun(jobForTests(job, { repository }))
  return repository === undefined ? report : inRepository(report, repository, settings)
}

async function reportOfMerge(job: Job): Promise<Report> {
  const { settings, github, folder } = job
  const { mergeShards, mergeReports: patterns, workingDirectory } = settings
  const commits = await allowedCommits(github.event, settings.root)
  const merged = await (mergeShards
    ? reportOfShards(job, commits)
    : mergeFolders({ patterns, workingDirectory, commits }, folder))
  const report = withCheckedEntryFiles(merged, settings.knownFailures, settings.root)
  return github.event.upstream?.source ? withSafeOptions(report) : report
}

/** A job that could upload nothing leaves its earlier report standing. A merge that fails anyway needs no more blame. */
function withShardResults(report: Report, settings: Settings): Report {
  const result = settings.shardResults.find((each) => each !== 'success')
  if (result === undefined || !isStepGreen(report, settings)) return report
  const problem = `The shards' job ended as '${settings.redactor.hide(result)}', which its reports do not account for. A shard may have failed outside the tests, or left only the report of an earlier attempt. See its log, and run it again.`
  return { ...report, problems: [...report.problems, problem] }
}

/** Names the tests' repository, and makes the report's commands work in a checkout of it alone. */
function inRepository(report: Report, repository: string, { root, workingDirectory, redactor }: Settings): Report {
  const value = redactor.hide(repository)
  const row = { name: 'Tests', value, reason: "checked out from another repository than the workflow's" }
  const named = { ...report, repository: value, toolchain: [...report.toolchain, row] }
  if (isWithin(root, workingDirectory)) return named
  const fromRoot = (pattern: string): string =>
    pattern.replace(
      /^(!?@?)(.*)/,
      (_, mark: string, rest: string) => mark + relativePosix(root, path.resolve(workingDirectory, rest))
    )
  const patterns = report.selection.patterns.map(fromRoot)
  return { ...named, selection: { ...report.selection, workingDirectory: '.', patterns } }
}

async function reportOfRun(job: Job): Promise<Report> {
  const {
    settings,
    github: { event, objects },
    folder,
    signal
  } = job
  // A warning about another repository's file would be shown on our file of the same path.
  const { info, group, warn } = job.log
  const log: Log = job.repository === undefined ? job.log : { info, group, warn: (message) => warn(message) }
  const openCache = settings.useCache ? actionsCache : () => NO_CACHE
  if (settings.commandsFile !== undefined) {
    const context = { settings, log, signal, cache: openCache(log) }
    const report = await writeBuildCommands(context, settings.commandsFile, await baseOf(job))
    log.info(describeWritten(report, settings.commandsFile))
    return report
  }
  const report = await withBase(job, (base) =>
    runSuite({
      settings,
      log,
      signal,
      openCache,
      base,
      store: folder.store,
      progress: (result, done, total) => log.info(progressLine(result, result.path, done, total))
    })
  )
  const { base } = event
  await markNewTests(report, settings.root, () => committedTree(settings.root))
  // Where the earlier tree cannot be had, no test counts as new, which only makes capture stricter.
  if (base !== undefined)
    await markNewTests(report, settings.root, (tests) => objects.tree(base, tests).catch(() => undefined))
  return { ...report, attempt: event.attempt, commit: report.commit ?? COMMIT_SHA.exec(event.commit)?.[0] }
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
    : `This run has no valid shard of '${checkName}'. Check that this job needs the shards' job, and that they have the same check-name.`
  return withTempFolder(runnerTempPrefix('shards'), async (scratch) => {
    const { found, problems } = await downloadShards(job, findBy, scratch)
    const merged = mergeFoundReports(found, { commits }, folder, [ifNone, ...problems].join('\n'))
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
