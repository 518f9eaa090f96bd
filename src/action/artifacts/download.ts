import path from 'node:path'
import type { Artifact, FindOptions } from '@actions/artifact'
import pLimit from 'p-limit'
import { compareBytewise, sum } from '../../common/collections.js'
import { messageOf, SetupError } from '../../common/errors.js'
import { listFolder } from '../../common/files.js'
import type { Log } from '../../common/log.js'
import { MIB } from '../../common/read-file.js'
import { type ArtifactName, parseArtifactName, suiteOf } from '../../pipeline/artifact-names.js'
import type { Found } from '../../pipeline/merge-folders.js'
import { REPORT_FILE } from '../../pipeline/report-folder.js'
import { checkSize, MAX_BYTES } from '../../pipeline/size-limits.js'
import { unzip } from '../../pipeline/unzip.js'
import { newestAttempts } from '../../report/attempts.js'
import { callService, whyNoService } from './service.js'

/** Each MiB adds a second. */
const SECONDS = 60
const DOWNLOADS_AT_ONCE = 5

export interface ShardSearch extends FindOptions {
  checkName: string
  signal: AbortSignal
  log: Log
}

type Shard = Artifact & ArtifactName

/** Unpacks the newest attempt of each shard below `scratch`. An older one never stands in for one that is damaged. */
export async function downloadShards(
  search: ShardSearch,
  scratch: string
): Promise<{ found: Found[]; problems: string[] }> {
  const shards = await listShards(search)
  checkSize(MAX_BYTES.folder, sum(shards.map(({ size }) => size)), "The shards' artifacts")
  const [downloading, unpacking] = [pLimit(DOWNLOADS_AT_ONCE), pLimit(1)]
  let room = MAX_BYTES.folder
  const fetch = async (shard: Shard): Promise<Found | string> => {
    const folder = path.join(scratch, String(shard.id))
    try {
      const archive = await downloading(() => download(shard, `${folder}-zipped`, search))
      await unpacking(async () => (room -= await unzip(archive, folder, room)))
      search.log.info(`Downloaded ${shard.name}`)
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

async function listShards({ checkName, findBy, signal }: ShardSearch): Promise<Shard[]> {
  const obstacle = whyNoService()
  if (obstacle !== undefined) {
    throw new SetupError(
      `merge-shards cannot be used, because ${obstacle}. Upload and download the report folders in steps of their own, and name them in merge-reports.`
    )
  }
  const { artifacts } = await callService({ seconds: SECONDS, retries: true, signal }, (client) =>
    client.listArtifacts({ findBy })
  ).catch((error: unknown) => {
    const remedy = findBy ? 'Check that this job has the permission actions: read.' : 'Run this job again.'
    throw new SetupError(`The run's artifacts cannot be listed. ${remedy}\n${messageOf(error)}`)
  })
  // The run that triggered this one may have been in one piece.
  const kinds = findBy ? ['shard', 'report'] : ['shard']
  const shards = artifacts.flatMap((artifact) => {
    const name = parseArtifactName(artifact.name)
    return name?.suite === suiteOf(checkName) && kinds.includes(name.kind) ? [{ ...artifact, ...name }] : []
  })
  // The library's own `latest` goes by id, and ids do not rise with time.
  return newestAttempts(
    shards.sort((a, b) => compareBytewise(a.name, b.name)),
    (shard) => shard.origin,
    (shard) => shard.attempt
  )
}

/** Leaves it zipped, because the library would unpack any amount. */
async function download({ id, size, digest }: Shard, folder: string, { findBy, signal }: ShardSearch): Promise<string> {
  if (!digest) throw new Error('It has no digest to check it by.')
  const { digestMismatch } = await callService(
    { seconds: SECONDS + Math.floor(size / MIB), retries: true, signal },
    (client) => client.downloadArtifact(id, { findBy, path: folder, expectedHash: digest, skipDecompress: true })
  )
  if (digestMismatch) throw new Error('What was downloaded does not match its digest.')
  return path.join(folder, listFolder(folder)[0] ?? '')
}
