import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { isFile, listFolder, remove } from '../common/files.js'
import { realPath } from '../common/paths.js'
import { DEFAULT_CHECK_NAME } from '../model/options.js'
import type { Report, Shard } from '../model/report.js'
import { fatalReport } from '../pipeline/fatal-report.js'
import { isAmongReports } from '../pipeline/merge-folders.js'
import { REPORT_FILE, ReportFolder } from '../pipeline/report-folder.js'
import { program, readFlag } from './options.js'
import { terminal } from './terminal.js'

const MAX_KEPT = 5
const DAY_MS = 24 * 60 * 60 * 1000
const OWN_PREFIX = `ghul-test-report-${process.pid}-`
/** The number is the process that made the folder. */
const TEMPORARY_NAME = /^ghul-test-report-(\d+)-[A-Za-z0-9]{6}$/

/** The folder that --report-dir names, or a temporary one that outlasts the process only if it holds a page. */
export function openReportFolder(): ReportFolder {
  const named = readFlag('reportDir')
  const folder = new ReportFolder(named ?? fs.mkdtempSync(path.join(os.tmpdir(), OWN_PREFIX)), terminal.redactor)
  if (named === undefined) process.once('exit', () => cleanUp(folder))
  return folder
}

/** Replaces the folder's results with the report of an error. A temporary folder is only emptied. */
export function saveError(folder: ReportFolder, error: unknown): void {
  if (isTemporary(folder)) folder.clearResults()
  else folder.writeFatal(reportOfError(error), DEFAULT_CHECK_NAME)
}

export function reportOfError(error: unknown): Report {
  return fatalReport(error, terminal.redactor, { shard: shardIfValid() })
}

/** Reports an error that ended a command in the folder that --report-dir names, unless that is among its `inputs`. */
export async function saveErrorInReportDir(error: unknown, inputs: string[]): Promise<void> {
  if (!program.getOptionValue('reportDir')) return
  const folder = openReportFolder()
  if (!(await isAmongReports(folder, inputs.filter(Boolean), realPath('.')).catch(() => false)))
    saveError(folder, error)
}

function shardIfValid(): Shard | undefined {
  try {
    return readFlag('shard')
  } catch {
    return undefined
  }
}

export function isTemporary({ folder }: ReportFolder): boolean {
  return folder.startsWith(path.join(os.tmpdir(), OWN_PREFIX))
}

/** Removes this run's folder if it holds no page. Otherwise leaves the newest few, this run's among them. */
function cleanUp(own: ReportFolder): void {
  try {
    const unwanted = isFile(own.page) ? finishedFolders(os.tmpdir()).slice(MAX_KEPT - 1) : [own]
    for (const { folder } of unwanted) remove(folder)
  } catch {
    // Another run may be cleaning up too, and no verdict depends on this.
  }
}

/** This user's temporary report folders whose runs are over, newest first. */
function finishedFolders(parent: string): { folder: string; changed: number }[] {
  const finished = listFolder(parent).flatMap((name) => {
    const [, owner] = TEMPORARY_NAME.exec(name) ?? []
    if (owner === undefined || isAlive(Number(owner))) return []
    const folder = path.join(parent, name)
    const stats = fs.lstatSync(folder, { throwIfNoEntry: false })
    // Windows has no user ids, and gives each user a temporary folder of their own.
    if (!stats?.isDirectory() || stats.uid !== (process.getuid?.() ?? stats.uid)) return []
    // A run in another container cannot be seen among the processes, but it has written no report yet.
    const isOver = isFile(path.join(folder, REPORT_FILE)) || Date.now() - stats.mtimeMs > DAY_MS
    return isOver ? { folder, changed: stats.mtimeMs } : []
  })
  return finished.sort((a, b) => b.changed - a.changed)
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}
