import os from 'node:os'
import path from 'node:path'
import * as glob from '@actions/glob'
import { compareBytewise, sum, unique } from '../common/collections.js'
import { isOutOfSpace, messageOf, SetupError } from '../common/errors.js'
import { isFile, isFolder, listFolder, withTempFolder } from '../common/files.js'
import { realPath, relativePosix } from '../common/paths.js'
import { plural } from '../common/text.js'
import { hideInReport } from '../model/hide-report.js'
import type { Report } from '../model/report.js'
import { mergeReports, type ShardReport } from '../report/merge.js'
import { absoluteGlob } from '../suite/discover.js'
import { type ArtifactName, newestUploads, parseArtifactName } from './artifact-names.js'
import { checkSize, MAX_BYTES, readReportFolder, sizeOf, unzip } from './read-report.js'
import { REPORT_FILE, type ReportFolder } from './report-folder.js'

interface MergeRequest {
  patterns: string[]
  workingDirectory: string
  /** The commits that the reports may be of. With none, any will do. */
  commits: string[]
}

export interface FoundReport extends Omit<ShardReport, 'report'> {
  folder: string
}

/** Merges the reports in or under the folders that match. They are untrusted input. */
export async function mergeFolders(request: MergeRequest, target: ReportFolder): Promise<Report> {
  const { files, unmatched } = await findReports(request.patterns, request.workingDirectory)
  if (await isAmongReports(target, request.patterns, request.workingDirectory)) {
    throw new SetupError(`${target.folder} is among the reports to merge. Write the result elsewhere with report-dir.`)
  }
  target.clear()
  const all = files.map((file) => ({
    folder: path.dirname(file),
    source: relativePosix(request.workingDirectory, file)
  }))
  const byHand = all.filter(({ folder }) => !parseArtifactName(path.basename(folder)))
  const uploads = newestUploads(
    all.flatMap((each) => {
      const name = parseArtifactName(path.basename(each.folder))
      return name ? { ...each, ...name } : []
    })
  )
  // A workflow that downloads every artifact of its run also gets those that the action uploaded by itself:
  // copies of the reports that it uploads by hand, and the result of an earlier merge.
  const unmerged = uploads.filter(({ kind }) => kind !== 'merged')
  const found = [byHand, unmerged].find((some) => some.length > 0) ?? uploads
  const run = { commits: request.commits, uploads: found === byHand ? unmerged : [] }
  const merged = mergeFoundReports(found, run, target, noneUnder(request.patterns.join(', ')))
  const unused = byHand.length + uploads.length - found.length
  const leftOut = `Left out ${plural(unused, 'report')} that the action uploaded by itself, in favour of the others. Use merge-shards, or set upload: false.`
  return {
    ...merged,
    problems: [...unmatched.map(noneUnder), ...merged.problems],
    warnings: unused > 0 ? [...merged.warnings, leftOut] : merged.warnings
  }
}

/** Whether these patterns name the folder's report as an input, which must not be written over. */
export async function isAmongReports(
  { report }: ReportFolder,
  patterns: string[],
  workingDirectory: string
): Promise<boolean> {
  return isFile(report) && (await findReports(patterns, workingDirectory)).files.includes(realPath(report))
}

/** What is known of a run apart from its reports. */
interface KnownRun extends Pick<MergeRequest, 'commits'> {
  /** The action's own uploads, where other copies of the reports are merged in their place. */
  uploads?: ArtifactName[]
}

/** Makes one report of these folders. `ifNone` is the error when none of them holds a valid one. */
export function mergeFoundReports(
  found: FoundReport[],
  { commits, uploads = [] }: KnownRun,
  target: ReportFolder,
  ifNone: string
): Report {
  const bytes = sum(found.map(({ folder }) => sizeOf(path.join(folder, REPORT_FILE))))
  checkSize(MAX_BYTES.reports, bytes, 'The reports to merge')
  const parts: ShardReport[] = []
  const problems: string[] = []
  for (const { folder, source, origin } of found) {
    try {
      parts.push({ source, origin, report: readReportFolder(folder, target.store, source) })
    } catch (error) {
      if (isOutOfSpace(error)) throw error
      const cause = messageOf(error)
      problems.push(`A report is not valid, and is left out; run its shard again with this version. ${cause}`)
    }
  }
  const [first, ...rest] = parts
  if (!first) throw new SetupError([ifNone, ...problems].join('\n'))
  problems.push(...uploads.flatMap((upload) => missedAttempt(upload, parts) ?? []))
  const merged = mergeReports([first, ...rest], commits)
  return hideInReport({ ...merged, problems: [...problems, ...merged.problems] }, target.store.redactor)
}

/** A problem, if the upload shows that a shard ran again after each of its reports. */
function missedAttempt({ shard, attempt }: ArtifactName, parts: ShardReport[]): string | undefined {
  const own = parts.filter(({ report }) => report.shard && `${report.shard.index}/${report.shard.count}` === shard)
  if (own.length === 0 || own.some(({ report }) => (report.attempt ?? attempt) >= attempt)) return undefined
  return `Shard ${shard} ran again in attempt ${attempt}, but only an earlier report of it was uploaded. Run it again.`
}

function noneUnder(pattern: string): string {
  return `No valid ${REPORT_FILE} is under ${pattern}. Check that the reports were downloaded there.`
}

async function findReports(
  patterns: string[],
  workingDirectory: string
): Promise<{ files: string[]; unmatched: string[] }> {
  const exclusions = patterns
    .filter((pattern) => pattern.startsWith('!'))
    .map((pattern) => `!${absoluteGlob(pattern.slice(1), workingDirectory)}`)
  const files: string[] = []
  const unmatched: string[] = []
  for (const pattern of patterns.filter((each) => !each.startsWith('!'))) {
    const globber = await glob.create([absoluteGlob(pattern, workingDirectory), ...exclusions].join('\n'))
    const found = (await globber.glob()).filter((file) => path.basename(file) === REPORT_FILE && isFile(file))
    if (found.length === 0) unmatched.push(pattern)
    files.push(...found.map(realPath))
  }
  return { files: unique(files).sort(compareBytewise), unmatched }
}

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
  // A single shard is read as it is. A merge would complain that the other shards are missing.
  const holding = listFolder(folder).filter((each) => isFolder(path.join(folder, each)) && each !== '__MACOSX')
  const [only = ''] = holding
  if (holding.length === 1 && isFile(path.join(folder, only, REPORT_FILE)))
    return readFolder(path.join(folder, only), path.join(name, only), target)
  if (holding.length === 0)
    throw new SetupError(`${name} holds no ${REPORT_FILE}. Name a report folder, or a zip of one.`)
  return mergeFolders({ patterns: [folder], workingDirectory: folder, commits: [] }, target)
}
