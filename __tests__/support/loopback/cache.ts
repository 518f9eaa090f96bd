import { listen, sendJson, type Exchange, type Server } from './server.js'

export interface CacheEntry {
  key: string
  version: string
  archive: Buffer
}

export interface Cache extends Server {
  /** What @actions/cache needs to find this service. */
  readonly env: Record<string, string>
  /** Finished uploads, oldest first. */
  readonly entries: CacheEntry[]
  readonly requests: { method: string; path: string; status: number }[]
  /** Answers every request with this status. */
  failWith?: number
}

interface Upload {
  blocks: Map<string, Buffer>
  archive?: Buffer
}

type Uploads = Map<string, Upload>

interface TwirpRequest {
  key: string
  version: string
  restore_keys?: string[]
  size_bytes?: string
}

const twirpPrefix = '/twirp/github.actions.results.api.v1.CacheService/'
const token = 'loopback-runtime-token'

export async function startCache(): Promise<Cache> {
  const uploads: Uploads = new Map()
  const server = await listen((exchange) => {
    serve(exchange, cache, uploads)
    cache.requests.push({ method: exchange.method, path: exchange.url.pathname, status: exchange.response.statusCode })
  })
  const cache: Cache = {
    ...server,
    env: {
      ACTIONS_CACHE_SERVICE_V2: 'true',
      ACTIONS_RESULTS_URL: `${server.url}/`,
      ACTIONS_RUNTIME_TOKEN: token,
      // Never contacted: the client takes most other hosts for Enterprise Server, and speaks v1.
      GITHUB_SERVER_URL: 'http://github.localhost'
    },
    entries: [],
    requests: []
  }
  return cache
}

function serve(exchange: Exchange, cache: Cache, uploads: Uploads): void {
  const { method, url, response } = exchange
  if (cache.failWith) return sendJson(response, cache.failWith, { code: 'unavailable', msg: 'the cache is failing' })
  if (method === 'POST' && url.pathname.startsWith(twirpPrefix)) return serveTwirp(exchange, cache, uploads)

  const [, container, id = ''] = /^\/account\/(uploads|entries)\/(\w+)$/.exec(url.pathname) ?? []
  const upload = method === 'PUT' && container === 'uploads' && uploads.get(id)
  if (upload) return receiveBlob(exchange, upload)

  // The client uses HEAD and ranges only on Azure's own hosts.
  const entry = method === 'GET' && container === 'entries' && cache.entries[Number(id)]
  if (entry) response.writeHead(200, { 'content-length': entry.archive.length }).end(entry.archive)
  else response.writeHead(404).end()
}

function serveTwirp({ url, body, request, response }: Exchange, cache: Cache, uploads: Uploads): void {
  const fail = (status: number, code: string, msg: string) => sendJson(response, status, { code, msg })
  if (request.headers.authorization !== `Bearer ${token}`) return fail(401, 'unauthenticated', 'bad token')

  const { key, version, restore_keys = [], size_bytes } = JSON.parse(body.toString()) as TwirpRequest
  const uploadId = Buffer.from(`${version} ${key}`).toString('hex')
  const upload = uploads.get(uploadId)

  switch (url.pathname.slice(twirpPrefix.length)) {
    case 'CreateCacheEntry': {
      const isSaved = cache.entries.some((entry) => entry.key === key && entry.version === version)
      if (upload || isSaved) return fail(409, 'already_exists', 'cache entry already exists')
      uploads.set(uploadId, { blocks: new Map() })
      return sendJson(response, 200, { ok: true, signed_upload_url: `${cache.url}/account/uploads/${uploadId}` })
    }
    case 'FinalizeCacheEntryUpload': {
      if (upload?.archive?.length !== Number(size_bytes)) return fail(404, 'not_found', 'no upload of that size')
      const id = cache.entries.push({ key, version, archive: upload.archive })
      uploads.delete(uploadId)
      return sendJson(response, 200, { ok: true, entry_id: String(id) })
    }
    case 'GetCacheEntryDownloadURL': {
      const entry = findEntry(cache.entries, version, [key, ...restore_keys])
      if (!entry) return sendJson(response, 200, { ok: false })
      const signed_download_url = `${cache.url}/account/entries/${cache.entries.indexOf(entry)}`
      return sendJson(response, 200, { ok: true, matched_key: entry.key, signed_download_url })
    }
    default:
      return fail(404, 'bad_route', 'no such method')
  }
}

/** Each key in turn matches exactly, or else as a prefix of the newest entry's key. */
function findEntry(entries: CacheEntry[], version: string, keys: string[]): CacheEntry | undefined {
  const usable = entries.filter((entry) => entry.version === version)
  return keys
    .map((key) => usable.find((entry) => entry.key === key) ?? usable.findLast((entry) => entry.key.startsWith(key)))
    .find(Boolean)
}

function receiveBlob({ url, body, response }: Exchange, upload: Upload): void {
  const { comp, blockid = '' } = Object.fromEntries(url.searchParams)
  if (comp === 'block') {
    upload.blocks.set(blockid, body)
  } else if (comp === 'blocklist') {
    const ids = body.toString().match(/(?<=<Latest>)[^<]+/g) ?? []
    upload.archive = Buffer.concat(ids.flatMap((id) => upload.blocks.get(id) ?? []))
  } else {
    upload.archive = body
  }
  response.writeHead(201).end()
}
