import path from 'node:path'
import * as glob from '@actions/glob'
import { compareBytewise, unique } from '../common/collections.js'
import { messageOf, SetupError } from '../common/errors.js'
import { isFile } from '../common/files.js'
import { readJson } from '../common/json.js'
import { realPath, relativePosix } from '../common/paths.js'
import { ContentStore } from '../model/content-store.js'
import { type Report, reportSchema } from '../model/report.js'
import { mergeReports, type Part } from '../report/merge.js'
import { absoluteGlob } from '../suite/discover.js'
import { REPORT_FILE, type ReportFolder } from './report-folder.js'

interface MergeRequest {
  patterns: string[]
  workingDirectory: string
  /** The commits that the reports may be of. With none, any will do. */
  commits: string[]
}

/** Reads the reports in or under the folders that match, trusting none, and makes one of them. */
export async function mergeFolders(request: MergeRequest, target: ReportFolder): Promise<Report> {
  const { files, unmatched } = await findReports(request)
  if (isFile(target.report) && files.includes(realPath(target.report))) {
    throw new SetupError(`${target.folder} is among the reports to merge. Write the result elsewhere with report-dir.`)
  }
  target.clear()
  const parts: Part[] = []
  const problems: string[] = []
  for (const file of files) {
    const source = relativePosix(request.workingDirectory, file)
    try {
      const report = readJson(file, reportSchema, source)
      carryContent(report, new ContentStore(path.dirname(file)), target.store)
      parts.push({ source, report })
    } catch (error) {
      problems.push(
        `A report is not valid, and is left out; run its shard again with this version. ${messageOf(error)}`
      )
    }
  }
  const [first, ...rest] = parts
  if (!first) {
    throw new SetupError([noneUnder(request.patterns.join(', ')), ...problems].join('\n'))
  }
  const merged = mergeReports([first, ...rest], request.commits)
  return { ...merged, problems: [...unmatched.map(noneUnder), ...problems, ...merged.problems] }
}

function noneUnder(pattern: string): string {
  return `No valid ${REPORT_FILE} is under ${pattern}. Check that the reports were downloaded there.`
}

async function findReports({
  patterns,
  workingDirectory
}: MergeRequest): Promise<{ files: string[]; unmatched: string[] }> {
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

/** A proposal whose content did not come with the report is dropped, and capture then refuses its test. */
function carryContent(report: Report, from: ContentStore, to: ContentStore): void {
  for (const test of report.tests) {
    const hashes = test.proposal?.changes
      .flatMap(({ before, after }) => [before, after])
      .filter((hash) => hash !== null)
    for (const hash of hashes ?? []) {
      const content = from.find(hash)
      if (content) to.put(content)
      else test.proposal = undefined
    }
  }
}
