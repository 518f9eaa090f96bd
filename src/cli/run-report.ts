// Chooses and downloads the report of a workflow run, which may have had several suites, shards and attempts.
import os from 'node:os'
import path from 'node:path'
import { compareBytewise, groupBy, unique } from '../common/collections.js'
import { SetupError } from '../common/errors.js'
import { withTempFolder } from '../common/files.js'
import { listOf } from '../common/text.js'
import { hasFailed, type Report } from '../model/report.js'
import { type ArtifactName, newestUploads, parseArtifactName } from '../pipeline/artifact-names.js'
import { mergeFoundReports, openReport } from '../pipeline/merge-folders.js'
import { MAX_BYTES, unzip } from '../pipeline/read-report.js'
import { REPORT_FILE, type ReportFolder } from '../pipeline/report-folder.js'
import { planForIds } from '../report/capture-plan.js'
import { readRunAddress } from './run-address.js'
import { type RunArtifact, RunArtifacts } from './run-artifacts.js'
import { terminal } from './terminal.js'

type Upload = RunArtifact & Partial<ArtifactName>

/** The artifacts that make up one report: a single one, or the shards of a suite. */
type Parts = Upload[]

/** The first of the run's reports that has these ids. Without ids, the only one that has failures. */
export async function downloadReport(from: string, ids: string[], root: string, target: ReportFolder): Promise<Report> {
  const artifacts = new RunArtifacts(await readRunAddress(from, root))
  const { page, token } = artifacts.address
  terminal.redactor.add('the GitHub token', token)
  const uploads = await currentUploads(artifacts)
  const wholes = [...groupBy(uploads, ({ suite = '' }) => suite).values()].flatMap(reportsOfSuite)
  // A shard's own summary shows the ids of its own groups.
  const singles = uploads.filter((each) => !wholes.some((parts) => parts.length === 1 && parts[0] === each))
  const candidates = ids.length > 0 ? [...wholes, ...singles.map((each) => [each])] : wholes
  // An expired report stops the search, so it is tried last.
  candidates.sort((a, b) => Number(a.some(({ expired }) => expired)) - Number(b.some(({ expired }) => expired)))

  return withTempFolder(path.join(os.tmpdir(), 'ghul-test-download-'), async (scratch) => {
    const read = reportReader(artifacts, scratch, target)
    const failed: Parts[] = []
    for (const parts of candidates) {
      const report = await read(parts)
      if (candidates.length === 1 || (ids.length > 0 && planForIds(report, ids, false).unknown.length === 0))
        return report
      if (wholes.includes(parts) && report.tests.some(hasFailed)) failed.push(parts)
    }
    if (failed.length <= 1) return read(failed[0] ?? wholes[0] ?? [])
    const problem = ids.length > 0 ? `No one report of this run has ${listOf(ids)}` : 'This run has several reports'
    throw new SetupError(
      `${problem}. Nothing is written. Give --accept the ids of one report, or give --from its address:${addressesOf(failed.flat(), page)}`
    )
  })
}

/** The artifact that the address names, or else each job's newest report as of the attempt that it names. */
async function currentUploads(artifacts: RunArtifacts): Promise<Upload[]> {
  const { page, artifact } = artifacts.address
  const all = (await artifacts.list()).sort((a, b) => compareBytewise(a.name, b.name))
  if (artifact !== undefined) {
    // The page is uploaded by itself, under the name of its report folder.
    const named = all.find(({ id }) => id === artifact)
    const folder = named?.name.endsWith('.html') ? all.find(({ name }) => `${name}.html` === named.name) : named
    if (folder) return [folder]
    throw new SetupError(`${page} has no report as artifact ${artifact}. It may have expired, or been deleted.`)
  }
  const { run_attempt: attempt = Infinity, conclusion } = await artifacts.attempt()
  const reports = all.flatMap((each) => {
    const name = parseArtifactName(each.name)
    return name && name.attempt <= attempt ? [{ ...each, ...name }] : []
  })
  if (reports.length === 0) {
    const others =
      all.length > 0 ? ` If the workflow uploads it itself, give its address:${addressesOf(all, page)}` : ''
    throw new SetupError(
      `${page} has no report. One is uploaded when tests fail, unless upload is false, and is deleted in time.${others}`
    )
  }
  // An attempt that passes uploads nothing, so an earlier failure would be taken for its result.
  const newest = Math.max(...reports.map((each) => each.attempt))
  if (conclusion === 'success' && newest < attempt) {
    throw new SetupError(
      `Attempt ${attempt} passed, and has no report. To accept what an earlier one saw, give ${page}/attempts/${newest}.`
    )
  }
  return newestUploads(reports)
}

/** A merged report stands for its shards, unless one of them has run again since. */
function reportsOfSuite(uploads: Upload[]): Parts[] {
  const ofKind = (kind?: ArtifactName['kind']): Upload[] => uploads.filter((each) => each.kind === kind)
  const shards = ofKind('shard')
  const merged = ofKind('merged').filter(({ attempt = 0 }) => shards.every((shard) => (shard.attempt ?? 0) <= attempt))
  const wholes = [...merged, ...ofKind('report'), ...ofKind(undefined)].map((each) => [each])
  if (merged.length > 0 || shards.length === 0) return wholes
  // If several legs share a check name, nothing tells which shards belong together.
  const isOneLeg = unique(shards.map(({ origin }) => origin?.split(' ')[0])).length === shards.length
  return [...wholes, ...(isOneLeg ? [shards] : shards.map((each) => [each]))]
}

/** Downloads each artifact once. `target` holds the content of the report that was read last. */
function reportReader(
  artifacts: RunArtifacts,
  scratch: string,
  target: ReportFolder
): (parts: Parts) => Promise<Report> {
  let bytesLeft = MAX_BYTES.folder
  const unpacked = new Set<number>()
  const folderOf = ({ id }: Upload): string => path.join(scratch, String(id))
  return async (parts) => {
    for (const part of parts.filter(({ id }) => !unpacked.has(id))) {
      terminal.log.info(`Downloading ${part.name}`)
      await artifacts.download(part, `${folderOf(part)}.zip`)
      bytesLeft -= await unzip(`${folderOf(part)}.zip`, folderOf(part), bytesLeft)
      unpacked.add(part.id)
    }
    const [only] = parts
    if (only && parts.length === 1) return openReport(folderOf(only), target)
    target.clear()
    const found = parts.map((part) => ({ folder: folderOf(part), source: `${part.name}/${REPORT_FILE}` }))
    return mergeFoundReports(found, { commits: [] }, target, 'No shard of this run has a valid report.')
  }
}

function addressesOf(uploads: RunArtifact[], page: string): string {
  return uploads.map(({ id, name }) => `\n  ${page}/artifacts/${id} (${name})`).join('')
}
