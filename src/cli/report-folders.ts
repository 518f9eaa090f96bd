import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import type { Command } from 'commander'
import { isFile, listFolder, remove } from '../common/files.js'
import type { Redactor } from '../common/redactor.js'
import { REPORT_FILE, ReportFolder } from '../pipeline/report-folder.js'
import { readFlag } from './options.js'

const MAX_KEPT = 5
const DAY_MS = 24 * 60 * 60 * 1000
/** The number is the process that made the folder. */
const TEMPORARY_NAME = /^ghul-test-report-(\d+)-[A-Za-z0-9]{6}$/

/** Gives `work` the folder that --report-dir names, or a temporary one that is kept only if it holds a page. */
export async function withReportFolder(
  program: Command,
  redactor: Redactor,
  work: (folder: ReportFolder, isTemporary: boolean) => Promise<number>
): Promise<number> {
  const named = readFlag(program, 'reportDir')
  if (named !== undefined) return work(new ReportFolder(named, redactor), false)
  const folder = new ReportFolder(fs.mkdtempSync(path.join(os.tmpdir(), `ghul-test-report-${process.pid}-`)), redactor)
  try {
    return await work(folder, true)
  } finally {
    if (isFile(folder.page)) removeOldFolders(os.tmpdir())
    else remove(folder.folder)
  }
}

/** Leaves the newest few, this run's among them. */
function removeOldFolders(parent: string): void {
  try {
    const finished = listFolder(parent)
      .flatMap((name) => finishedFolder(parent, name) ?? [])
      .sort((a, b) => b.changed - a.changed)
    for (const { folder } of finished.slice(MAX_KEPT - 1)) remove(folder)
  } catch {
    // Another run may be tidying too, and no verdict depends on this.
  }
}

/** Undefined for all but a temporary report folder of this user whose run is over. */
function finishedFolder(parent: string, name: string): { folder: string; changed: number } | undefined {
  const [, owner] = TEMPORARY_NAME.exec(name) ?? []
  if (owner === undefined || isAlive(Number(owner))) return undefined
  const folder = path.join(parent, name)
  const stats = fs.lstatSync(folder, { throwIfNoEntry: false })
  // Windows has no such numbers, and gives each user a temporary folder of their own.
  if (!stats?.isDirectory() || stats.uid !== (process.getuid?.() ?? stats.uid)) return undefined
  // A run in another container cannot be seen among the processes, but it has written no report yet.
  const isOver = isFile(path.join(folder, REPORT_FILE)) || Date.now() - stats.mtimeMs > DAY_MS
  return isOver ? { folder, changed: stats.mtimeMs } : undefined
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}
