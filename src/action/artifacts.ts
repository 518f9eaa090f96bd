import fs from 'node:fs'
import path from 'node:path'
import type { Artifact, ArtifactClient, FindOptions } from '@actions/artifact'
import pLimit from 'p-limit'
import { compareBytewise, sum } from '../common/collections.js'
import { variable } from '../common/environment.js'
import { messageOf, SetupError } from '../common/errors.js'
import { listFolder, withTempFolder } from '../common/files.js'
import { MIB } from '../common/read-file.js'
import { callToolkit, type ToolkitLimits } from '../common/toolkit-output.js'
import { type Report, verdictOf } from '../model/report.js'
import {
  type ArtifactName,
  newArtifactName,
  newestUploads,
  parseArtifactName,
  type Stage,
  suiteOf
} from '../pipeline/artifact-names.js'
import { UNFINISHED } from '../pipeline/fatal-report.js'
import type { FoundReport } from '../pipeline/merge-folders.js'
import { checkSize, MAX_BYTES, sizeOf, unzip } from '../pipeline/read-report.js'
import { REPORT_FILE } from '../pipeline/report-folder.js'
import type { RenderInput } from '../report/markdown/summary.js'
import { fatalReportOf, isMerging, type Job, runnerTempPrefix } from './job.js'

/** Deadlines, to which each MiB adds a second. */
const SECONDS = { needed: 60, optional: 10 }
const DOWNLOADS_AT_ONCE = 5

/** Why artifacts cannot be used here, if they cannot. The hosts are those that the library accepts. */
function whyNoService(): string | undefined {
  if (!variable('ACTIONS_RESULTS_URL') || !variable('ACTIONS_RUNTIME_TOKEN')) return 'this job has no artifact service'
  const { hostname } = new URL(variable('GITHUB_SERVER_URL') ?? 'https://github.com')
  const isSupported = /^github\.com$|\.(ghe\.com|localhost)$/.test(hostname)
  return isSupported ? undefined : '@actions/artifact does not support GitHub Enterprise Server'
}

async function callService<T>(limits: ToolkitLimits, call: (client: ArtifactClient) => Promise<T>): Promise<T> {
  const { default: client } = await import('@actions/artifact')
  return callToolkit(limits, () => call(client))
}

interface Uploaded {
  links?: RenderInput['links']
  /** What fails the step: a shard whose report cannot be merged. */
  problem?: string
  warning?: string
}

interface NewArtifact {
  name: string
  files: string[]
  root: string
  isNeeded: boolean
  skipArchive: boolean
}

function nameFor({ settings, isShard, github: { event } }: Job, stage: Stage): string {
  const { checkName, matrix: leg = '' } = settings
  const isMerged = isMerging(settings)
  const shard = isShard && !isMerged ? (settings.shard ?? 'unknown') : undefined
  return newArtifactName({ checkName, leg, isMerged, step: event.step, attempt: event.attempt, shard, stage })
}

/** Whether a later job may merge what this step uploads. */
function isForMerging({ settings, isShard }: Job): boolean {
  const isWanted = settings.upload === 'true' || (isShard && settings.upload === 'auto')
  return isWanted && !isMerging(settings) && settings.commandsFile === undefined
}

function planUpload(job: Job, report: Report): { isNeeded: boolean; isWorthReading: boolean; isWanted: boolean } {
  const { upload } = job.settings
  const isNeeded = job.isShard && isForMerging(job)
  const isWorthReading = upload === 'true' || verdictOf(report) === 'failure'
  return { isNeeded, isWorthReading, isWanted: upload !== 'false' && (isNeeded || isWorthReading) }
}

/** What the uploaded files can know of where they will be. */
export function linksBeforeUpload(job: Job, report: Report): RenderInput['links'] {
  return planUpload(job, report).isWanted && whyNoService() === undefined ? { run: job.github.event.runUrl } : undefined
}

/** Uploads the report folder, and the page by itself so that a browser opens it. */
export async function uploadReport(job: Job, report: Report, stage: Stage): Promise<Uploaded> {
  const { settings, folder } = job
  const { isNeeded, isWorthReading, isWanted } = planUpload(job, report)
  if (!isWanted) return {}
  const reason = whyNoService()
  if (reason !== undefined) {
    const warning = `The report is not uploaded, because ${reason}. It is in ${folder.folder}.`
    return settings.upload === 'true' ? { warning } : {}
  }

  const name = nameFor(job, stage)
  const [zipped, page] = await Promise.allSettled([
    send({ name, files: folder.files(), root: folder.folder, isNeeded, skipArchive: false }, job),
    isWorthReading ? sendPage(`${name}.html`, folder.page, job) : undefined
  ])
  const urlOf = (sent: typeof page): string | undefined =>
    sent.status === 'fulfilled' && sent.value !== undefined
      ? `${job.github.event.runUrl}/artifacts/${sent.value}`
      : undefined
  const links = { folder: urlOf(zipped), page: urlOf(page) }

  if (isNeeded && zipped.status === 'rejected') {
    const problem = `This shard's report was not uploaded, so it cannot be merged. Run the job again.\n${messageOf(zipped.reason)}`
    // The upload may have arrived though its reply did not, and a small one may pass where a large one is refused.
    if (stage === 'results' && !job.signal.aborted) await sendFatal(job, problem, 'failed').catch(() => undefined)
    return { links, problem }
  }
  const failed = [zipped, page].find((sent) => sent.status === 'rejected')
  const warning = failed && `The ${failed === page ? 'page' : 'report'} was not uploaded: ${messageOf(failed.reason)}`
  return { links, warning }
}

/** Replaces the upload of an earlier attempt before a re-run starts, since a step that is killed can upload nothing. */
export async function uploadStart(job: Job): Promise<void> {
  if (job.github.event.attempt === 1 || !isForMerging(job) || whyNoService() !== undefined) return
  await sendFatal(job, UNFINISHED, 'started').catch((error: unknown) =>
    job.log.info(`The start of this attempt was not uploaded: ${messageOf(error)}`)
  )
}

function sendFatal(job: Job, message: string, stage: Stage): Promise<unknown> {
  return withTempFolder(runnerTempPrefix(stage), (root) => {
    const file = path.join(root, REPORT_FILE)
    fs.writeFileSync(file, JSON.stringify(fatalReportOf(job, message)))
    const isNeeded = stage === 'started'
    return send({ name: nameFor(job, stage), files: [file], root, isNeeded, skipArchive: false }, job)
  })
}

/** An unzipped artifact is named after its file, so a copy is sent. */
function sendPage(name: string, page: string, job: Job): Promise<number | undefined> {
  return withTempFolder(runnerTempPrefix('page'), (root) => {
    const copy = path.join(root, name)
    fs.copyFileSync(page, copy)
    return send({ name, files: [copy], root, isNeeded: false, skipArchive: true }, job)
  })
}

async function send(artifact: NewArtifact, { signal, log }: Job): Promise<number | undefined> {
  const { name, files, root, isNeeded, skipArchive } = artifact
  const seconds = SECONDS[isNeeded ? 'needed' : 'optional'] + Math.floor(sum(files.map(sizeOf)) / MIB)
  const { id } = await callService({ seconds, retries: isNeeded, signal }, (client) =>
    client.uploadArtifact(name, files, root, { skipArchive })
  )
  log.info(`Uploaded ${name}`)
  return id
}

/** Names another run than this one. */
export type OtherRun = NonNullable<FindOptions['findBy']>

type ShardArtifact = Artifact & ArtifactName

/** Unpacks the newest attempt of each shard below `scratch`. An older one never stands in for one that is damaged. */
export async function downloadShards(
  job: Job,
  findBy: OtherRun | undefined,
  scratch: string
): Promise<{ found: FoundReport[]; problems: string[] }> {
  const shards = await listShards(job, findBy)
  checkSize(MAX_BYTES.folder, sum(shards.map(({ size }) => size)), "The shards' artifacts")
  const [downloading, unpacking] = [pLimit(DOWNLOADS_AT_ONCE), pLimit(1)]
  let bytesLeft = MAX_BYTES.folder
  const fetch = async (shard: ShardArtifact): Promise<FoundReport | string> => {
    const folder = path.join(scratch, String(shard.id))
    try {
      const archive = await downloading(() => download(shard, `${folder}-zipped`, findBy, job.signal))
      await unpacking(async () => (bytesLeft -= await unzip(archive, folder, bytesLeft)))
      job.log.info(`Downloaded ${shard.name}`)
      return { folder, source: `${shard.name}/${REPORT_FILE}`, origin: shard.origin }
    } catch (error) {
      return `The artifact ${shard.name} is left out; run its job again. ${messageOf(error)}`
    }
  }
  const results = await Promise.all(shards.map(fetch))
  return {
    found: results.filter((result) => typeof result !== 'string'),
    problems: results.filter((result) => typeof result === 'string')
  }
}

async function listShards(job: Job, findBy?: OtherRun): Promise<ShardArtifact[]> {
  const reason = whyNoService()
  if (reason !== undefined) {
    throw new SetupError(
      `merge-shards cannot be used, because ${reason}. Upload and download the report folders in steps of their own, and name them in merge-reports.`
    )
  }
  // The run that triggered this one may have had no shards.
  const kinds = findBy ? ['shard', 'report'] : ['shard']
  const shards = (await listUploads(job, findBy)).filter(({ kind }) => kinds.includes(kind))
  return newestUploads(shards.sort((a, b) => compareBytewise(a.name, b.name)))
}

/** Unpacks one report of another run below `scratch`, and returns its folder. Undefined if the run lacks it. */
export async function downloadUpload(
  job: Job,
  findBy: OtherRun,
  id: number,
  scratch: string
): Promise<string | undefined> {
  const upload = (await listUploads(job, findBy)).find((each) => each.id === id)
  if (!upload) return undefined
  checkSize(MAX_BYTES.folder, upload.size, `The artifact ${upload.name}`)
  const folder = path.join(scratch, 'report')
  await unzip(await download(upload, `${folder}-zipped`, findBy, job.signal), folder)
  return folder
}

/** The report folders of this check name. */
async function listUploads({ settings: { checkName }, signal }: Job, findBy?: OtherRun): Promise<ShardArtifact[]> {
  const { artifacts } = await callService({ seconds: SECONDS.needed, retries: true, signal }, (client) =>
    client.listArtifacts({ findBy })
  ).catch((error: unknown) => {
    const remedy = findBy ? 'Check that this job has the permission actions: read.' : 'Run this job again.'
    throw new SetupError(`The run's artifacts cannot be listed. ${remedy}\n${messageOf(error)}`)
  })
  return artifacts.flatMap((artifact) => {
    const name = parseArtifactName(artifact.name)
    return name?.suite === suiteOf(checkName) ? [{ ...artifact, ...name }] : []
  })
}

/** Leaves it zipped, because the library would unpack any amount. */
async function download(
  { id, size, digest }: ShardArtifact,
  folder: string,
  findBy: OtherRun | undefined,
  signal: AbortSignal
): Promise<string> {
  if (!digest) throw new Error('It has no digest to check it by.')
  const { digestMismatch } = await callService(
    { seconds: SECONDS.needed + Math.floor(size / MIB), retries: true, signal },
    (client) => client.downloadArtifact(id, { findBy, path: folder, expectedHash: digest, skipDecompress: true })
  )
  if (digestMismatch) throw new Error('What was downloaded does not match its digest.')
  return path.join(folder, listFolder(folder)[0] ?? '')
}
