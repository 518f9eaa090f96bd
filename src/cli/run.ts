import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import type { Command } from 'commander'
import { committedTree, markNewTests } from '../capture/history.js'
import { acceptanceOf, planCapture } from '../capture/plan.js'
import { cancellationSignal } from '../common/cancellation.js'
import { isFile, remove } from '../common/files.js'
import type { Report } from '../model/report.js'
import type { Settings } from '../model/settings.js'
import { conclusionOf } from '../model/totals.js'
import { mergeFolders } from '../pipeline/merge-folders.js'
import { ReportFolder } from '../pipeline/report-folder.js'
import { runSuite } from '../pipeline/run-suite.js'
import { captureHereCommand, localCommand } from '../report/commands.js'
import { NO_CACHE } from '../toolchain/cache.js'
import { currentPlace, settingsFrom, textOption } from './options.js'
import { Results } from './results.js'
import type { Screen } from './screen.js'

export async function runCommand(program: Command, folders: string[], screen: Screen): Promise<number> {
  const settings = await settingsFrom(program, folders)
  const results = new Results(screen, settings)
  return withReportFolder(program, async (folder) =>
    conclude(await reportOfRun(settings, folder, results, cancellationSignal()), folder, results, captureHereCommand)
  )
}

export function mergeCommand(program: Command, patterns: string[], screen: Screen): Promise<number> {
  const place = currentPlace()
  const request = { patterns, workingDirectory: place.workingDirectory, commits: [] }
  const captureCommand: typeof captureHereCommand = (report, tests) => localCommand(report, ['capture'], tests)
  return withReportFolder(program, async (folder) =>
    conclude(await mergeFolders(request, folder), folder, new Results(screen, place), captureCommand)
  )
}

export async function reportOfRun(
  settings: Settings,
  folder: ReportFolder,
  { screen, shown }: Results,
  signal: AbortSignal
): Promise<Report> {
  folder.clear()
  const report = await runSuite({
    settings,
    signal,
    log: screen.log,
    openCache: () => NO_CACHE,
    store: folder.store,
    progress: (result, done, total) => screen.progress(result, shown(result.path), done, total)
  })
  await markNewTests(report, () => committedTree(settings.root))
  return report
}

/** A temporary report folder is kept only for the sake of a patch in it. */
export async function withReportFolder(
  program: Command,
  work: (folder: ReportFolder) => Promise<number>
): Promise<number> {
  const named = textOption(program, 'report-dir')?.value
  const folder = new ReportFolder(
    named === undefined ? fs.mkdtempSync(path.join(os.tmpdir(), 'ghul-test-')) : path.resolve(named)
  )
  try {
    return await work(folder)
  } finally {
    if (named === undefined && !isFile(folder.patch)) remove(folder.folder)
  }
}

async function conclude(
  report: Report,
  folder: ReportFolder,
  results: Results,
  captureCommand: typeof captureHereCommand
): Promise<number> {
  const plan = planCapture(report, false)
  const hasPatch = await folder.writePatch(plan, results.place.root, results.screen.log)
  results.save(report, folder, plan, { hasPatch, written: false })
  results.showChanges(report, false)
  const { accepted } = acceptanceOf(plan)
  results.showHowToAccept(accepted.length, captureCommand(report, accepted), hasPatch ? folder.patch : undefined)
  results.showVerdict(report)
  return conclusionOf(report) === 'success' ? 0 : 1
}
