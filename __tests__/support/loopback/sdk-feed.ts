import { createHash } from 'node:crypto'
import { createReadStream, statSync } from 'node:fs'
import { pipeline } from 'node:stream/promises'
import { placeholderArchive, type SdkArchive } from './sdk-archive.js'
import { listen, sendJson, type Exchange, type Server } from './server.js'

export interface SdkFeed extends Server {
  readonly sdkVersion: string
  readonly runtimeVersion: string
  readonly requests: { method: string; path: string }[]
  /** Publishes a hash that the archive does not have. */
  corrupt: boolean
}

interface Channel {
  version: string
  phase: 'preview' | 'active' | 'eol'
  runtime: string
  latestSdk: string
  olderSdks: string[]
}

// Every listed file but one is this text, with a correct hash.
const decoy = 'This is a decoy, not an SDK.\n'
const decoyHash = createHash('sha512').update(decoy).digest('hex')

const rids = ['linux-arm64', 'linux-musl-x64', 'linux-x64', 'osx-arm64', 'osx-x64', 'win-arm64', 'win-x64']
const releaseDate = '2026-01-13'

export async function startSdkFeed(archive = placeholderArchive()): Promise<SdkFeed> {
  const feed: SdkFeed = {
    ...(await listen((exchange) => serve(exchange, feed, archive))),
    sdkVersion: archive.sdkVersion,
    runtimeVersion: archive.runtimeVersion,
    requests: [],
    corrupt: false
  }
  return feed
}

async function serve({ method, url, response }: Exchange, feed: SdkFeed, archive: SdkArchive): Promise<void> {
  const path = url.pathname
  feed.requests.push({ method, path })

  const channels = channelsAround(archive)
  const channel = channels.find((candidate) => path === releasesPath(candidate))
  if (path === '/release-metadata/releases-index.json') {
    const entry = (each: Channel) => ({
      ...heading(each),
      product: '.NET',
      'releases.json': feed.url + releasesPath(each)
    })
    sendJson(response, 200, { 'releases-index': channels.map(entry) })
  } else if (channel) {
    sendJson(response, 200, { ...heading(channel), releases: [release(channel, feed, archive)] })
  } else if (path === archivePath(archive)) {
    response.writeHead(200, { 'content-length': statSync(archive.path).size })
    await pipeline(createReadStream(archive.path), response)
  } else if (/^\/(Sdk|Runtime)\//.test(path)) {
    response.end(decoy)
  } else {
    response.writeHead(404).end()
  }
}

/** The archive's channel, between a newer preview and an older release. */
function channelsAround({ sdkVersion, runtimeVersion }: SdkArchive): Channel[] {
  const [major = 0, , patch = 0] = sdkVersion.split('.').map((part) => parseInt(part))
  const next = `${major + 1}.0`
  const current = `${major}.0`
  const previous = `${major - 1}.0`
  const olderBands = patch >= 200 ? [`${current}.100`] : []
  return [
    {
      version: next,
      phase: 'preview',
      runtime: `${next}.0-preview.1.1`,
      latestSdk: `${next}.100-preview.1.1`,
      olderSdks: []
    },
    { version: current, phase: 'active', runtime: runtimeVersion, latestSdk: sdkVersion, olderSdks: olderBands },
    {
      version: previous,
      phase: 'eol',
      runtime: `${previous}.9`,
      latestSdk: `${previous}.305`,
      olderSdks: [`${previous}.110`]
    }
  ]
}

const releasesPath = ({ version }: Channel) => `/release-metadata/${version}/releases.json`

const filePath = (product: string, version: string, rid: string, extension: string) =>
  `/${product}/${version}/dotnet-${product.toLowerCase()}-${version}-${rid}.${extension}`

const archivePath = ({ sdkVersion, rid, extension }: SdkArchive) => filePath('Sdk', sdkVersion, rid, extension)

const heading = ({ version, phase, runtime, latestSdk }: Channel) => ({
  'channel-version': version,
  'latest-release': runtime,
  'latest-release-date': releaseDate,
  'latest-runtime': runtime,
  'latest-sdk': latestSdk,
  'support-phase': phase,
  'release-type': parseInt(version) % 2 === 0 ? 'lts' : 'sts'
})

function release({ runtime, latestSdk, olderSdks }: Channel, feed: SdkFeed, archive: SdkArchive) {
  const files = (product: 'Sdk' | 'Runtime', version: string) =>
    rids.flatMap((rid) =>
      // The installer comes first, so choosing by rid alone picks it.
      (rid.startsWith('win') ? ['exe', 'zip'] : ['pkg', 'tar.gz']).map((extension) => {
        const path = filePath(product, version, rid, extension)
        const hash = path === archivePath(archive) && !feed.corrupt ? archive.sha512 : decoyHash
        const name = `dotnet-${product.toLowerCase()}-${rid}.${extension}`
        return { name, rid, url: feed.url + path, hash: hash.toUpperCase() }
      })
    )
  const sdk = (version: string) => ({
    version,
    'version-display': version,
    'runtime-version': runtime,
    files: files('Sdk', version)
  })
  return {
    'release-date': releaseDate,
    'release-version': runtime,
    security: false,
    runtime: { version: runtime, 'version-display': runtime, files: files('Runtime', runtime) },
    sdk: sdk(latestSdk),
    sdks: [...olderSdks, latestSdk].map(sdk)
  }
}
