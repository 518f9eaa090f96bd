import os from 'node:os'
import path from 'node:path'
import { SetupError } from '../common/errors.js'
import { isFile, isFolder, listFolder, withTempFolder } from '../common/files.js'
import { realPath } from '../common/paths.js'
import { hideInReport } from '../model/hide-report.js'
import type { Report } from '../model/report.js'
import { mergeFolders } from './merge-folders.js'
import { readReportFolder } from './read-report.js'
import { REPORT_FILE, type ReportFolder } from './report-folder.js'
import { unzip } from './unzip.js'

/** Reads an untrusted report into `target`, from a folder, its report.json or a zip. Shards in it are merged. */
export async function openReport(given: string, target: ReportFolder): Promise<Report> {
  const place = path.resolve(given)
  if (isFolder(place)) return readFolder(place, given, target)
  if (!isFile(place)) throw new SetupError(`${given} does not exist. Name a report folder, or a zip of one.`)
  if (path.basename(place) === REPORT_FILE) return readFolder(path.dirname(place), path.dirname(given), target)
  if (/\.(html|json|patch|md|xml)$/i.test(place))
    throw new SetupError(`${given} is at most a part of a report. Name the whole report folder, or a zip of it.`)
  return withTempFolder(path.join(os.tmpdir(), 'ghul-test-unzip-'), async (folder) => {
    await unzip(place, folder)
    return readFolder(folder, given, target)
  })
}

/** Errors call the folder `name`. */
async function readFolder(folder: string, name: string, target: ReportFolder): Promise<Report> {
  if (isFile(path.join(folder, REPORT_FILE))) {
    if (isFolder(target.folder) && realPath(target.folder) === realPath(folder))
      throw new SetupError(`${name} is the report to read. Write the result elsewhere with report-dir.`)
    target.clear()
    return hideInReport(readReportFolder(folder, target.store, path.join(name, REPORT_FILE)), target.store.redactor)
  }
  // One shard alone will do, where a merge would miss the others.
  const holding = listFolder(folder).filter((each) => isFolder(path.join(folder, each)) && each !== '__MACOSX')
  const [only = ''] = holding
  if (holding.length === 1 && isFile(path.join(folder, only, REPORT_FILE)))
    return readFolder(path.join(folder, only), path.join(name, only), target)
  if (holding.length === 0)
    throw new SetupError(`${name} holds no ${REPORT_FILE}. Name a report folder, or a zip of one.`)
  return mergeFolders({ patterns: [folder], workingDirectory: folder, commits: [] }, target)
}
