import { committedTree, markNewTests } from '../capture/history.js'
import { unique } from '../common/collections.js'
import { COMMIT_SHA, headCommit } from '../common/git.js'
import type { GitHub } from '../github/connection.js'
import type { Report } from '../model/report.js'
import { mergeFolders } from '../pipeline/merge-folders.js'
import type { ReportFolder } from '../pipeline/report-folder.js'
import { runSuite } from '../pipeline/run-suite.js'
import { progressLine } from '../report/progress.js'
import { NO_CACHE } from '../toolchain/cache.js'
import { actionsCache } from './cache.js'
import type { Inputs } from './inputs.js'
import { actionLog as log } from './log.js'

export async function reportOfRun(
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
    store: folder.store,
    progress: (result, done, total) => log.info(progressLine(result, result.path, done, total))
  })
  const { base } = event
  await markNewTests(report, () => committedTree(settings.root))
  // Where the earlier tree cannot be had, no test counts as new, which only makes capture stricter.
  if (base !== undefined) await markNewTests(report, (tests) => objects.tree(base, tests).catch(() => undefined))
  return { ...report, commit: report.commit ?? COMMIT_SHA.exec(event.commit)?.[0] }
}

export async function reportOfShards(
  { settings, mergeReports }: Inputs,
  { event }: GitHub,
  folder: ReportFolder
): Promise<Report> {
  // A workflow_run event does not say which merge commit its run tested.
  const known = event.name === 'workflow_run' ? [] : [event.commit, event.head, (await headCommit(settings.root)) ?? '']
  const request = {
    patterns: mergeReports,
    workingDirectory: settings.workingDirectory,
    commits: unique(known).filter(Boolean)
  }
  return mergeFolders(request, folder)
}
