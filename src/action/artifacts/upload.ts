import fs from 'node:fs'
import path from 'node:path'
import { sum } from '../../common/collections.js'
import { messageOf } from '../../common/errors.js'
import { withTempFolder } from '../../common/files.js'
import type { Log } from '../../common/log.js'
import { MIB } from '../../common/read-file.js'
import type { RunEvent } from '../../github/event.js'
import type { Report } from '../../model/report.js'
import { conclusionOf } from '../../model/totals.js'
import { newArtifactName } from '../../pipeline/artifact-names.js'
import { sizeOf } from '../../pipeline/read-report.js'
import type { ReportFolder } from '../../pipeline/report-folder.js'
import type { SummaryInput } from '../../report/markdown/summary.js'
import { type Inputs, scratchPrefix } from '../inputs.js'
import { callService, whyNoService } from './service.js'

/** Each MiB adds a second. */
const SECONDS = { needed: 60, optional: 10 }

interface Uploaded {
  links?: SummaryInput['links']
  /** What fails the step: a shard whose report cannot be merged. */
  problems: string[]
}

interface Artifact {
  name: string
  files: string[]
  root: string
  isNeeded: boolean
  skipArchive: boolean
}

/** Uploads the report folder, and the page by itself so that a browser opens it. */
export async function uploadReport(
  inputs: Inputs,
  event: RunEvent,
  { report, folder }: { report: Report; folder: ReportFolder },
  signal: AbortSignal
): Promise<Uploaded> {
  const isShard = report.shard !== undefined
  const isWorthReading = inputs.upload === 'true' || conclusionOf(report) === 'failure'
  if (inputs.upload === 'false' || !(isShard || isWorthReading)) return { problems: [] }
  const obstacle = whyNoService()
  if (obstacle !== undefined) {
    if (inputs.upload === 'true')
      inputs.log.warn(`The report is not uploaded, because ${obstacle}. It is in ${folder.folder}.`)
    return { problems: [] }
  }

  const isMerged = inputs.mergeShards || inputs.mergeReports.length > 0
  const { checkName, matrix: leg, log } = inputs
  const name = newArtifactName({
    checkName,
    leg,
    isMerged,
    step: event.step,
    attempt: event.attempt,
    shard: report.shard
  })
  const [zipped, page] = await Promise.allSettled([
    send({ name, files: folder.files(), root: folder.folder, isNeeded: isShard, skipArchive: false }, signal, log),
    isWorthReading ? sendPage(`${name}.html`, folder.page, signal, log) : undefined
  ])
  const urlOf = (sent: typeof page): string | undefined =>
    sent.status === 'fulfilled' && sent.value !== undefined ? `${event.runUrl}/artifacts/${sent.value}` : undefined
  const links = { folder: urlOf(zipped), page: urlOf(page) }

  if (isShard && zipped.status === 'rejected') {
    const cause = messageOf(zipped.reason)
    return {
      links,
      problems: [`This shard's report was not uploaded, so it cannot be merged. Run the job again.\n${cause}`]
    }
  }
  const failed = [zipped, page].find((sent) => sent.status === 'rejected')
  if (failed)
    inputs.log.warn(`The ${failed === page ? 'page' : 'report'} was not uploaded: ${messageOf(failed.reason)}`)
  return { links, problems: [] }
}

/** An unzipped artifact is named after its file, so a copy is sent. */
function sendPage(name: string, page: string, signal: AbortSignal, log: Log): Promise<number | undefined> {
  return withTempFolder(scratchPrefix('page'), (root) => {
    const copy = path.join(root, name)
    fs.copyFileSync(page, copy)
    return send({ name, files: [copy], root, isNeeded: false, skipArchive: true }, signal, log)
  })
}

async function send(artifact: Artifact, signal: AbortSignal, log: Log): Promise<number | undefined> {
  const { name, files, root, isNeeded, skipArchive } = artifact
  const seconds = SECONDS[isNeeded ? 'needed' : 'optional'] + Math.floor(sum(files.map(sizeOf)) / MIB)
  const { id } = await callService({ seconds, retries: isNeeded, signal }, (client) =>
    client.uploadArtifact(name, files, root, { skipArchive })
  )
  log.info(`Uploaded ${name}`)
  return id
}
