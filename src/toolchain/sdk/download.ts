import { createHash } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { pipeline } from 'node:stream/promises'
import { HttpClient } from '@actions/http-client'
import * as tc from '@actions/tool-cache'
import semver from 'semver'
import * as v from 'valibot'
import { isWindows } from '../../common/child-process.js'
import { messageOf, SetupError } from '../../common/errors.js'
import { createFolderAtomically, listFolder, remove } from '../../common/files.js'
import { shortHash } from '../../common/hash.js'
import { validate } from '../../common/json.js'
import { runtimeIdentifier, type SetUpContext, toolCache } from '../set-up-context.js'
import { meetingAll, newestFirst, runsOn, type WantedDotnet } from './version.js'

const MICROSOFT_FEED = 'https://builds.dotnet.microsoft.com/dotnet'
const EXTENSION = isWindows ? '.zip' : '.tar.gz'

const channelSchema = v.object({
  'channel-version': v.string(),
  'support-phase': v.optional(v.string()),
  'release-type': v.optional(v.string()),
  'releases.json': v.string()
})
const indexSchema = v.object({ 'releases-index': v.array(channelSchema) })
const sdkSchema = v.object({
  version: v.string(),
  'runtime-version': v.nullish(v.string()),
  files: v.array(v.object({ rid: v.nullish(v.string()), url: v.string(), hash: v.string() }))
})
const releaseSchema = v.object({
  runtime: v.nullish(v.object({ version: v.nullish(v.string()) })),
  sdk: v.nullish(sdkSchema),
  sdks: v.nullish(v.array(sdkSchema))
})
const releasesSchema = v.object({ releases: v.array(releaseSchema) })

interface Release {
  version: string
  url: string
  hash: string
}

/** Puts an SDK that meets every constraint into the tool cache, and returns its folder. */
export async function installSdk(context: SetUpContext, wanted: WantedDotnet): Promise<string> {
  const { cache, settings, log } = context
  const feed = settings.dotnetFeed?.replace(/\/+$/, '') ?? MICROSOFT_FEED
  // The key changes each month, so that a version such as 10.0 gets .NET's monthly patches.
  const month = new Date().toISOString().slice(0, 7)
  const descriptions = wanted.constraints.map(({ description }) => description)
  const key = `sdk-${month}-${shortHash(descriptions, wanted.runtime)}`
  const archives = toolCache('ghul-test', key)
  try {
    if (!(await cache.restore(key, archives)) || listFolder(archives).length === 0) {
      // A restore that failed may have left part of an archive.
      remove(archives)
      const release = await findRelease(feed, wanted)
      log.info(`Downloading .NET SDK ${release.version} from ${release.url}`)
      await createFolderAtomically(archives, (staging) => download(release, staging))
      await cache.save(key, archives)
    }
    const [archive = ''] = listFolder(archives)
    const folder = toolCache('dotnet', path.basename(archive, EXTENSION), process.arch)
    const extract = isWindows ? tc.extractZip : tc.extractTar
    await createFolderAtomically(folder, (staging) => extract(path.join(archives, archive), staging))
    fs.writeFileSync(`${folder}.complete`, '')
    return folder
  } finally {
    remove(archives)
  }
}

async function findRelease(feed: string, { constraints, runtime }: WantedDotnet): Promise<Release> {
  // A mirror's copy of the metadata still links to Microsoft.
  const onFeed = (url: string): string => new URL(url.replace(MICROSOFT_FEED, feed), `${feed}/`).href
  const index = await fetchJson(`${feed}/release-metadata/releases-index.json`, indexSchema)
  const channels = index['releases-index'].filter((channel) => {
    const name = channel['channel-version']
    const isPreview = ['preview', 'go-live'].includes(channel['support-phase'] ?? '')
    if (runtime) return runsOn(runtime, `${name}.999`) && (!isPreview || runtime.version.startsWith(`${name}.`))
    if (constraints.length > 0) return constraints.every((constraint) => constraint.admitsChannel(name))
    // The compiler targets long-term releases, so any other SDK would need a second download for its runtime.
    return !isPreview && channel['release-type'] !== 'sts'
  })
  const releases = new Map<string, Release>()
  for (const channel of channels) {
    for (const release of (await fetchJson(onFeed(channel['releases.json']), releasesSchema)).releases) {
      for (const sdk of release.sdks ?? (release.sdk ? [release.sdk] : [])) {
        const file = sdk.files.find(({ rid, url }) => rid === runtimeIdentifier() && url.endsWith(EXTENSION))
        const bundled = semver.valid(sdk['runtime-version'] ?? release.runtime?.version)
        if (file && (!runtime || !bundled || runsOn(runtime, bundled))) {
          releases.set(sdk.version, { version: sdk.version, url: onFeed(file.url), hash: file.hash })
        }
      }
    }
    // The index lists the newest channel first, and with no constraint that one will do.
    if (constraints.length === 0 && releases.size > 0) break
  }
  const [best = ''] = meetingAll(constraints, newestFirst([...releases.keys()]))
  const release = releases.get(best)
  if (!release) throw new SetupError(`${feed} lists no such SDK for ${runtimeIdentifier()}`)
  return release
}

async function fetchJson<T>(url: string, schema: v.GenericSchema<unknown, T>): Promise<T> {
  const client = new HttpClient('ghul-test', [], { allowRetries: true, maxRetries: 3, socketTimeout: 60_000 })
  const { result, statusCode } = await client.getJson<unknown>(url).catch((error: unknown) => {
    throw new SetupError(`${url} could not be read: ${messageOf(error)}`)
  })
  if (statusCode !== 200) throw new SetupError(`${url} answered ${statusCode}`)
  return validate(schema, result, url)
}

async function download(release: Release, folder: string): Promise<void> {
  const file = await tc.downloadTool(release.url, path.join(folder, release.version + EXTENSION))
  const hash = createHash('sha512')
  await pipeline(fs.createReadStream(file), hash)
  if (hash.digest('hex') !== release.hash.toLowerCase()) {
    throw new SetupError(`${release.url} does not have the SHA-512 that the feed lists, so it was thrown away`)
  }
}
